"""This module shows what the fixes would change, as a unified diff.

The diff is encoded so that it applies where it is saved, and is harmless on screen.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from picalint.fixes.changes import ChangedLines, line_start, lines_of, skip_lines
from picalint.formats.encoding import Encoding
from picalint.messages import printable
from picalint.reports.report import with_slashes
from picalint.reports.terminal import inert

_CONTEXT = 3
_NO_LINE_END = "\n\\ No newline at end of file\n"
# A pipe may end in a terminal or a CI log, which would obey these.
_OBEYED = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\udc80-\udc9f]")
_LINE_TEXT = re.compile(r"[^\t\r\n]+")


class EncodedDiff(NamedTuple):
    data: bytes
    applies: bool


def unified_diff(path: str, before: str, changes: Iterable[ChangedLines]) -> Iterator[str]:
    """Yield a file's diff. It is made from the edits, since comparing two texts is slow."""
    name = printable(with_slashes(path))
    yield f"--- {name}\t\n+++ {name}\t\n" if " " in name else f"--- {name}\n+++ {name}\n"
    grown = 0
    for hunk in _hunks(changes):
        leading = _lines_before(before, hunk[0].start)
        trailing = lines_of(before[hunk[-1].end : skip_lines(before, hunk[-1].end, _CONTEXT)])
        first = hunk[0].line - len(leading)
        length = hunk[-1].end_line + len(trailing) - first
        growth = sum(len(change.new) - len(change.old) for change in hunk)
        yield f"@@ -{_range(first, length)} +{_range(first + grown, length + growth)} @@\n"
        grown += growth
        yield from _signed(" ", leading)
        yield from _body(before, hunk)
        yield from _signed(" ", trailing)


def _hunks(changes: Iterable[ChangedLines]) -> Iterator[list[ChangedLines]]:
    hunk: list[ChangedLines] = []
    for change in changes:
        if hunk and change.line - hunk[-1].end_line > 2 * _CONTEXT:
            yield hunk
            hunk = []
        hunk.append(change)
    if hunk:
        yield hunk


def _body(before: str, hunk: list[ChangedLines]) -> Iterator[str]:
    position = hunk[0].start
    added: list[str] = []
    for change in hunk:
        # Neighbouring lines show as one block: first all that go, then all that come.
        if change.start > position:
            yield from _signed("+", added)
            yield from _signed(" ", lines_of(before[position : change.start]))
            added = []
        yield from _signed("-", change.old)
        added += change.new
        position = change.end
    yield from _signed("+", added)


def _lines_before(text: str, end: int) -> list[str]:
    start = end
    for _ in range(_CONTEXT):
        start = line_start(text, max(start - 1, 0))
    return lines_of(text[start:end])


def _range(first: int, length: int) -> str:
    return f"{first if length else first - 1},{length}"


def _signed(sign: str, lines: list[str]) -> Iterator[str]:
    for line in lines:
        yield sign + (line if line.endswith(("\n", "\r")) else line + _NO_LINE_END)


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
