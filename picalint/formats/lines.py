"""Which form a text with one field per line has, and which catalogue each of its records."""

import re

from picalint.formats.pica3 import PICA3
from picalint.formats.plain import DOWNLOAD, PLAIN
from picalint.profiles.loader import profile_from
from picalint.profiles.model import Guest, Profile, Recipe
from picalint.records.field import Format
from picalint.records.record import Record

LINE_FORMATS = {format.name: format for format in (PICA3, PLAIN, DOWNLOAD)}

_SAMPLE_LENGTH = 4096
_PLUS_FIELD = re.compile(r"^[012][0-9]{2}[A-Z@](?:/[0-9]{2,3})?[ \t]*([$ƒ])", re.MULTILINE)
_PICA3_FIELD = re.compile(r"^[ \t]*[0-9]{3,4}[ \t]", re.MULTILINE)


def format_of(text: str) -> Format:
    """That of most lines at the start."""
    signs = _PLUS_FIELD.findall(text, 0, _SAMPLE_LENGTH)
    if not signs or len(signs) <= len(_PICA3_FIELD.findall(text, 0, _SAMPLE_LENGTH)):
        return PICA3
    return DOWNLOAD if signs.count("ƒ") > signs.count("$") else PLAIN


def read_record(text: str, profile: Profile, format: Format) -> Record:
    """A record of another form or catalogue than its file's is read as what it is."""
    record = Record(text, profile, format)
    # WinIBW appends each download to the same file, in whichever form is on the screen.
    if not record.lines_by_tag and (own := format_of(text)) is not format:
        if (other := Record(text, profile, own)).type or _guest_of(other):
            record, format = other, own
    if guest := _guest_of(record):
        recipe = Recipe(guest.profile, unicode_form=profile.recipe.unicode_form)
        return Record(text, profile_from(recipe), format, guest)
    return record


def _guest_of(record: Record) -> Guest | None:
    profile, tag_of = record.profile, record.profile.tag_of
    if profile.authority and tag_of["title"] not in record.lines_by_tag:
        if record.format.is_plus or tag_of["type"] not in record.lines_by_tag:
            if re.search(f"(?m)^[ \t]*(?:{profile.authority.shown_by})", record.text):
                return profile.authority
    return None if profile.record_types.is_own(record.type) else profile.foreign
