"""A term is the word that stands beside a code, such as `Verfasser` beside `aut`."""

import re
from functools import cache

from picalint.profiles.definitions import Code, CodeList
from picalint.similar import nearest

ANY_TERM = "…"
"""A code that has this among its terms goes with any other term too."""

_FEMININE = re.compile(r"(?<=\w\w\w)[*:_/]?-?in(?:nen)?\b")


def _folded(term: str) -> str:
    return _FEMININE.sub("", term.lower())


@cache
def _codes_by_term(listed: CodeList) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for code in listed.codes.values():
        for term in dict.fromkeys(map(_folded, (*code.terms, code.english))):
            found.setdefault(term, []).append(code.code)
    return found


def codes_for(term: str, listed: CodeList | None) -> list[str]:
    """Return the codes that a term names, whatever its case, gender and language."""
    return _codes_by_term(listed).get(_folded(term), []) if listed and term else []


def mistyped_term(typed: str, code: Code) -> str | None:
    """Return the code's term that is one typo away. Another ending is no typo."""
    meant = nearest(typed, code.terms, within=1 + (len(typed) > 15))
    if meant and len(typed) > 2:
        short, long = sorted((_folded(typed), _folded(meant)), key=len)
        return None if long.removeprefix(short) in ("", "r", "n", "s", "e", ".") else meant
    return None
