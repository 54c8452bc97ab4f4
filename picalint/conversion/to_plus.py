"""The lines of a PICA3 record as fields of PICA+."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from picalint.conversion import losses
from picalint.conversion.subfields import read_pica3_content
from picalint.formats.expansions import EXPANSION_CODE
from picalint.formats.pica3 import PICA3
from picalint.formats.source_map import CODE
from picalint.formats.writers import PlusField, plain_line
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.field import (
    COPY_LEVEL,
    COPY_START,
    COUNTER,
    LOCAL_LEVEL,
    TITLE_LEVEL,
    occurrence_of,
)

_CODE = re.compile(CODE)
_BEFORE_CONTENT = re.compile(r"^\W*\w{3,4}[ \t]?")
_STAMP = r" *(\S+:\d\d-\d\d-\d\d)"
# What the header of a download says, by the role of the field that stores it.
_IN_HEADER = {
    "idn": re.compile(r"^SET:.*\b(?:PPN|IDN): *(\S+)"),
    "created": re.compile(f"^Eingabe:{_STAMP}"),
    "changed": re.compile(rf"^Eingabe:.*nderung:{_STAMP}(?: (\d\d:\d\d:\d\d))?"),
    "status-changed": re.compile(f"^Eingabe:.*Status:{_STAMP}"),
}


class StoredField(NamedTuple):
    place: int
    field: PlusField | None = None
    """None if it is left out."""
    loss: Text | None = None


def to_plus(lines: Sequence[tuple[int, str]], profile: Profile) -> list[StoredField]:
    """Sorted by tag within the title, each library's fields and each copy."""
    in_blocks: list[tuple[int, StoredField]] = []
    block, occurrence, level = 0, "", TITLE_LEVEL
    for place, line in lines:
        tag, _ = PICA3.read_tag(line.replace("\t", " ").replace("\ufeff", " "))
        stored = _stored(place, tag, _BEFORE_CONTENT.sub("", line, count=1), profile)
        plus_tag = profile.plus_tags.get(tag, TITLE_LEVEL)
        if plus_tag == COPY_START:
            block, occurrence, level = block + 1, occurrence_of(tag), COPY_LEVEL
        elif plus_tag[0] == LOCAL_LEVEL != level:
            block, occurrence, level = block + 1, "", LOCAL_LEVEL
        if stored.field and plus_tag[0] == COPY_LEVEL:
            numbered = stored.field._replace(tag=f"{stored.field.tag}/{occurrence}")
            stored = stored._replace(field=numbered)
            stored = stored if occurrence else StoredField(place, loss=losses.NO_COPY)
        in_blocks.append((0 if plus_tag[0] == TITLE_LEVEL else block, stored))
    in_blocks.sort(key=lambda it: (it[0], it[1].field.tag if it[1].field else ""))
    return [stored for _, stored in in_blocks]


def _stored(place: int, tag: str, content: str, profile: Profile) -> StoredField:
    if not tag:
        return StoredField(place, loss=losses.NO_FIELD)
    if not profile.plus_tags.get(tag):
        return StoredField(place, loss=losses.NO_TAG.format(profile=profile.title, form="PICA+"))
    definition = profile.fields[tag]
    subfields, is_malformed = read_pica3_content(content, definition)
    if not subfields:
        return StoredField(place, loss=losses.EMPTY)
    for code, value in subfields:
        if not _CODE.fullmatch(code):
            return StoredField(
                place, loss=losses.NO_CODE.format(text=f"${code}" if code else value)
            )
    plus_tag, _, counter = profile.plus_tags[tag].partition(COUNTER)
    field = PlusField(plus_tag, (*subfields, (COUNTER[-1], counter)) if counter else subfields)
    if is_malformed:
        return StoredField(place, field, losses.MALFORMED.format(meaning=plain_line(field)))
    for code, _ in subfields:
        if code not in definition.subfields and code not in "TUL" + EXPANSION_CODE:
            return StoredField(
                place, field, losses.NO_MARKER.format(code=code, profile=profile.title)
            )
    return StoredField(place, field)


def header_fields(header: str, profile: Profile) -> Iterator[PlusField]:
    """The GND shows a record's number and dates only there."""
    for role, pattern in _IN_HEADER.items():
        plus_tag = profile.plus_tags.get(profile.tag_of[role])
        if plus_tag and (match := pattern.search(header)):
            time = (("t", f"{match[2]}.000"),) if match.lastindex == 2 else ()
            yield PlusField(plus_tag, (("0", match[1]), *time))
