"""Cutting text into records, and long files into chunks of whole records."""

import re
from collections.abc import Iterable, Iterator

from picalint.errors import PicalintError
from picalint.messages import Text
from picalint.records.field import HEADER_STARTS

LINE_LIMIT = 100_000
RECORD_LIMIT = 5_000_000

_BLANK = " \t\xa0\x0c\n"
_BOUNDARY = re.compile(f"\n(?![0-9])(?:[{_BLANK}]*\n|(?=SET:))")
_LINE_END = re.compile(r"\r\n|\r|\n")
_CUT_WINDOW = 20_000

_TOO_LONG = Text(
    "line {line} is longer than the limit of {limit} characters",
    "Zeile {line} ist länger als die Grenze von {limit} Zeichen",
)
_TOO_LARGE = Text(
    "the record at line {line} is larger than the limit of {limit} characters",
    "der Datensatz ab Zeile {line} ist größer als die Grenze von {limit} Zeichen",
)


def with_line_feeds(text: str) -> str:
    """Only CRLF, LF and CR end a line; `str.splitlines` would also cut at U+0085."""
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def line_end_of(text: str) -> str:
    first = _LINE_END.search(text) if "\r" in text else None
    return first[0] if first else "\n"


def lines_with_ends(text: str) -> list[str]:
    """The lines, each with its own line end. The last has none, and may be empty."""
    ends = [0, *(match.end() for match in _LINE_END.finditer(text)), len(text)]
    return [text[ends[index] : ends[index + 1]] for index in range(len(ends) - 1)]


def split_records(text: str, line: int = 1) -> Iterator[tuple[int, str]]:
    """Each record's first line number and text. Headers and comments join the next record."""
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
    """Regroup pieces of text so that no record is cut. Each comes with its first line number."""
    pending, line = "", 1
    for piece in pieces:
        cut = _last_cut(pending, len(pending) - _CUT_WINDOW) or _last_cut(pending, 0)
        if cut:
            yield line, pending[:cut]
        cut = cut or _skip_blank_lines(pending)
        line += pending.count("\n", 0, cut)
        pending = _within_limits(pending[cut:], line) + piece
    yield line, pending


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
