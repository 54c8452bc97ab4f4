"""This module finds the codes that typed letters may mean, and puts the likeliest first."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from enum import IntEnum
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from picalint.profiles import codes
from picalint.profiles.definitions import Code
from picalint.profiles.folders import lineage

# Fewer letters may be a code that an open list lacks, and Enter must not replace that.
_LETTERS_OF_A_WORD = 3
_ACCENTS = re.compile("[\u0300-\u036f]")


class _Match(IntEnum):
    """These are the ways in which typed letters can match a code, the best first."""

    EXACT = 0
    OTHER_CODE = 1
    """It is the code in another standard: `FR` for `XA-FR`, or `de` for `ger`."""
    START_OF_CODE = 2
    END_OF_CODE = 3
    """It is the last part of a region's code: `FR` for `XA-CH-FR`."""
    NAME = 4
    START_OF_NAME = 5
    START_OF_WORD = 6


def matching(
    known: Iterable[Code],
    typed: str,
    fewest_letters: int = _LETTERS_OF_A_WORD,
    other_names: Mapping[str, list[str]] | None = None,
) -> list[Code]:
    """Return the codes that match, the best first. Names count from `fewest_letters` on."""
    wanted = folded(typed)
    in_words = re.compile(rf"(?<!\w){re.escape(wanted)}")

    def match_of(code: Code) -> _Match | None:
        if code.code == typed or typed in code.terms:
            return _Match.EXACT
        own = code.code.casefold()
        others = other_names.get(code.code, []) if other_names else []
        if wanted and wanted in (own.partition("-")[2], *map(folded, others)):
            return _Match.OTHER_CODE
        if folded(own).startswith(wanted):
            return _Match.START_OF_CODE
        if own.endswith(f"-{wanted}"):
            return _Match.END_OF_CODE
        if len(typed) < fewest_letters:
            return None
        names = [it for name in (*code.terms, code.english, *others) for it in _spellings(name)]
        if wanted in names:
            return _Match.NAME
        if any(name.startswith(wanted) for name in names):
            return _Match.START_OF_NAME
        return _Match.START_OF_WORD if any(map(in_words.search, names)) else None

    matches = [(match, code) for code in known if (match := match_of(code)) is not None]
    return [code for _, code in sorted(matches, key=lambda pair: pair[0])]


def folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()


@lru_cache(maxsize=4096)
def _spellings(name: str) -> set[str]:
    """Return the ways to type a name: `dänemark`, `daenemark` and `danemark`."""
    decomposed = unicodedata.normalize("NFD", name).casefold()
    return {folded(name), decomposed.replace("\u0308", "e"), _ACCENTS.sub("", decomposed)}


@cache
def other_names(role: str) -> dict[str, list[str]]:
    """Return, by code, what else people type for the values of a subfield with this role."""
    names: dict[str, list[str]] = _table("other_names.toml").get(role, {})
    if role == "language":
        for code, language in codes.languages().items():
            names[code] = [*language.other_codes, *names.get(code, [])]
    return names


@cache
def usual_codes() -> dict[tuple[str, str], list[str]]:
    """Return the codes that come first in a long list, by profile and tag."""
    return {
        (profile, tag): listed.split()
        for profile, fields in _table("usual.toml").items()
        for tags, listed in fields.items()
        for tag in tags.split()
    }


def usual_first(known: Iterable[Code], profile: str, tag: str) -> list[Code]:
    usual = [code for name in lineage(profile) for code in usual_codes().get((name, tag), ())]
    ranks = {code: rank for rank, code in enumerate(usual)}
    return sorted(known, key=lambda code: ranks.get(code.code, len(ranks)))


def _table(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath(name).read_text("utf-8"))
