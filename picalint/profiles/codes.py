"""This module reads the lists of codes, and the shapes that values must have."""

import re
from functools import cache
from typing import NamedTuple

from picalint.messages import Text
from picalint.profiles.data_files import read_table
from picalint.profiles.definitions import Code, CodeList, Shape
from picalint.profiles.folders import inherited_files

_SHARED_LISTS = {
    "carrier-types": "rda-types",
    "content-types": "rda-types",
    "countries": "countries",
    "media-types": "rda-types",
    "relators": "relators",
}


class Language(NamedTuple):
    code: str
    """This is the bibliographic code of ISO 639-2."""
    other_codes: list[str]
    english: str
    german: list[str]
    """These are the German names in lower case, the usual one first."""


class Script(NamedTuple):
    code: str
    name: str
    ranges: str


@cache
def languages() -> dict[str, Language]:
    return {
        code: Language(code, others.split(), english, german.split(";") if german else [])
        for code, others, german, english in read_table("languages.tsv")
    }


def is_language_code(code: str) -> bool:
    reserved_for_local_use = len(code) == 3 and "qaa" <= code <= "qtz"
    return code in languages() or reserved_for_local_use


def language_by_any_code(code: str) -> Language | None:
    """Find a language also by its two-letter or its terminology code, such as `de` or `deu`."""
    for language in languages().values():
        if code == language.code or code in language.other_codes:
            return language
    return None


def countries() -> dict[str, Code]:
    return _code_lists("countries.tsv")["countries"]


def is_country_code(code: str) -> bool:
    """Return whether a code is listed, or is a region of a country whose regions are not."""
    if code in countries():
        return True
    region = re.fullmatch("(X[A-Z]-[A-Z]{2})-[A-Z0-9]{1,3}", code)
    if not region or region[1] not in countries():
        return False
    return sum(it.startswith(region[1] + "-") for it in countries()) < 2


def country_meant(code: str) -> str | None:
    """Return the listed code that differs only in case or continent, or has a usual alias."""
    if code.upper() in countries():
        return code.upper()
    country = re.sub("^X[A-Z]-?", "", code.upper())
    country = _country_aliases().get(country, country)
    return next((it for it in countries() if country and it[3:] == country and it[0] == "X"), None)


@cache
def _country_aliases() -> dict[str, str]:
    return {alias: country for alias, country, _ in read_table("country-aliases.tsv")}


@cache
def scripts() -> dict[str, Script]:
    return {code: Script(code, name, ranges) for code, ranges, name in read_table("scripts.tsv")}


def is_script_code(code: str) -> bool:
    reserved_for_private_use = len(code) == 4 and "Qaaa" <= code <= "Qabx"
    return code in scripts() or reserved_for_private_use


@cache
def letters_of(code: str) -> re.Pattern[str] | None:
    """Return a pattern for one character of a script, if Unicode says which those are."""
    script = scripts().get(code)
    if not script or not script.ranges:
        return None
    ranges = re.sub("[0-9A-F]+", lambda number: chr(int(number[0], 16)), script.ranges)
    return re.compile(f"[{ranges.replace(' ', '')}]")


@cache
def shapes() -> dict[str, Shape]:
    return {
        name: Shape(name, pattern, example, Text(english, german))
        for name, pattern, example, german, english in read_table("shapes.tsv")
    }


@cache
def code_list(catalogue: str, name: str, is_open: bool = False) -> CodeList:
    """Return a list with the rows that all catalogues share, and the catalogue's own on top."""
    tables = inherited_files(catalogue, "codes.tsv")
    if is_standard_list(name):
        tables.insert(0, f"{_SHARED_LISTS[name]}.tsv")
    codes: dict[str, Code] = {}
    for table in tables:
        codes |= _code_lists(table).get(name, {})
    return CodeList(name, codes, is_open)


def is_standard_list(name: str) -> bool:
    """Return whether a code list comes from a public standard, so that we know it whole."""
    return name in _SHARED_LISTS


@cache
def _code_lists(table: str) -> dict[str, dict[str, Code]]:
    lists: dict[str, dict[str, Code]] = {}
    for name, code, german, *english in read_table(table):
        terms = tuple(german.split("|")) if german else ()
        lists.setdefault(name, {})[code] = Code(code, terms, "".join(english))
    return lists
