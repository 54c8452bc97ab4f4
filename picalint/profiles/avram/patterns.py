"""A schema's regular expressions, in JavaScript's syntax.

`re` may take years over a pattern that someone else wrote, and can't be stopped. So it only tests
single characters here, and all ways through a pattern are followed at once, as bits of a number.
"""

import re
import unicodedata
import warnings
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from picalint.errors import PicalintError
from picalint.messages import Text

LONGEST = 10_000
_MOST_LOOPS = 3
_MOST_GROUPS = 50

_ESCAPE = r"\\(?:u\{[0-9A-Fa-f]{1,6}\}|u[0-9A-Fa-f]{4}|x[0-9A-Fa-f]{2}|.)"
_TOKEN = re.compile(
    rf"\[(?:\\.|[^\]\\])*+\]|{_ESCAPE}|\(\?(?:<?[=!]|:|<\w+>)"
    r"|(?:[*+?]|\{[0-9]{1,9}(?:,[0-9]{0,9})?\})\??|.",
    re.DOTALL,
)
_COUNT = re.compile(r"\{([0-9]+)(,?)([0-9]*)\}\??")
_COUNTS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_ASSERTIONS = ("^", "$", r"\b", r"\B")
_IN_PYTHON = {"[^]": ".", "[]": r"[^\s\S]"}

_INVALID = Text(
    "`{pattern}` is no valid regular expression: see `{token}`",
    "`{pattern}` ist kein gültiger regulärer Ausdruck: siehe `{token}`",
)
_SLOW = Text(
    "the pattern `{pattern}` can be very slow, because {cause}",
    "das Muster `{pattern}` kann sehr langsam sein, weil {cause}",
)
_NESTED = Text(
    "it repeats a repetition; write `a+` for `(a+)+`",
    "es eine Wiederholung wiederholt; `a+` statt `(a+)+` schreiben",
)
_REFERS_BACK = Text("it refers back to a group", "es auf eine Gruppe zurückverweist")
_TOO_LARGE = Text("it is too long or too deeply nested", "es zu lang oder zu verschachtelt ist")


class _Part(NamedTuple):
    ends: Callable[[str, int], int]
    """From the positions in a value where the part may start, those where it may end."""
    may_be_empty: bool = False
    is_run: bool = False
    """Its text may be nothing but one endless repetition."""
    loops: int = 0
    """How deep its repetitions are nested."""


def pattern_test(pattern: str) -> Callable[[str], bool]:
    """Whether the pattern is found anywhere in a value, composed or as it is."""
    whole = _Parser(pattern).whole()

    @lru_cache(maxsize=1024)
    def test(value: str) -> bool:
        spellings = {value, unicodedata.normalize("NFC", value)}
        return any(whole.ends(it, _everywhere(it)) for it in spellings)

    return test


class _Parser:
    def __init__(self, pattern: str) -> None:
        self.pattern = pattern
        if len(pattern) > LONGEST:
            raise self._slow(_TOO_LARGE)
        self.tokens: list[str] = ["", *reversed(_TOKEN.findall(pattern))]

    def whole(self) -> _Part:
        part = self._choice(0)
        if self.tokens[-1]:
            raise self._invalid(self.tokens[-1])
        if part.loops > _MOST_LOOPS:
            raise self._slow(_TOO_LARGE)
        return part

    def _choice(self, depth: int) -> _Part:
        if depth > _MOST_GROUPS:
            raise self._slow(_TOO_LARGE)
        branches: list[list[_Part]] = [[]]
        while self.tokens[-1] not in ("", ")"):
            if (token := self.tokens.pop()) == "|":
                branches.append([])
            else:
                branches[-1].append(self._counted(self._atom(token, depth)))
        return _either([_sequence(it) for it in branches])

    def _atom(self, token: str, depth: int) -> _Part:
        if token[0] == "(":
            inner = self._choice(depth + 1)
            if self.tokens.pop() != ")":
                raise self._invalid(token)
            return _looking(inner, token) if token[-1] in "=!" else inner
        if re.fullmatch(r"\\[1-9k]", token):
            raise self._slow(_REFERS_BACK)
        if _count_of(token):
            raise self._invalid(token)
        try:
            return _character(token)
        except re.error:
            raise self._invalid(token) from None

    def _counted(self, part: _Part) -> _Part:
        if not (count := _count_of(self.tokens[-1])):
            return part
        token, (least, most) = self.tokens.pop(), count
        if most is not None and most < least:
            raise self._invalid(token)
        if most is None and part.is_run:
            raise self._slow(_NESTED)
        return _repeated(part, least, most)

    def _invalid(self, token: str) -> PicalintError:
        return PicalintError(_INVALID.format(pattern=self.pattern, token=token))

    def _slow(self, cause: Text) -> PicalintError:
        return PicalintError(_SLOW.format(pattern=self.pattern, cause=cause))


