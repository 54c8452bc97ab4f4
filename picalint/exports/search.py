"""This module narrows relationships down, as the catalogue's indexes do."""

import re
import unicodedata
from collections.abc import Callable

from picalint.collection.collection import Collection

# Chinese and Japanese have no blanks between words, so each character counts as one.
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"
_WORD = re.compile(rf"[{_UNSPACED}]|[^\W_{_UNSPACED}]+")


def matcher(query: str, as_phrase: bool) -> Callable[[str], bool]:
    """Return a test for values that have each word of the query, or are that very phrase.

    A query in double quotes is a phrase, and a final `?` or `*` stands for any ending.
    """
    query = query.strip()
    as_phrase = as_phrase or (len(query) > 1 and query[0] == query[-1] == '"')
    is_open = query.rstrip('"').endswith(("?", "*"))
    wanted = _words(query)

    def matches(value: str) -> bool:
        words = _words(value)
        if not wanted:
            return value.strip() == query.strip('"')
        if as_phrase:
            phrase, start = " ".join(words), " ".join(wanted)
            return phrase.startswith(start) if is_open else phrase == start
        has_last = (
            any(it.startswith(wanted[-1]) for it in words) if is_open else wanted[-1] in words
        )
        return has_last and set(wanted[:-1]).issubset(words)

    return matches


def _words(text: str) -> list[str]:
    return _WORD.findall(unicodedata.normalize("NFC", text.casefold()))


def family_of(idn: str, collection: Collection) -> set[str]:
    """Return the keys of all titles that links lead to or from, however many steps away."""
    neighbours: dict[str, list[str]] = {}
    for record in collection.records:
        for link in record.links:
            target = link.target
            # All newspapers link to their portal, which makes them no family.
            is_portal = link.label is not None and target == link.label.target
            if target:
                neighbours.setdefault(target, [])
            if target and not (is_portal and target != idn):
                neighbours[target].append(record.key)
                neighbours.setdefault(record.key, []).append(target)
    family, pending = {idn}, [idn]
    while pending:
        found = set(neighbours.get(pending.pop(), ())) - family
        family |= found
        pending += found
    return family
