"""This module reads what a link's expansion shows of its target.

It works on the raw line, since it is asked about most links of a run.
"""

import re
from typing import NamedTuple

_TYPE_IN_DASHES = re.compile(r"(?:!|[$ƒ]8)? ?--([A-Za-z]{2,4})--")
_TYPE_IN_COPY = re.compile(r"[$ƒ][7gMRV]([A-Z][a-zF][a-z0-9]{0,3})(?![^$ƒ])")
_WORK_IN_COPY = re.compile(r"[$ƒ][7MV](Tu[a-z0-9]{1,2})(?![^$ƒ])")
_TITLE_IN_COPY = re.compile(r"[$ƒ][Yt]")
_TYPE_IN_BRACKETS = re.compile(r"\[(T[a-z][a-z0-9]{1,2})\](?= *$|[$ƒ][^at][^\[]{0,200}$)")
# K10plus shows no type, but puts a person's years between asterisks: `Muster, Rita *1906-1958*`.
_PERSON_WITH_YEARS = re.compile(r"[^/:*,]+, [^/:*]+ \*[0-9]{3,4}-[0-9]{0,4}\* ; ID: gnd/")
_ISSN = re.compile(r"(?:ISSN: |[$ƒ]I)([0-9]{4}-[0-9]{3}[0-9X])")
_YEAR_OF_BIRTH = re.compile(r"[$ƒ]E([0-9]{4})(?![^$ƒ])|\*([0-9]{4})-")
_PERSON = "Tp"


class Expansion(NamedTuple):
    """These facts of a target are empty where the expansion doesn't show them for sure."""

    record_type: str
    issn: str
    year_of_birth: int | None


def read_expansion(line: str, idn: str) -> Expansion | None:
    """Return what stands after the link to `idn` in a line, or none if it shows no record type."""
    shown = line.partition(idn)[2]
    record_type = _type_in(shown)
    if not record_type:
        return None
    if record_type.startswith(_PERSON):
        born = _YEAR_OF_BIRTH.search(shown)
        return Expansion(record_type, "", int(born[1] or born[2]) if born else None)
    issn = _ISSN.search(shown) if "I" in shown else None
    return Expansion(record_type, issn[1] if issn else "", None)


def _type_in(shown: str) -> str:
    if match := _TYPE_IN_DASHES.match(shown):
        return match[1]
    if match := _TYPE_IN_COPY.match(shown):
        if not match[1].startswith("T"):
            return match[1]
        # The copy of a work or a title may start with the type of its creator.
        if work := _WORK_IN_COPY.search(shown):
            return work[1]
        return "" if _TITLE_IN_COPY.search(shown) else match[1]
    if "[T" in shown and (match := _TYPE_IN_BRACKETS.search(shown)):
        return match[1]
    return _PERSON if "*" in shown and _PERSON_WITH_YEARS.match(shown) else ""
