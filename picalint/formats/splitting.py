"""This module cuts text into lines and records, also when it arrives in pieces."""

import re
from collections.abc import Iterable, Iterator

from picalint.errors import PicalintError
from picalint.formats.source_map import TOO_LARGE
from picalint.messages import Text
from picalint.records.field import HEADER_STARTS

LINE_LIMIT = 100_000
RECORD_LIMIT = 5_000_000
MARKUP_LIMIT = 4 * RECORD_LIMIT
"""XML and JSON make a record about four times as long."""

_BLANK = " \t\xa0\x0c\n"
_BOUNDARY = re.compile(f"\n(?![0-9])(?:[{_BLANK}]*\n|(?=SET:))")
LINE_END = re.compile(r"\r\n|\r|\n")
_CUT_WINDOW = 5000
_LONGEST_RECORD_START = 200

_TOO_LONG = Text(
    "line {line} is longer than the limit of {limit} characters",
    "Zeile {line} ist länger als die Grenze von {limit} Zeichen",
)
_TOO_LARGE = Text(
    "the record at line {line} is larger than the limit of {limit} characters",
    "der Datensatz ab Zeile {line} ist größer als die Grenze von {limit} Zeichen",
)
_TOO_BLANK = Text(
    "the blank lines before line {line} are longer than the limit of {limit} characters",
    "die Leerzeilen vor Zeile {line} sind länger als die Grenze von {limit} Zeichen",
)


def with_line_feeds(text: str) -> str:
    """Turn CRLF and CR into LF. Nothing else ends a line, though `str.splitlines` knows more."""
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def line_end_of(text: str) -> str:
    first = LINE_END.search(text) if "\r" in text else None
    return first[0] if first else "\n"


def lines_with_ends(text: str) -> list[str]:
    """Return the lines, each with its own line end. The last has none, and may be empty."""
    ends = [0, *(match.end() for match in LINE_END.finditer(text)), len(text)]
    return [text[ends[index] : ends[index + 1]] for index in range(len(ends) - 1)]


def split_records(text: str, line: int = 1) -> Iterator[tuple[int, str]]:
    """Yield each record's first line number and text. Headers and comments join the next one."""
    start = block = _skip_blank_lines(text)
    line += text.count("\n", 0, start)
    for boundary in _BOUNDARY.finditer(text, start):
        end, following = boundary.span()
        if text[block].isdigit() or any(map(_is_body, text[block:end].split("\n"))):
            yield line, _within_limits(text[start:end], line)
            line += text.count("\n", start, following)
            start = following
        block = following
    rest = text[start:]
    if content := rest.rstrip(_BLANK):
        end = rest.find("\n", len(content))
        yield line, _within_limits(rest[:end] if end >= 0 else rest, line)


def split_chunks(pieces: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Regroup pieces of text so that no record is cut, and give each its first line number.

    If the pieces end in an error, the records that are whole by then come before it.
    """
    pending, line, blanks = "", 1, 0
    pieces = iter(pieces)
    while True:
        try:
            piece = next(pieces, None)
        except PicalintError:
            yield line, pending[: _last_cut(pending, 0)]
            raise
        if piece is None:
            yield line, pending
            return
        if cut := _last_cut(pending, len(pending) - _CUT_WINDOW) or _last_cut(pending, 0):
            yield line, pending[:cut]
            blanks = 0
        else:
            cut = _skip_blank_lines(pending)
            blanks += cut
        line += pending.count("\n", 0, cut)
        if blanks > RECORD_LIMIT:
            raise PicalintError(_TOO_BLANK.format(line=line, limit=RECORD_LIMIT))
        pending = _within_limits(pending[cut:], line) + piece


def cut_before(
    pieces: Iterable[str], start: re.Pattern[str], end: re.Pattern[str]
) -> Iterator[tuple[int, int, str]]:
    """Cut XML or JSON before the `start` of each record, and give each part its line and column.

    If the pieces end in an error, a last record comes before it only if its `end` has been read.
    """
    line = column = 1
    for text in _cut_before(pieces, start, end):
        yield line, column, text
        if breaks := text.count("\n"):
            line, column = line + breaks, len(text) - text.rfind("\n")
        else:
            column += len(text)


def _cut_before(
    pieces: Iterable[str], start: re.Pattern[str], end: re.Pattern[str]
) -> Iterator[str]:
    held: list[str] = []
    size, tail = 0, ""
    try:
        for piece in pieces:
            text, cut = tail + piece, 0
            for match in start.finditer(text):
                if part := "".join([*held, text[cut : match.start()]]):
                    yield part
                held, size, cut = [], 0, match.start()
            # The start of a record may be cut in two, so the tail is searched again.
            keep = max(len(text) - _LONGEST_RECORD_START, cut)
            held.append(text[cut:keep])
            size, tail = size + keep - cut, text[keep:]
            if size > MARKUP_LIMIT:
                raise PicalintError(TOO_LARGE.format(limit=MARKUP_LIMIT))
    except PicalintError:
        rest = "".join([*held, tail])
        if whole := end.search(rest):
            yield rest[: whole.end()]
        raise
    yield "".join([*held, tail])


def _last_cut(text: str, start: int) -> int:
    cut = 0
    for boundary in _BOUNDARY.finditer(text, max(start, 0)):
        if _is_body(text[text.rfind("\n", 0, boundary.start()) + 1 : boundary.start()]):
            cut = boundary.end()
    return cut


def _skip_blank_lines(text: str) -> int:
    if text[:1] not in _BLANK:
        return 0
    return text.rfind("\n", 0, len(text) - len(text.lstrip(_BLANK))) + 1


def _is_body(line: str) -> bool:
    line = line.lstrip(_BLANK + "\ufeff")
    return bool(line) and not line.startswith(("#", *HEADER_STARTS))


def _within_limits(text: str, line: int) -> str:
    if len(text) > LINE_LIMIT:
        for offset, content in enumerate(text.split("\n")):
            if len(content) > LINE_LIMIT:
                raise PicalintError(_TOO_LONG.format(line=line + offset, limit=LINE_LIMIT))
        if len(text) > RECORD_LIMIT:
            raise PicalintError(_TOO_LARGE.format(line=line, limit=RECORD_LIMIT))
    return text
