"""This module tells whether `re` could take very long over a pattern, since it can't be stopped.

Wherever the next character doesn't decide how a pattern goes on, `re` tries one way after the
other. These ways multiply, and in a repetition such as `(a+)+` they do so with every round.
"""

import re
from typing import NamedTuple

from picalint.messages import Text

# An open-ended repetition is reckoned to run this many rounds.
_ROUNDS = 100
_LONG_VALUE = 1000
_FEW_CHARACTERS = 20
_MOST_WAYS = 10_000_000
_MOST_COMPARED_BRANCHES = 1000
_COUNTS = {"*": (0, _ROUNDS), "+": (1, 1 + _ROUNDS), "?": (0, 1)}
_COUNT = re.compile(r"\{([0-9]+)(,?)([0-9]*)\}\??")
_POSITIONS = ("^", r"(?a:\b)", r"(?a:\B)")
_END = frozenset([""])

_NESTED = Text(
    "it repeats a repetition, or alternatives that start alike; write `a+` for `(a+)+`",
    "es eine Wiederholung oder gleich beginnende Alternativen wiederholt; `a+` statt `(a+)+`"
    " schreiben",
)
_TOO_OPEN = Text(
    "too many of its parts fit the same characters; write `[^;]*;` for `.*;`",
    "zu viele seiner Teile auf dieselben Zeichen passen; `[^;]*;` statt `.*;` schreiben",
)

_Characters = frozenset[str]


class _Part(NamedTuple):
    """A part is one character out of a set, or a group of branches, with how often it stands."""

    characters: _Characters | None = None
    branches: tuple[list["_Part"], ...] = ([],)
    is_lookaround: bool = False
    least: int = 1
    most: int = 1


class _NestedRepetitionError(Exception):
    """A repetition can match the same text in too many ways."""


def slowness_of(tokens: list[str]) -> Text | None:
    """Return why a valid pattern may be slow, or None. The tokens are in Python's syntax."""
    if not any(token == "|" or _count_of(token) for token in tokens):
        return None
    try:
        for branch in _PatternParser(tokens).branches():
            # Without `^`, the search starts anew at each character.
            starts = 1 if tokens[0] == "^" else _ROUNDS
            if starts * _ways_through(branch, frozenset()) >= _MOST_WAYS:
                return _TOO_OPEN
    except _NestedRepetitionError:
        return _NESTED
    return None


class _PatternParser:
    def __init__(self, tokens: list[str]) -> None:
        self._tokens = [")", *reversed(tokens)]
        self._may_ignore_case = "(?i:" in tokens
        # Two ranges that overlap share an end of one of them, so these characters will do.
        self._sample = "".join({*map(chr, range(0x100)), *"".join(tokens), "\U0010ffff"})
        self._known: dict[str, _Characters] = {"$": _END}

    def branches(self) -> tuple[list[_Part], ...]:
        """Read up to the parenthesis that closes the present group."""
        branches: list[list[_Part]] = [[]]
        while (token := self._tokens.pop()) != ")":
            if token == "|":
                branches.append([])
            elif count := _count_of(token):
                branches[-1][-1] = branches[-1][-1]._replace(least=count[0], most=count[1])
            elif token in _POSITIONS:
                branches[-1].append(_Part())
            elif token.startswith("("):
                group = _Part(branches=self.branches(), is_lookaround=token[-1] in "=!")
                branches[-1].append(group)
            else:
                branches[-1].append(_Part(self._characters(token)))
        return tuple(branches)

    def _characters(self, token: str) -> _Characters:
        if token not in self._known:
            source = f"{token}|(?i:{token})" if self._may_ignore_case else token
            self._known[token] = frozenset(re.findall(source, self._sample, re.DOTALL))
        return self._known[token]


def _count_of(token: str) -> tuple[int, int] | None:
    if count := _COUNT.fullmatch(token):
        least, comma, most = count.groups()
        return int(least), int(least) + _ROUNDS if comma and not most else int(most or least)
    return _COUNTS.get(token[0])


def _ways_through(parts: list[_Part], following: _Characters) -> int:
    """Estimate the ways through a sequence, after which one of `following` must come."""
    ways = 1
    for part in reversed(parts):
        ways *= _ways_through_part(part, following)
        following = _first([part], following)
    return ways


def _ways_through_part(part: _Part, following: _Characters) -> int:
    once = part._replace(least=1, most=1)
    own_start = _first([once], frozenset())
    after_round = following | own_start if part.most > 1 else following
    ways = 1 if part.characters is not None else _ways_through_group(part, after_round)
    if part.most > 1:
        if _may_be_empty(once):
            ways = max(ways, 2)
        ways **= min(part.most, _ROUNDS)
        if ways > _MOST_WAYS:
            raise _NestedRepetitionError
    return ways * _ways_to_stop(part, own_start, following)


def _ways_to_stop(part: _Part, own_start: _Characters, following: _Characters) -> int:
    """Estimate after how many of a part's rounds the rest of the pattern is tried."""
    shared = own_start & following
    if not shared:
        return 1
    if part.most - part.least < _ROUNDS:
        return part.most - part.least + 1
    # `.*;` stops only at each semicolon, but `.*\w` and `a*a` at nearly every character.
    is_dense = shared == own_start or len(shared) > _FEW_CHARACTERS
    return _LONG_VALUE if is_dense else _ROUNDS


def _ways_through_group(group: _Part, following: _Characters) -> int:
    """Only branches that may start with the same text add up."""
    if group.is_lookaround:
        following = frozenset()
    ways = [_ways_through(branch, following) for branch in group.branches]
    if len(ways) > _MOST_COMPARED_BRANCHES:
        return sum(ways)
    starts = [_start(branch, following) for branch in group.branches]
    return max(
        sum(
            count
            for other, count in zip(starts, ways, strict=True)
            if other is own or not any(map(frozenset.isdisjoint, own, other))
        )
        for own in starts
    )


def _start(parts: list[_Part], following: _Characters) -> list[_Characters]:
    """Return what each of the first characters may be, as far as their places are fixed."""
    start = []
    for part in parts:
        if part.characters is None or (part.least, part.most) != (1, 1):
            break
        start.append(part.characters)
    # Where nothing need follow, every character may.
    if further := _first(parts[len(start) :], following):
        start.append(further)
    return start


def _first(parts: list[_Part], following: _Characters) -> _Characters:
    """Return the characters that a sequence may start with, or what follows it if it is empty."""
    found: _Characters = frozenset()
    for part in parts:
        if part.characters is not None:
            found |= part.characters
        elif not part.is_lookaround:
            found = found.union(*(_first(branch, frozenset()) for branch in part.branches))
        if not _may_be_empty(part):
            return found
    return found | following


def _may_be_empty(part: _Part) -> bool:
    if part.least == 0 or part.is_lookaround:
        return True
    return part.characters is None and any(all(map(_may_be_empty, it)) for it in part.branches)
