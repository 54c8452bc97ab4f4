"""The words that stand beside a code, such as `Verfasser` beside `aut`."""

import re
from functools import cache

from picalint.profiles.definitions import Code, CodeList
from picalint.similar import nearest

ANY_TERM = "…"
"""Among a code's terms: it goes with any other too."""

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
    """Whatever the term's case or gender, and in either language."""
    return _codes_by_term(listed).get(_folded(term), []) if listed and term else []


def mistyped_term(typed: str, code: Code) -> str | None:
    """The term of this code that is a slip of the finger away. Another ending is no slip."""
    meant = nearest(typed, code.terms, within=1 + (len(typed) > 15))
    if meant and len(typed) > 2:
        short, long = sorted((_folded(typed), _folded(meant)), key=len)
        return None if long.removeprefix(short) in ("", "r", "n", "s", "e", ".") else meant
    return None
