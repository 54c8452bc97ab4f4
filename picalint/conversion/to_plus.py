"""This module reads the lines of a PICA3 record as fields of PICA+."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from picalint.conversion import losses
from picalint.conversion.library_headings import has_library_number, library_field
from picalint.conversion.subfields import read_pica3_content
from picalint.formats.expansions import EXPANSION_CODE
from picalint.formats.pica3 import PICA3
from picalint.formats.writers import PlusField, plain_line
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.profiles.tags import SUBFIELD_CODE
from picalint.records.field import COPY_LEVEL, COPY_START, COUNTER, TITLE_LEVEL, occurrence_of
from picalint.records.holdings import Copy
from picalint.records.line import Kind, Line
from picalint.records.record import Record

_CODE = re.compile(SUBFIELD_CODE)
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
    """This is what became of one line in PICA+, the format that the catalogue stores."""

    place: int
    """This is the index of the line in its record."""
    field: PlusField | None = None
    """There is no field if the line is left out."""
    loss: Text | None = None


def to_plus(lines: Sequence[Line], record: Record) -> list[StoredField]:
    """Return the fields, sorted by tag within the title, each library's fields and each copy.

    `lines` are those of the record that should be fields.
    """
    block_of: dict[int, int] = {}
    occurrences: dict[int, str] = {}
    blocks: list[list[StoredField]] = [[]]
    for library in record.libraries:
        for part in (library, *library.copies):
            blocks.append([])
            if part is library and library.heading:
                blocks[-1].append(_library_start(library.heading))
            for line in part.lines:
                block_of[line.index] = len(blocks) - 1
                occurrences[line.index] = _occurrence(part) if isinstance(part, Copy) else ""
    for line in lines:
        stored = _stored(line, record.profile)
        level = stored.field.tag[0] if stored.field else ""
        block = blocks[0 if level == TITLE_LEVEL else block_of.get(line.index, 0)]
        if level == TITLE_LEVEL and _is_below_holdings(line, record.profile):
            stored = stored._replace(loss=losses.BELOW_HOLDINGS)
        elif level == COPY_LEVEL:
            stored = _in_copy(stored, occurrences.get(line.index, ""))
        block.append(stored)
    return [stored for block in blocks for stored in sorted(block, key=_tag_of)]


def _library_start(heading: Line) -> StoredField:
    field = library_field(heading.raw)
    loss = None if has_library_number(field) else losses.NO_LIBRARY_NUMBER
    return StoredField(heading.index, field, loss)


def _occurrence(copy: Copy) -> str:
    tag = copy.lines[0].tag
    return occurrence_of(tag) if copy.profile.plus_tags.get(tag) == COPY_START else ""


def _is_below_holdings(line: Line, profile: Profile) -> bool:
    return line.kind is Kind.HOLDINGS and not profile.is_holdings(line.tag)


def _in_copy(stored: StoredField, occurrence: str) -> StoredField:
    if not stored.field or not occurrence:
        return StoredField(stored.place, loss=losses.NO_COPY)
    return stored._replace(field=stored.field._replace(tag=f"{stored.field.tag}/{occurrence}"))


def _tag_of(stored: StoredField) -> str:
    return stored.field.tag if stored.field else ""


def _stored(line: Line, profile: Profile) -> StoredField:
    place, content = line.index, _BEFORE_CONTENT.sub("", line.raw, count=1)
    tag, _ = PICA3.read_tag(line.raw.replace("\t", " ").replace("\ufeff", " "))
    if not tag:
        return StoredField(place, loss=losses.NO_FIELD)
    if not profile.plus_tags.get(tag):
        return StoredField(place, loss=losses.NO_TAG.format(profile=profile.title, format="PICA+"))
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
    """Yield the fields that a download's header stands for. The GND shows them only there."""
    for role, pattern in _IN_HEADER.items():
        plus_tag = profile.plus_tags.get(profile.tag_of[role])
        if plus_tag and (match := pattern.search(header)):
            time = (("t", f"{match[2]}.000"),) if match.lastindex == 2 else ()
            yield PlusField(plus_tag, (("0", match[1]), *time))
