"""A span is a stretch of a line, and a token is a span together with its text."""

from typing import NamedTuple


class Span(NamedTuple):
    """A span counts code points from 0, and its end is exclusive."""

    start: int
    end: int


class Token(NamedTuple):
    value: str
    span: Span


def stripped(text: str, start: int, end: int, characters: str = " ") -> Span:
    """Return the stretch without these characters at its ends."""
    piece = text[start:end].rstrip(characters)
    end = start + len(piece)
    return Span(end - len(piece.lstrip(characters)), end)
