"""Converting one record, and saying what didn't come through."""

import re
from typing import NamedTuple

from picalint.conversion import losses
from picalint.conversion.losses import Loss
from picalint.conversion.subfields import read_plus_line
from picalint.conversion.to_pica3 import to_pica3
from picalint.conversion.to_plus import StoredField, header_fields, to_plus
from picalint.formats import writers
from picalint.formats.writers import Writer
from picalint.profiles.model import Profile
from picalint.records.field import HEADER_STARTS, Format
from picalint.records.record import Record

PICA3_TARGET = "pica3"
TARGETS: dict[str, Writer] = {
    PICA3_TARGET: writers.PLAIN,  # Of which it shares the line ends and blank lines.
    "pica-plain": writers.PLAIN,
    "pica-normalized": writers.NORMALIZED,
    "pica-binary": writers.BINARY,
    "pica-xml": writers.XML,
}

_UNDECODED = re.compile("[\ud800-\udfff]")

_Lines = list[tuple[int, str]]


class Converted(NamedTuple):
    text: str
    """Empty if no field is left."""
    losses: list[Loss]
    shortened: int = 0
    """How many links lost their expansion, or a part of it."""


def convert_record(record: Record, target: str) -> Converted:
    """`target` is a key of `TARGETS`."""
    lines, format, profile = [it.raw for it in record.lines], record.format, record.profile
    shortened = 0
    if record.holds_two_records and format.is_plus == (target == PICA3_TARGET):
        # Sorting the fields by their new tags would mix the two for good.
        second = list(record.fields_with("type"))[1]
        return Converted("", [Loss(second.index, second.raw, losses.TWO_RECORDS)])
    if target != PICA3_TARGET:
        stored = _stored(lines, format, profile, TARGETS[target])
        fields = [it.field for it in stored if it.field]
        written = TARGETS[target].record(fields) if fields else ""
        causes = [(it.place, it.loss) for it in stored]
    elif format.is_plus:
        stored = _stored(lines, format, profile, TARGETS[target])
        marked = list(to_pica3([(it.place, it.field) for it in stored if it.field], profile))
        written = "".join(f"{it.tag} {it.content}\n" for it in marked if it.tag)
        causes = [(it.place, it.loss) for it in stored] + [(it.place, it.loss) for it in marked]
        shortened = sum(it.is_shortened for it in marked)
    else:
        bad = {place for place, line in enumerate(lines) if _UNDECODED.search(line)}
        written = "".join(f"{line}\n" for place, line in enumerate(lines) if place not in bad)
        causes = [(place, losses.BAD_BYTES) for place in bad]
    found = [Loss(place, lines[place], cause) for place, cause in causes if cause]
    return Converted(written, sorted(found), shortened)


def _stored(
    lines: list[str], format: Format, profile: Profile, writer: Writer
) -> list[StoredField]:
    """A download's header adds only what no field says."""
    body: _Lines = []
    stored: list[StoredField] = []
    from_header: dict[str, StoredField] = {}
    for place, line in enumerate(lines):
        start = line.lstrip(" \t\xa0\x0c\ufeff")
        if start.startswith(HEADER_STARTS):
            from_header |= {it.tag: StoredField(place, it) for it in header_fields(start, profile)}
        elif start.startswith("#"):
            stored.append(StoredField(place, loss=losses.COMMENT))
        elif start:
            body.append((place, line))
    if format.is_plus:
        stored += [_read(place, line, format.sign) for place, line in body]
    else:
        stored += to_plus(body, profile)
    tags = {it.field.tag for it in stored if it.field}
    for tag, added in from_header.items():
        if tags and tag not in tags:
            later = (at for at, it in enumerate(stored) if it.field and it.field.tag > tag)
            stored.insert(next(later, len(stored)), added)
    is_suspect = any(map(writer.unwritable.search, lines))
    return [_if_writable(it, writer) for it in stored] if is_suspect else stored


def _read(place: int, line: str, sign: str) -> StoredField:
    field = read_plus_line(line, sign)
    if not field:
        return StoredField(place, loss=losses.NO_FIELD)
    if not field.subfields:
        return StoredField(place, loss=losses.EMPTY)
    code, value = field.subfields[0]
    return (
        StoredField(place, field)
        if code
        else StoredField(place, loss=losses.NO_CODE.format(text=value))
    )


def _if_writable(stored: StoredField, writer: Writer) -> StoredField:
    for _, value in stored.field.subfields if stored.field else ():
        if _UNDECODED.search(value):
            return StoredField(stored.place, loss=losses.BAD_BYTES)
        if bad := writer.unwritable.search(value):
            character = f"U+{ord(bad[0]):04X}"
            return StoredField(stored.place, loss=losses.UNWRITABLE.format(character=character))
    return stored
