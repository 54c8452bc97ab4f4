"""This module decides by its content whether a file holds records, if its name doesn't tell."""

import os

from picalint.formats.detect import (
    HEAD_SIZE,
    FileFormat,
    detect_format,
    holds_records,
    roughly_decoded,
)
from picalint.formats.unpacking import Content

RECORD_ENDINGS = (".pica3", ".p3", ".pica", ".dnl")
"""A file with one of these endings holds records, whatever is in it."""
# Other programs use these too: `.pp` is also Puppet and Pascal.
_LIKELY_ENDINGS = (".pp", ".plain", ".dat", ".ppxml", ".nrm")
_COMMON_ENDINGS = (".txt", ".xml", ".json", ".ndjson", ".jsonl", ".patch")
OPEN_ENDINGS = (*_LIKELY_ENDINGS, *_COMMON_ENDINGS, ".gz")

# macOS keeps attributes in `._name`. Emacs locks a file with `.#name`, and Word with `~$name`.
_SIDE_FILE_STARTS = ("._", ".#", "~$")
_TOO_LITTLE_TO_TELL = 200


def has_open_ending(path: str) -> bool:
    return path.lower().endswith(OPEN_ENDINGS)


def is_side_file(path: str) -> bool:
    """Tell whether a program keeps this file beside another, whose ending it shares."""
    return os.path.basename(path).startswith(_SIDE_FILE_STARTS)


def has_record_content(path: str, text: str | None = None) -> bool:
    """Tell whether the file holds records, or else `text`, which stands in for its content."""
    if text is not None:
        return holds_records(text)
    if not os.path.isfile(path):  # Opening a pipe would block the run.
        return False
    try:
        with open(path, "rb") as file:
            content = Content(file)
            head = roughly_decoded(content.read_ahead(HEAD_SIZE))
    except OSError:
        return False
    return holds_records(head) or _is_unreadable_dump(path.lower(), content, head)


def _is_unreadable_dump(path: str, content: Content, head: str) -> bool:
    """Tell whether this may be a packed dump that is damaged, which must not pass in silence."""
    name = path.removesuffix(".gz")
    if name == path:
        return False
    if content.is_gzipped and name.endswith(RECORD_ENDINGS):
        return True
    is_likely = name.endswith(RECORD_ENDINGS + _LIKELY_ENDINGS)
    if not content.is_gzipped:
        # Its first bytes are destroyed, or a server sent its error page in place of the dump.
        return is_likely and detect_format(head) in (FileFormat.BINARY, FileFormat.OTHER_XML)
    is_possible = os.path.splitext(name)[1] in ("", *_COMMON_ENDINGS)
    tells_nothing = len(head) < _TOO_LITTLE_TO_TELL and "\n" not in head
    return content.failure is not None and (is_likely or (is_possible and tells_nothing))
