"""These checks look at the relations of an authority record, and at what goes with its entity."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from picalint.engine.problems import Problem, remove_field
from picalint.engine.rule import Problems, with_role
from picalint.messages import Text
from picalint.profiles.data_files import read_table
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.intact import intact_fields
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.rules.records.gates import is_authority
from picalint.rules.records.names import FLD012
from picalint.rules.records.physical_forms import REC009, mismatch
from picalint.rules.relationships.purpose import REL018, REL019

_ROLES_WITH_CODES = ("relation", "time", "variant-name")
_CODE = "4"
_ANY_RELATION = "rela"
_ONCE_IN_A_LIFE = ("ortg", "orts")


class _Place(NamedTuple):
    """A relation code may stand in these fields and, if any are given, with these entities."""

    tags: list[str]
    entities: str


@cache
def _places_by_code() -> dict[str, _Place]:
    return {
        code: _Place(tags.split(), "".join(entities))
        for codes, tags, *entities in read_table("gnd/code-places.tsv")
        for code in codes.split()
    }


@cache
def _entities_by_start() -> dict[tuple[str, str], str]:
    """Return the entities that a field goes with, by its tag and the first letter of its code."""
    return {(tag, letter): entities for tag, letter, entities in read_table("gnd/entities.tsv")}


@cache
def _codes_not_for_persons() -> list[str]:
    places = _places_by_code().items()
    return [_CODE + code for code, place in places if place.entities and "p" not in place.entities]


def _codes(field: Field) -> list[Subfield]:
    return [subfield for subfield in field.subfields if subfield.code == _CODE]


@FLD012.on_field(where=with_role(*_ROLES_WITH_CODES))
def code_of_another_field(field: Field, profile: Profile) -> Problems:
    for code in _codes(field):
        place = _places_by_code().get(code.value)
        listed = code.definition.codes if code.definition else None
        entry = listed.codes.get(code.value) if listed else None
        if not entry or code.value == _ANY_RELATION:
            continue
        meaning = Text(entry.english or code.value, entry.terms[0] if entry.terms else code.value)
        if place and field.pica3_tag not in place.tags:
            message = Text(
                "`{code}` ({meaning}) belongs in field {tags}, not in {tag}",
                "`{code}` ({meaning}) gehört in Feld {tags}, nicht in {tag}",
            )
            tags = "/".join(field.format.own_tag(tag, profile) for tag in place.tags)
        elif not place and field.role != "relation":
            message = Text(
                "`{code}` ({meaning}) is a relation to another record, and doesn't go in {tag}",
                "`{code}` ({meaning}) bezeichnet eine Beziehung zu einem anderen Datensatz und"
                " gehört nicht in {tag}",
            )
            tags = ""
        else:
            continue
        message = message.format(code=code.value, meaning=meaning, tags=tags, tag=field.tag)
        yield Problem(field, code.value_span, message)


@REC009.on_record(is_authority, of_any_kind=True)
def entity_mismatch(record: Record, profile: Profile) -> Problems:
    """Report only the first, and none where the type is at odds with the preferred name too."""
    entity = record.type[1:2]
    if not profile.is_authority or not entity:
        return
    named = (_entities_by_start().get((tag, "name"), "") for tag in record.lines_by_tag)
    if entity not in "".join(named):
        return
    for field, span, entities in _bound_to_entities(record):
        if entity not in entities:
            yield mismatch(record, field, span, [f"T{letter}" for letter in entities])
            return


def _bound_to_entities(record: Record) -> Iterator[tuple[Field, Span, str]]:
    """Return the fields and codes that go only with some entities, each with those entities."""
    table = _entities_by_start()
    for field in intact_fields(record, "entity"):
        # One fitting code is enough, since a fictitious place is also a subject term.
        known = [
            table.get((field.pica3_tag, subfield.value[0]), "")
            for subfield in field.subfields
            if subfield.definition and (listed := subfield.definition.codes)
            if subfield.value in listed.codes
        ]
        if len(known) == len(field.subfields) and all(known):
            yield field, field.subfields[0].value_span, "".join(dict.fromkeys("".join(known)))
    for (tag, letter), entities in table.items():
        if not letter and tag in record.lines_by_tag and record.type[1] not in entities:
            field = next(record.fields(tag))
            yield field, field.tag_span, entities
    if record.type[1] == "p" and not any(it in record.text for it in _codes_not_for_persons()):
        return
    for field in record.fields_with(*_ROLES_WITH_CODES):
        for code in _codes(field):
            place = _places_by_code().get(code.value)
            if place and place.entities and field.pica3_tag in place.tags:
                yield field, code.value_span, place.entities


@REL018.on_record(is_authority, of_any_kind=True)
def duplicate_relation(record: Record, profile: Profile) -> Problems:
    seen: set[tuple[str, ...]] = set()
    single: set[str] = set()
    for field in intact_fields(record, "relation"):
        key = (field.tag, *(subfield.code + subfield.value for subfield in field.subfields))
        code = field.subfields[-1]
        if key in seen:
            message = Text(
                "The same relation already stands in an earlier {tag}",
                "Dieselbe Beziehung steht schon in einem früheren Feld {tag}",
            )
            repair = remove_field(safe=False)
            yield Problem(field, field.span, message.format(tag=field.tag), repair)
        elif code.code == _CODE and code.value in single:
            message = Text(
                "A person has only one `{code}`: correct the code, or explain it in `$v`",
                "Eine Person hat nur ein `{code}`: den Code berichtigen oder in `$v` erläutern",
            )
            yield Problem(field, code.value_span, message.format(code=code.value))
        seen.add(key)
        if code.value in _ONCE_IN_A_LIFE and field.pica3_tag in _places_by_code()[code.value].tags:
            single.add(code.value)


@REL019.on_record(is_authority, of_any_kind=True)
def relation_to_itself(record: Record, profile: Profile) -> Problems:
    if not profile.is_authority or not record.idn:
        return
    message = Text(
        "`{idn}` is this record's own IDN: link to the other record",
        "`{idn}` ist die eigene IDN: mit dem anderen Datensatz verknüpfen",
    )
    for line in record.lines:
        if line.is_title_field and record.idn in line.text:
            field = record.field(line.index)
            for link in field.with_role("link"):
                if link.value == record.idn:
                    yield Problem(field, link.value_span, message.format(idn=record.idn))
