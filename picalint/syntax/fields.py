"""One line of a record: as it is typed, as it was meant, and the way between the two."""

import re
from bisect import bisect_right
from typing import NamedTuple

from picalint.syntax import spelling

HEADER_STARTS = ("SET:", "Eingabe:", "Warnung:")

# Without a blank, only what surely starts a field's content makes four digits a tag:
# `1962-1976` and `1990er` are the start of a wrapped line.
_TAGGED = re.compile(
    r" *(?:([0-9]{4}|[0-9]{3}|000[A-Z]|E[0-9]{3})(?: +|$)"
    r"|([0-9]{4})(?=[A-ZÄÖÜ][^\W\d]|[$!]|/[1-9][A-Za-z]|\|[a-z]\||[fsz]#|\+\+$))"
)


class Span(NamedTuple):
    """A stretch of a line in code points from 0, the end exclusive."""

    start: int
    end: int


class Token(NamedTuple):
    value: str
    span: Span


class Field:
    """A line. Rules read `text`, which is free of spelling slips, and report spans in it.

    A line that is no field has an empty `tag`.
    """

    __slots__ = ("_anchors", "index", "raw", "start", "tag", "text")

    def __init__(self, raw: str, index: int = 0) -> None:
        self.raw = raw
        self.index = index
        """The line's place in its record, from 0."""
        self._anchors: list[tuple[int, int, int, int]] = []
        text = raw if raw.isascii() and raw.isprintable() else self._respell(raw)
        self.text = text = text.rstrip(" ")
        self.tag = ""
        self.start = 0
        """Where the content starts in `text`."""
        if match := _TAGGED.match(text):
            self.tag = match[1] or match[2]
            self.start = match.end()

    @property
    def content(self) -> str:
        return self.text[self.start :]

    @property
    def span(self) -> Span:
        """The content."""
        return Span(self.start, len(self.text))

    @property
    def tag_span(self) -> Span:
        start = self.text.find(self.tag)
        return Span(start, start + len(self.tag))

    @property
    def line_span(self) -> Span:
        return Span(len(self.text) - len(self.text.lstrip(" ")), len(self.text))

    @property
    def is_empty(self) -> bool:
        return self.text[self.start :] in ("", "++")

    def as_typed(self) -> "Field":
        """The same line with its slips left in, for rules that report those."""
        typed = Field("", self.index)
        typed.raw, typed.text, typed.tag = self.raw, self.raw.rstrip(" \t"), self.tag
        typed.start = self.raw_span(self.span).start
        return typed

    def raw_span(self, span: Span) -> Span:
        """Where a stretch of `text` stands in the line as typed."""
        if not self._anchors:
            return span
        start = self._raw_position(span.start, is_end=False)
        if span.end == span.start:
            return Span(start, start)
        return Span(start, self._raw_position(span.end - 1, is_end=True))

    def raw_text(self, span: Span) -> str:
        start, end = self.raw_span(span)
        return self.raw[start:end]

    def _raw_position(self, position: int, is_end: bool) -> int:
        """Where the character at `position` starts or ends as typed."""
        found = bisect_right(self._anchors, position, key=lambda anchor: anchor[0])
        if found:
            _, end, raw_start, raw_end = self._anchors[found - 1]
            if position < end:
                return raw_end if is_end else raw_start
            position += raw_end - end
        return position + is_end

    def _respell(self, raw: str) -> str:
        pieces = []
        position = length = 0
        for start, end, meant in spelling.slips(raw):
            length += start - position
            self._anchors.append((length, length + len(meant), start, end))
            pieces += [raw[position:start], meant]
            length += len(meant)
            position = end
        return "".join(pieces) + raw[position:]


def stripped(text: str, start: int, end: int, characters: str = " ") -> Span:
    """The stretch without those characters at its ends."""
    piece = text[start:end].rstrip(characters)
    end = start + len(piece)
    return Span(end - len(piece.lstrip(characters)), end)
