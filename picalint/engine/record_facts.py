"""This module collects what a report says about the record that a finding stands in."""

import re
from typing import NamedTuple

from picalint.records.record import Record
from picalint.records.titles import title_of

# A stamp such as `1250:29-09-12` names a library by its code in the catalogue, and a day.
_STAMP = r"\s*([^\s:$ƒ]+):\s*\d\d-\d\d-\d\d"
_IN_FIELD = re.compile(r"(?:[$ƒ]0)?" + _STAMP)
_IN_HEADER = {
    "created": re.compile("Eingabe:" + _STAMP),
    "changed": re.compile("nderung:" + _STAMP),
}


class RecordFacts(NamedTuple):
    """People know a record by these facts, besides its IDN. A fact that it lacks is empty."""

    line: int
    """This is the record's first line as the rules count, which tells it from others in its file.
    """
    title: str
    number: str
    """This is the record's ZDB number."""
    created_by: str
    """This is the code of the library that entered the record."""
    changed_by: str
    """This is the code of the library that changed the record last."""


def facts_of(record: Record, line: int) -> RecordFacts | None:
    """Return the facts of a record that starts at this line, or None for text without a field."""
    if not record.lines_by_tag:
        return None
    return RecordFacts(
        line=line,
        title=title_of(record),
        number=record.first_value("number"),
        created_by=_library(record, "created"),
        changed_by=_library(record, "changed"),
    )


def _library(record: Record, role: str) -> str:
    """Read a library's code from the stamp with this role, or from the header of a download."""
    found = _IN_FIELD.match(record.value(record.profile.tag_of[role]))
    if not found and (header := record.header("Eingabe:")):
        found = _IN_HEADER[role].search(header.text)
    return found[1] if found else ""
