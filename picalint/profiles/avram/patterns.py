"""This module compiles the patterns of schemas and house rules, which have JavaScript's syntax.

Each is translated token by token into the syntax of `re`, and refused if it could run for long.
"""

import re
import unicodedata
import warnings
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

from picalint.errors import PicalintError
from picalint.messages import Text
from picalint.profiles.avram.backtracking import slowness_of
from picalint.profiles.avram.unicode_properties import ranges_of_property

LONGEST = 10_000

_ESCAPE = r"\\(?:[pP]\{[^}]*\}|u\{[0-9A-Fa-f]{1,6}\}|u[0-9A-Fa-f]{4}|x[0-9A-Fa-f]{2}|c[A-Za-z]|.)"
_TOKEN = re.compile(
    rf"\[(?>(?:\\.|[^\]\\])*)\]|{_ESCAPE}|\(\?(?:<?[=!]|i?:|<\w+>)"
    r"|(?:[*+?]|\{[0-9]{1,9}(?:,[0-9]{0,9})?\})\??|.",
    re.DOTALL,
)
_TOKEN_IN_CLASS = re.compile(rf"{_ESCAPE}|.", re.DOTALL)
_COUNT = re.compile(r"[*+?]|\{[0-9]")
_COMBINING_MARK = re.compile(r"\\p\{M|\\u(?:03|\{0*3)[0-6][0-9A-Fa-f]")
_IN_PYTHON = {
    "[^]": ".",
    "[]": r"[^\s\S]",
    "{": r"\{",
    r"\b": r"(?a:\b)",
    r"\B": r"(?a:\B)",
}
# In JavaScript, these know only ASCII.
_ASCII_CLASSES = {
    r"\d": "0-9",
    r"\D": "\0-/:-\U0010ffff",
    r"\w": "0-9A-Z_a-z",
    r"\W": "\0-/:-@\\[-\\^`{-\U0010ffff",
}

_INVALID = Text(
    "`{pattern}` is no valid regular expression: {cause}",
    "`{pattern}` ist kein gültiger regulärer Ausdruck: {cause}",
)
_SEE = Text("see `{token}`", "siehe `{token}`")
_SLOW = Text(
    "the pattern `{pattern}` can be very slow, because {cause}",
    "das Muster `{pattern}` kann sehr langsam sein, weil {cause}",
)
_REFERS_BACK = Text("it refers back to a group", "es auf eine Gruppe zurückverweist")
_TOO_LARGE = Text("it is too long or too deeply nested", "es zu lang oder zu verschachtelt ist")
_MOST_GROUPS = 50


@lru_cache(maxsize=1024)
def pattern_test(pattern: str) -> Callable[[str], bool]:
    """Return a function that tells whether the pattern is found anywhere in a value.

    Both are compared with their letters composed. Only a pattern that names a combining mark
    is also tried on the decomposed value.
    """
    search = _compile(pattern).search
    names_marks = _COMBINING_MARK.search(pattern) is not None

    def test(value: str) -> bool:
        if search(unicodedata.normalize("NFC", value)):
            return True
        return names_marks and search(unicodedata.normalize("NFD", value)) is not None

    return test


def _compile(pattern: str) -> re.Pattern[str]:
    tokens: list[str] = _TOKEN.findall(unicodedata.normalize("NFC", pattern[:LONGEST]))
    if len(pattern) > LONGEST or _depth(tokens) > _MOST_GROUPS:
        raise PicalintError(_SLOW.format(pattern=pattern, cause=_TOO_LARGE))
    if any(re.fullmatch(r"\\[1-9k]", token) for token in tokens):
        raise PicalintError(_SLOW.format(pattern=pattern, cause=_REFERS_BACK))
    # A search tries every start anyway, so a leading `.*` only costs time.
    if tokens[:2] == [".", "*"]:
        del tokens[:2]
    try:
        translated = _translated(tokens)
        # Python warns of classes such as `[[]`, whose meaning it may change one day.
        with warnings.catch_warnings(action="ignore"):
            compiled = re.compile("".join(translated), re.DOTALL)
            slowness = slowness_of(translated)
    except PicalintError as error:
        raise PicalintError(_INVALID.format(pattern=pattern, cause=error.text)) from None
    except re.error as error:
        raise PicalintError(_INVALID.format(pattern=pattern, cause=error.msg)) from None
    if slowness:
        raise PicalintError(_SLOW.format(pattern=pattern, cause=slowness))
    return compiled


def _depth(tokens: list[str]) -> int:
    """Return how deeply the groups are nested."""
    depth = deepest = 0
    for token in tokens:
        depth += token.startswith("(") - (token == ")")
        deepest = max(deepest, depth)
    return deepest


def _translated(tokens: list[str]) -> list[str]:
    for before, token in pairwise(tokens):
        # Python would read `(?i)` and `a++` as syntax of its own.
        if _COUNT.match(token) and (before == "(" or _COUNT.match(before)):
            raise PicalintError(_SEE.format(token=before + token))
    return [_translated_token(token) for token in tokens]


def _translated_token(token: str) -> str:
    if token in _IN_PYTHON:
        return _IN_PYTHON[token]
    if re.fullmatch(r"\(\?<\w+>", token):
        return "("
    if token.startswith("[") and len(token) > 1:
        members = _TOKEN_IN_CLASS.findall(token[1:-1])
        return "[" + "".join(map(_class_member, members)) + "]"
    if token.startswith("\\") and len(token) > 1:
        return f"[{_class_member(token)}]"
    return token


def _class_member(token: str) -> str:
    """Translate a character or an escape into what stands for it between brackets."""
    if token in _ASCII_CLASSES:
        return _ASCII_CLASSES[token]
    if token.startswith((r"\p{", r"\P{")):
        ranges = ranges_of_property(token[3:-1], negated=token[1] == "P")
        if ranges is None:
            raise PicalintError(_SEE.format(token=token))
        return ranges
    if token.startswith((r"\u", r"\x")) and len(token) > 2:
        number = int(token[2:].strip("{}"), 16)
        if number > 0x10FFFF:
            raise PicalintError(_SEE.format(token=token))
        return re.escape(chr(number))
    if token.startswith(r"\c") and len(token) > 2:
        return re.escape(chr(ord(token[2]) % 32))
    return token
