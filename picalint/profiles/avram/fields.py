"""This module turns a schema's fields into field definitions.

A field's *twin* is the catalogue's own field with the same tags. It supplies what Avram can't say,
such as roles and further markers. The catalogue is *known* if its table describes the records, and
doesn't just resemble them.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from picalint.messages import Text
from picalint.profiles.avram.schema import SCRIPT_CODES, Schema, SchemaField
from picalint.profiles.avram.subfields import (
    GENERAL_ROLES,
    is_restricted,
    name_of,
    role_of,
    subfields_of,
)
from picalint.profiles.definitions import FieldDefinition, SubfieldDefinition

_COPY_START = "208@"


class TableRow(NamedTuple):
    """A row is one tag of a field table. The tags of a range share their definition."""

    tag: str
    plus_tag: str
    definition: FieldDefinition


def rows_of(catalogue: list[TableRow], schema: Schema, is_known: bool) -> list[TableRow]:
    """Return the schema's fields, and those of the catalogue that it leaves to the catalogue."""
    by_plus_tag = {row.plus_tag: row for row in reversed(catalogue)}
    claimed = {tag for field in schema.fields for tag, _ in field.tags}
    found: dict[str, TableRow] = {}
    for field in schema.fields:
        for row in _rows_of_field(field, by_plus_tag, claimed, is_known):
            tag = row.plus_tag if row.tag in found else row.tag
            found.setdefault(tag, row._replace(tag=tag))
    # A library's local fields have tags among the title's, where the schema alone decides.
    keeps_copies = is_known and not schema.has_holdings
    defined = {row.plus_tag: row.definition for row in found.values()}
    for row in catalogue:
        if row.plus_tag == _COPY_START:
            # A schema names one PICA3 tag or range for this field, and each copy has its own.
            own = defined.get(_COPY_START)
            if own and (own.has_own_subfields or own.restricted or own.required):
                row = row._replace(definition=own)
            found[row.tag] = row
        elif row.definition.system or (keeps_copies and row.plus_tag.startswith("2")):
            found.setdefault(row.tag, row)
    return _with_all_relationships_or_none(list(found.values()), catalogue)


def _rows_of_field(
    field: SchemaField, by_plus_tag: dict[str, TableRow], claimed: set[str], is_known: bool
) -> Iterator[TableRow]:
    tags = [(tag, _as_in_catalogue(plus_tag, by_plus_tag)) for tag, plus_tag in field.tags]
    first_tag, first_plus_tag = tags[0]
    twin = by_plus_tag.get(first_plus_tag)
    if twin and first_plus_tag != _COPY_START:
        has_other_tag = first_tag != twin.tag if first_tag else twin.tag in claimed
        twin = None if has_other_tag else twin
    definition = _definition(field._replace(tags=tags), twin, is_known)
    # K10plus calls ranges of PICA3 tags unrepeatable and means each tag, as its records show.
    counts_each_tag = is_known and twin and first_tag and not (field.repeats or field.required)
    for tag, plus_tag in tags:
        if not tag and twin and plus_tag in by_plus_tag:
            tag = by_plus_tag[plus_tag].tag
        yield TableRow(
            tag or plus_tag, plus_tag, replace(definition) if counts_each_tag else definition
        )


def _as_in_catalogue(plus_tag: str, by_plus_tag: dict[str, TableRow]) -> str:
    """K10plus writes the counter `$x00` as `$x0` in some places of its schema."""
    padded = plus_tag.replace("$x", "$x0")
    return padded if padded in by_plus_tag else plus_tag


def _with_all_relationships_or_none(
    found: list[TableRow], catalogue: list[TableRow]
) -> list[TableRow]:
    """Keep the relationship fields' role only if all have it: their labels name each other."""
    kept = {row.tag for row in found if row.definition.role == "relationship"}
    current = (row for row in catalogue if not row.definition.retired)
    if all(row.tag in kept for row in current if row.definition.role == "relationship"):
        return found
    return [
        row._replace(definition=_without_roles(row.definition)) if row.tag in kept else row
        for row in found
    ]


def _without_roles(definition: FieldDefinition) -> FieldDefinition:
    subfields = {
        code: it if it.role in GENERAL_ROLES - {"title"} else it._replace(role="", term_for="")
        for code, it in definition.subfields.items()
    }
    return replace(definition, role="", read_subfields=subfields.copy)


def _definition(field: SchemaField, twin_row: TableRow | None, is_known: bool) -> FieldDefinition:
    tag, plus_tag = field.tags[0]
    twin = twin_row.definition if twin_row else None
    known_twin = twin if is_known else None
    is_holdings = not plus_tag.startswith("0")
    is_system = bool(twin and twin.system)
    # K10plus has `"subfields": {}` for some such fields whose subfields it doesn't document.
    if not field.subfields and twin and (is_holdings or is_system):
        field = field._replace(subfields=None)
    given = field.subfields or {}
    twin_subfields = known_twin.subfields if known_twin else {}
    definition = FieldDefinition(
        tag=tag or (twin_row.tag if twin_row else plus_tag),
        plus_tag=plus_tag,
        name=name_of(field.label, twin.name if twin else None, Text(plus_tag, plus_tag)),
        read_subfields=partial(subfields_of, field, twin, is_known),
        role=role_of(twin, is_known),
        repeats=field.repeats,
        script=given.keys() >= SCRIPT_CODES or bool(twin and twin.script),
        system=is_system,
        retired=field.deprecated or bool(known_twin and known_twin.retired),
        holdings=is_holdings,
        forms=known_twin.forms if known_twin else "",
        required=field.required,
        deprecated=field.deprecated,
        restricted=any(is_restricted(it, twin_subfields.get(it.code)) for it in given.values()),
    )
    if field.subfields is not None:
        is_own = not known_twin or _structure(definition.subfields) != _structure(twin_subfields)
        definition = replace(definition, has_own_subfields=is_own)
    if known_twin and not _has_all_roles(definition, known_twin):
        return _without_roles(definition)
    return definition


def _structure(subfields: dict[str, SubfieldDefinition]) -> dict[str, tuple[object, ...]]:
    return {
        code: (it.repeats, it.required, it.deprecated, it.order) for code, it in subfields.items()
    }


def _has_all_roles(definition: FieldDefinition, twin: FieldDefinition) -> bool:
    """Tell whether all subfields are there that the rules for the field's role rely on."""
    own = definition.subfields
    return all(
        code in own and own[code].role == it.role and own[code].term_for == it.term_for
        for code, it in twin.subfields.items()
        if it.role or it.term_for
    )
