"""The fields of a PICA+ record as lines of PICA3."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from picalint.conversion import losses
from picalint.conversion.marking import mark
from picalint.conversion.subfields import Subfields
from picalint.formats.writers import PlusField, plain_line
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.field import COPY_LEVEL, COPY_START, COUNTER, TITLE_LEVEL, copy_start_tags


class Line(NamedTuple):
    place: int
    tag: str = ""
    """Empty if the field is left out."""
    content: str = ""
    loss: Text | None = None
    is_shortened: bool = False


def to_pica3(fields: Sequence[tuple[int, PlusField]], profile: Profile) -> Iterator[Line]:
    """Sorted by tag within the title, each library's fields and each copy."""
    title = [it for it in fields if it[1].tag[0] == TITLE_LEVEL]
    holdings = [it for it in fields if it[1].tag[0] != TITLE_LEVEL]
    for block in [title, *(list(it) for _, it in groupby(holdings, _block_of))]:
        lines = [_line(place, field, profile) for place, field in block]
        starts = [it for it in lines if profile.plus_tags.get(it.tag) == COPY_START]
        if block and block[0][1].tag[0] == COPY_LEVEL and not starts:
            lines = [Line(it.place, loss=losses.NO_COPY) for it in lines]
        yield from sorted(lines, key=lambda it: (it not in starts, it.tag))


def _block_of(placed: tuple[int, PlusField]) -> str:
    tag = placed[1].tag
    return tag[0] + tag[4:] if tag[0] == COPY_LEVEL else tag[0]


def _line(place: int, field: PlusField, profile: Profile) -> Line:
    tag, subfields = _pica3_tag(field, profile)
    if not tag:
        return Line(place, loss=losses.NO_TAG.format(profile=profile.title, form="PICA3"))
    marked = mark(tuple(subfields), profile.fields[tag])
    if not marked.content.strip(" "):
        return Line(place, loss=losses.EMPTY)
    loss = None
    if marked.meaning != marked.given:
        loss = _difference(marked.given, marked.meaning)
    elif marked.unmarked_code:
        loss = losses.NO_MARKER.format(code=marked.unmarked_code, profile=profile.title)
    return Line(place, tag, marked.content, loss, marked.is_shortened)


def _difference(given: Subfields, meaning: Subfields) -> Text:
    while len(given) > 1 < len(meaning) and given[0] == meaning[0]:
        given, meaning = given[1:], meaning[1:]
    while len(given) > 1 < len(meaning) and given[-1] == meaning[-1]:
        given, meaning = given[:-1], meaning[:-1]
    before, after = (plain_line(PlusField("", it))[1:] for it in (given, meaning))
    return losses.READS_DIFFERENTLY.format(given=before, meaning=after)


def _pica3_tag(field: PlusField, profile: Profile) -> tuple[str, Sequence[tuple[str, str]]]:
    """With the subfields that the tag doesn't stand for."""
    bare, _, occurrence = field.tag.partition("/")
    if bare == COPY_START:
        return copy_start_tags(profile).get(occurrence, ""), field.subfields
    *others, (last_code, counter) = field.subfields
    if last_code == COUNTER[-1] and (tag := profile.pica3_tags.get(bare + COUNTER + counter)):
        return tag, others
    key = bare if bare[0] == COPY_LEVEL or not occurrence.strip("0") else field.tag
    tag = profile.pica3_tags.get(key, key)
    return "" if tag == key else tag, field.subfields
