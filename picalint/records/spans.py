"""Stretches of a line."""

from typing import NamedTuple


class Span(NamedTuple):
    """A stretch of a line in code points from 0, the end exclusive."""

    start: int
    end: int


class Token(NamedTuple):
    value: str
    span: Span


def stripped(text: str, start: int, end: int, characters: str = " ") -> Span:
    """The stretch without those characters at its ends."""
    piece = text[start:end].rstrip(characters)
    end = start + len(piece)
    return Span(end - len(piece.lstrip(characters)), end)
