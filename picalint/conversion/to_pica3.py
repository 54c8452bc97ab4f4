"""This module writes the fields of a PICA+ record as lines of PICA3."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from picalint.conversion import losses
from picalint.conversion.library_headings import library_heading
from picalint.conversion.marking import mark
from picalint.conversion.subfields import Subfields
from picalint.formats.writers import PlusField, plain_subfields
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.field import COPY_LEVEL, COPY_START, COUNTER, copy_start_tags
from picalint.records.holdings import LIBRARY_START
from picalint.records.record import Record


class Pica3Line(NamedTuple):
    """This is what became of one field."""

    place: int
    """This is the index of the line that the field was read from."""
    text: str = ""
    """The text is empty if the field is left out."""
    loss: Text | None = None
    is_shortened: bool = False
    """This is true if an expansion was cut down to the target's name, or left out."""


def to_pica3(fields: Sequence[tuple[int, PlusField]], record: Record) -> Iterator[Pica3Line]:
    """Yield the lines, sorted by tag within the title, each library's fields and each copy.

    Each of the record's `fields` comes with the index of the line that it was read from.
    """
    parts = [part for library in record.libraries for part in (library, *library.copies)]
    block_of = {line.index: number for number, part in enumerate(parts, 1) for line in part.lines}
    blocks: list[list[tuple[int, PlusField]]] = [[] for _ in range(len(parts) + 1)]
    for place, field in fields:
        blocks[block_of.get(place, 0)].append((place, field))
    for block in blocks:
        yield from _block_as_pica3(block, record.profile)


def _block_as_pica3(block: list[tuple[int, PlusField]], profile: Profile) -> list[Pica3Line]:
    opening: list[Pica3Line] = []
    others: list[Pica3Line] = []
    for place, field in block:
        is_opening = field.tag.startswith((LIBRARY_START, COPY_START))
        (opening if is_opening else others).append(_line(place, field, profile))
    is_copy = bool(block) and block[0][1].tag[0] == COPY_LEVEL
    if is_copy and not any(line.text for line in opening):
        return opening + [Pica3Line(line.place, loss=losses.NO_COPY) for line in others]
    return opening + sorted(others, key=lambda line: line.text.partition(" ")[0])


def _line(place: int, field: PlusField, profile: Profile) -> Pica3Line:
    if field.tag == LIBRARY_START and (heading := library_heading(field)):
        return Pica3Line(place, heading)
    tag, subfields = _pica3_tag(field, profile)
    if not tag:
        definition = profile.fields.get(field.tag[:4])
        if definition and definition.system:
            return Pica3Line(place, loss=losses.SYSTEM_FIELD)
        return Pica3Line(place, loss=losses.NO_TAG.format(profile=profile.title, format="PICA3"))
    marked = mark(tuple(subfields), profile.fields[tag])
    if not marked.content.strip(" \t"):
        return Pica3Line(place, loss=losses.EMPTY)
    loss = None
    if marked.meaning != marked.given:
        loss = _difference(marked.given, marked.meaning)
    elif marked.possible_idns:
        loss = losses.UNSURE_LINK.format(
            idns=Text(" or ".join(marked.possible_idns), " oder ".join(marked.possible_idns))
        )
    elif marked.unmarked_code:
        loss = losses.NO_MARKER.format(code=marked.unmarked_code, profile=profile.title)
    return Pica3Line(place, f"{tag} {marked.content}", loss, marked.is_shortened)


def _difference(given: Subfields, meaning: Subfields) -> Text:
    """Say how a field changed, quoting only the subfields that differ."""
    if plain_subfields(given).rstrip(" \t") == plain_subfields(meaning):
        return losses.FINAL_BLANK
    while len(given) > 1 < len(meaning) and given[0] == meaning[0]:
        given, meaning = given[1:], meaning[1:]
    while len(given) > 1 < len(meaning) and given[-1] == meaning[-1]:
        given, meaning = given[:-1], meaning[:-1]
    return losses.READS_DIFFERENTLY.format(
        given=plain_subfields(given), meaning=plain_subfields(meaning)
    )


def _pica3_tag(field: PlusField, profile: Profile) -> tuple[str, Sequence[tuple[str, str]]]:
    """Return the field's PICA3 tag, if any, and the subfields that the tag doesn't stand for."""
    bare, _, occurrence = field.tag.partition("/")
    if bare == COPY_START:
        return copy_start_tags(profile).get(occurrence, ""), field.subfields
    *others, (last_code, counter) = field.subfields
    if last_code == COUNTER[-1] and (tag := profile.pica3_tags.get(bare + COUNTER + counter)):
        return tag, others
    key = bare if bare[0] == COPY_LEVEL or not occurrence.strip("0") else field.tag
    tag = profile.pica3_tags.get(key, key)
    return "" if tag == key else tag, field.subfields
