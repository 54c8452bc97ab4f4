"""Tells which format a text with one field per line has, and reads each record as what it is."""

import re

from picalint.formats.pica3 import PICA3
from picalint.formats.plain import DOWNLOAD, PLAIN
from picalint.profiles.model import Profile
from picalint.records.field import Format
from picalint.records.own_catalogue import in_own_catalogue
from picalint.records.record import Record

LINE_FORMATS = {format.name: format for format in (PICA3, PLAIN, DOWNLOAD)}

_SAMPLE_LENGTH = 4096
_PLUS_FIELD = re.compile(r"^[012][0-9]{2}[A-Z@](?:/[0-9]{2,3})?[ \t]*([$ƒ])", re.MULTILINE)
_PICA3_FIELD = re.compile(r"^[ \t]*[0-9]{3,4}[ \t]", re.MULTILINE)


def format_of(text: str) -> Format:
    """Returns the format that most lines at the start of a text have."""
    signs = _PLUS_FIELD.findall(text, 0, _SAMPLE_LENGTH)
    if not signs or len(signs) <= len(_PICA3_FIELD.findall(text, 0, _SAMPLE_LENGTH)):
        return PICA3
    return DOWNLOAD if signs.count("ƒ") > signs.count("$") else PLAIN


def read_record(text: str, profile: Profile, format: Format) -> Record:
    """Reads one record of a file, even if it has another format or catalogue than the file."""
    record = Record(text, profile, format)
    # WinIBW appends each download to the same file, in whichever format is on the screen.
    if not record.lines_by_tag and (own_format := format_of(text)) is not format:
        other = in_own_catalogue(Record(text, profile, own_format))
        if other.type or other.profile is not profile:
            return other
    return in_own_catalogue(record)
