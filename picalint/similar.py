"""This module finds the word that somebody meant to type."""

from collections.abc import Iterable

from picalint.messages import Text

_LONGEST_WORD = 80


def distance(left: str, right: str, limit: int) -> int:
    """Count the letters to add, drop, change or swap. Counting stops past the limit."""
    before: list[int] = []
    previous = list(range(len(right) + 1))
    for row, letter in enumerate(left, 1):
        current = [row]
        for column, other in enumerate(right, 1):
            cost = min(
                previous[column] + 1, current[-1] + 1, previous[column - 1] + (letter != other)
            )
            if row > 1 and column > 1 and (letter, left[row - 2]) == (right[column - 2], other):
                cost = min(cost, before[column - 2] + 1)
            current.append(cost)
        if min(current) > limit:
            return limit + 1
        before, previous = previous, current
    return previous[-1]


def nearest(word: str, candidates: Iterable[str], within: int = _LONGEST_WORD) -> str | None:
    """Return the first of the closest candidates in any case, or None if all are too far."""
    word = word[:_LONGEST_WORD].lower()
    best = None
    for candidate in candidates:
        if abs(len(candidate) - len(word)) <= within:
            steps = distance(word, candidate.lower(), within)
            if steps <= within:
                best, within = candidate, steps - 1
    return best


def unknown_word(kind: Text, word: str, candidates: Iterable[str]) -> Text:
    """Say that a key, code or value is unknown, and name the nearest valid one."""
    message = Text(
        "unknown {kind} `{word}`; did you mean `{nearest}`?",
        "{kind} `{word}` ist unbekannt; ist `{nearest}` gemeint?",
    )
    known = list(candidates)
    begun = [it for it in known if len(word) > 2 and it.lower().startswith(word.lower())]
    return message.format(kind=kind, word=word, nearest=nearest(word, begun or known))