def _count_of(token: str) -> tuple[int, int | None] | None:
    if count := _COUNT.fullmatch(token):
        least, comma, most = count.groups()
        return int(least), None if comma and not most else int(most or least)
    return _COUNTS.get(token[:1])


def _everywhere(value: str) -> int:
    return (2 << len(value)) - 1


def _character(token: str) -> _Part:
    """One character, or a test of a position such as `^`."""
    source = re.sub(r"\\u\{(\w+)\}", lambda it: rf"\U{it[1]:0>8}", _IN_PYTHON.get(token, token))
    # In JavaScript, only `\s` knows more than ASCII.
    flags = re.DOTALL if token in (r"\s", r"\S") else re.DOTALL | re.ASCII
    with warnings.catch_warnings(action="ignore"):
        find = re.compile(source, flags).finditer
    width = int(token not in _ASSERTIONS)

    @lru_cache(maxsize=1)
    def places(value: str) -> int:
        return sum(1 << it.start() for it in find(value))

    return _Part(lambda value, starts: (starts & places(value)) << width, not width)


def _sequence(parts: list[_Part]) -> _Part:
    def ends(value: str, starts: int) -> int:
        for part in parts:
            starts = starts and part.ends(value, starts)
        return starts

    needed = [it for it in parts if not it.may_be_empty]
    is_run = len(needed) < 2 and any(it.is_run for it in needed or parts)
    return _Part(ends, not needed, is_run, max((it.loops for it in parts), default=0))


def _either(parts: list[_Part]) -> _Part:
    def ends(value: str, starts: int) -> int:
        found = 0
        for part in parts:
            found |= part.ends(value, starts)
        return found

    may_be_empty, is_run = any(it.may_be_empty for it in parts), any(it.is_run for it in parts)
    return _Part(ends, may_be_empty, is_run, max(it.loops for it in parts))


def _repeated(part: _Part, least: int, most: int | None) -> _Part:
    def ends(value: str, starts: int) -> int:
        for _ in range(least):
            before, starts = starts, part.ends(value, starts)
            if starts == before:
                return starts
        found = new = starts
        for _ in range(len(value) if most is None else most - least):
            if not (new := part.ends(value, new) & ~found):
                break
            found |= new
        return found

    is_run = part.is_run or most is None
    return _Part(ends, part.may_be_empty or not least, is_run, part.loops + (most != 1))


def _looking(part: _Part, opener: str) -> _Part:
    """Ahead or behind, for text that must be there or must not."""

    def ends(value: str, starts: int) -> int:
        if "<" in opener:
            fitting = part.ends(value, _everywhere(value))
        else:
            each = (1 << place for place in range(starts.bit_length()) if starts >> place & 1)
            fitting = sum(start for start in each if part.ends(value, start))
        return starts & (fitting if "=" in opener else ~fitting)

    return _Part(ends, True, False, part.loops + 1)
