"""This module encodes a diff so that it applies where it is saved, and is harmless on screen."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from picalint.formats.encoding import Encoding
from picalint.messages import printable
from picalint.reports.terminal import inert

# A pipe may end in a terminal or a CI log, which would obey these.
_OBEYED = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\udc80-\udc9f]")
_LINE_TEXT = re.compile(r"[^\t\r\n]+")


class EncodedDiff(NamedTuple):
    data: bytes
    applies: bool


def shown_diff(lines: Iterable[str], encoding: str) -> bytes:
    text = _LINE_TEXT.sub(lambda match: printable(match[0]), "".join(map(inert, lines)))
    return re.sub("\r\n?", "\n", text).encode(encoding, "backslashreplace")


def patch(lines: Iterator[str], encoding: Encoding, to_pipe: bool) -> EncodedDiff:
    """Return a diff in the file's own bytes, or else in UTF-8 that is only good for reading."""
    header, *hunks = lines
    body = "".join(_with_mark(hunks) if encoding.mark else hunks)
    safe = inert(_OBEYED.sub(lambda match: printable(match[0]), body)) if to_pipe else body
    is_bytewise = "\n".encode(encoding.codec) == b"\n" and "\r" not in body.replace("\r\n", "")
    if is_bytewise:
        with suppress(UnicodeError):
            data = inert(header).encode() + safe.encode(encoding.codec, encoding.errors)
            return EncodedDiff(data, applies=safe == body)
    return EncodedDiff(shown_diff([header, *hunks], "utf-8"), applies=False)


def _with_mark(hunks: list[str]) -> Iterator[str]:
    """Put the byte order mark into the first line, old and new, where a patch must have it."""
    unmarked = {"-", "+"} if hunks and re.match(r"@@ -[01],", hunks[0]) else set()
    for line in hunks:
        sign, text = line[0], line[1:]
        if sign == " " and len(unmarked) == 2:
            unmarked.clear()
            yield f" \ufeff{text}"
            continue
        for side in "-+" if sign == " " and unmarked else sign:
            yield f"{side}\ufeff{text}" if side in unmarked else side + text
            unmarked.discard(side)
