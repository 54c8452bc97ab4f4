"""This module converts between URIs and paths. `file:///c%3A/a` and `file:///C:/a` are one file."""

import os
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit


def path_of(uri: str) -> str | None:
    """Return the absolute path, or None for a buffer that is no file, such as a new tab."""
    if not uri.lower().startswith("file:"):
        return None
    try:
        parts = urlsplit(uri)
    except ValueError:
        return None
    path = unquote(parts.path, errors="surrogateescape")
    host = unquote(parts.netloc)
    if re.fullmatch("[A-Za-z]:", host):  # Some editors leave out the slash before the drive.
        host, path = "", f"/{host}{path}"
    if re.match("/[A-Za-z]:", path):
        path = ("" if os.name == "nt" else "/") + path[1].upper() + path[2:]
    if host.lower() not in ("", "localhost"):
        path = f"//{host}{path}"
    return None if "\0" in path else os.path.abspath(path)


def key_of(uri: str) -> str:
    """Return a key that is the same for every spelling of one document's URI."""
    path = path_of(uri)
    return os.path.normcase(path) if path else uri


def uri_of(path: str) -> str:
    return Path(path).as_uri()
