"""An editor decodes a file by itself, and may show the wrong characters."""

import os
from collections.abc import Callable
from functools import lru_cache

from picalint.engine.findings import Finding
from picalint.errors import PicalintError
from picalint.fixes.unsure_encoding import without_guessed_fixes
from picalint.formats.encoding import Encoding
from picalint.project.files import read_content
from picalint.project.reading import read_chunks
from picalint_lsp.workspace.saved_files import Stamp, stamp_of

_UNKNOWN_TO_EDITORS = ("cp850", "mac-roman")
_NAMES_IN_VS_CODE = {
    "utf-8": "utf8",
    "cp1252": "windows1252",
    "cp850": "cp850",
    "mac-roman": "macroman",
}


def may_be_misread(encoding: Encoding) -> bool:
    return encoding.is_unsure or encoding.codec in _UNKNOWN_TO_EDITORS


def without_guesses(
    findings: list[Finding], lines_of: Callable[[str], list[str]], lang: str
) -> list[Finding]:
    """Without the fixes that rest on characters which the editor may have misread."""
    paths = {edit.path for it in findings if it.fix for edit in it.fix.edits}
    paths |= {end.path for it in findings for end in (it, it.related) if end}
    return without_guessed_fixes(
        findings, set(filter(_is_doubtful, paths)), lines_of, lambda _: lang
    )


def _is_doubtful(path: str) -> bool:
    """Goes by the bytes on disk."""
    encoding = _encoding_of(path, stamp_of(path)) if os.path.isfile(path) else None
    return encoding is not None and may_be_misread(encoding)


def better_encoding(path: str, shown: str) -> str | None:
    """The file's encoding, if the editor's text is the file's bytes read in another one."""
    if shown.isascii() or not os.path.isfile(path):
        return None
    try:
        data, encoding, text, *_ = read_content(path, None)
    except PicalintError:
        return None
    if encoding.codec not in _NAMES_IN_VS_CODE or _beyond_ascii(text) == _beyond_ascii(shown):
        return None
    # A buffer with unsaved changes differs from its file too, and is not misread for that.
    readings = (data.decode(it, "replace") for it in _NAMES_IN_VS_CODE if it != encoding.codec)
    if _beyond_ascii(shown) in map(_beyond_ascii, readings):
        return _NAMES_IN_VS_CODE[encoding.codec]
    return None


def _beyond_ascii(text: str) -> set[str]:
    """Without what decoders disagree on: bytes that a code page leaves undefined."""
    found = {it for it in set(text) if it > "\x9f" and it != "\ufeff"}
    return found - {"\ufffd"} or found


@lru_cache(maxsize=256)
def _encoding_of(path: str, stamp: Stamp | None) -> Encoding | None:
    """The stamp keeps the cache current."""
    try:
        return next(read_chunks(path, None)).encoding
    except PicalintError:
        return None
