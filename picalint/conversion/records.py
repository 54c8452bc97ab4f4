"""This module converts one record, and says what didn't come through."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from picalint.conversion import losses
from picalint.conversion.losses import Loss
from picalint.conversion.subfields import read_plus_line
from picalint.conversion.to_pica3 import to_pica3
from picalint.conversion.to_plus import StoredField, header_fields, to_plus
from picalint.formats import writers
from picalint.formats.transcriber import UNDECODED
from picalint.formats.writers import Writer, plain_line
from picalint.messages import Text
from picalint.records.line import LIBRARY_HEADING, Kind, Line
from picalint.records.record import Record

PICA3_TARGET = "pica3"
TARGETS: dict[str, Writer] = {
    PICA3_TARGET: writers.PLAIN,  # PICA3 has the line ends and blank lines of PICA Plain.
    "pica-plain": writers.PLAIN,
    "pica-normalized": writers.NORMALIZED,
    "pica-binary": writers.BINARY,
    "pica-xml": writers.XML,
    "pica-json": writers.JSON,
    "pica-import": writers.IMPORT,
}

PlacedLines = list[tuple[int, str]]
"""Each line comes with the index of the record's line that it stems from."""


class Converted(NamedTuple):
    """This is a record in another format, and what was lost on the way."""

    text: str
    """The text is empty if no field is left."""
    lines: PlacedLines
    """These are the written fields, in PICA3 or else in PICA Plain."""
    losses: list[Loss]
    """A system field is listed only the first time that its tag occurs."""
    system_fields: Counter[str]
    """This counts, by tag, the system fields that are left out."""
    shortened: int = 0
    """This counts the links that lost their expansion, or a part of it."""
    repeats_copy_number: bool = False
    """This is true if only the order of the written fields keeps two copies apart."""


def convert_record(record: Record, target: str) -> Converted:
    """Convert a record to the format that `target`, a key of `TARGETS`, names."""
    changes_tags = record.format.is_plus == (target == PICA3_TARGET)
    if changes_tags and (second := start_of_second_record(record)) is not None:
        # Sorting the fields by their new tags would mix the two for good.
        return Converted("", [], _losses(record, [(second, losses.TWO_RECORDS)]), Counter())
    if target != PICA3_TARGET:
        return _as_plus(record, TARGETS[target])
    return _as_pica3(record) if record.format.is_plus else _unchanged(record)


def start_of_second_record(record: Record) -> int | None:
    """Return the index of a line that shows that two records have run together, if one does."""
    for role in ("type", "idn", "title"):
        fields = [field for field in record.fields_with(role) if not field.is_empty]
        for earlier, later in pairwise(fields):
            # Side by side, two titles or numbers are just a repeated field.
            is_apart = later.index > earlier.index + 1 and not (earlier.prefix or later.prefix)
            if role == "type" or is_apart:
                return later.index
    return None


def _as_plus(record: Record, writer: Writer) -> Converted:
    stored = stored_fields(record, writer)
    fields = [it.field for it in stored if it.field]
    return Converted(
        text=writer.record(fields) if fields else "",
        lines=[(it.place, plain_line(it.field)) for it in stored if it.field],
        losses=_losses(record, [(it.place, it.loss) for it in stored]),
        system_fields=Counter(),
        repeats_copy_number=not record.format.is_plus and _repeats_copy_number(record),
    )


def _repeats_copy_number(record: Record) -> bool:
    return any(
        len({it.number for it in library.copies}) < len(library.copies)
        for library in record.libraries
    )


def _as_pica3(record: Record) -> Converted:
    stored = stored_fields(record)
    written = list(to_pica3([(it.place, it.field) for it in stored if it.field], record))
    causes = [(it.place, it.loss) for it in stored]
    system_fields: Counter[str] = Counter()
    for line in written:
        if line.loss == losses.SYSTEM_FIELD:
            tag = record.lines[line.place].text[:4]
            system_fields[tag] += 1
            if system_fields[tag] > 1:
                continue
        causes.append((line.place, line.loss))
    lines = [(line.place, line.text) for line in written if line.text]
    return Converted(
        text=_joined(lines),
        lines=lines,
        losses=_losses(record, causes),
        system_fields=system_fields,
        shortened=sum(line.is_shortened for line in written),
    )


def _unchanged(record: Record) -> Converted:
    """Keep the lines of a PICA3 record as they are, except those that UTF-8 can't hold."""
    lines: PlacedLines = []
    causes: list[tuple[int, Text | None]] = []
    for line in record.lines:
        if UNDECODED.search(line.raw):
            causes.append((line.index, losses.BAD_BYTES))
        else:
            lines.append((line.index, line.raw))
    return Converted(_joined(lines), lines, _losses(record, causes), Counter())


def _joined(lines: PlacedLines) -> str:
    return "".join(f"{line}\n" for _, line in lines)


def _losses(record: Record, causes: list[tuple[int, Text | None]]) -> list[Loss]:
    return sorted(Loss(place, record.lines[place].raw, cause) for place, cause in causes if cause)


def stored_fields(record: Record, writer: Writer = writers.PLAIN) -> list[StoredField]:
    """Return a record's lines as fields of PICA+. A header adds only what no field says."""
    body: list[Line] = []
    stored: list[StoredField] = []
    from_header: dict[str, StoredField] = {}
    for line in record.lines:
        if line.kind is Kind.COMMENT:
            stored.append(StoredField(line.index, loss=losses.COMMENT))
        elif line.kind is not Kind.HEADER:
            body += [line] if line.raw.strip() else []
        elif not LIBRARY_HEADING.match(line.text.lstrip()):
            for field in header_fields(line.text.lstrip(), record.profile):
                from_header[field.tag] = StoredField(line.index, field)
        elif record.format.is_plus:
            body.append(line)
    if record.format.is_plus:
        stored += [_read(line.index, line.raw, record.format.sign) for line in body]
    else:
        stored += to_plus(body, record)
    tags = {it.field.tag for it in stored if it.field}
    for tag, added in from_header.items():
        if tags and tag not in tags:
            later = (at for at, it in enumerate(stored) if it.field and it.field.tag > tag)
            stored.insert(next(later, len(stored)), added)
    is_suspect = any(writer.unwritable.search(line.raw) for line in record.lines)
    return [_if_writable(it, writer) for it in stored] if is_suspect else stored


def _read(place: int, line: str, sign: str) -> StoredField:
    field = read_plus_line(line, sign)
    if not field:
        return StoredField(place, loss=losses.NO_FIELD)
    if not field.subfields:
        return StoredField(place, loss=losses.EMPTY)
    code, value = field.subfields[0]
    if not code:
        return StoredField(place, loss=losses.NO_CODE.format(text=value))
    return StoredField(place, field)


def _if_writable(stored: StoredField, writer: Writer) -> StoredField:
    if not stored.field:
        return stored
    for _, value in stored.field.subfields:
        if UNDECODED.search(value):
            return StoredField(stored.place, loss=losses.BAD_BYTES)
        if bad := writer.unwritable.search(value):
            character = f"U+{ord(bad[0]):04X}"
            return StoredField(stored.place, loss=losses.UNWRITABLE.format(character=character))
    return stored
