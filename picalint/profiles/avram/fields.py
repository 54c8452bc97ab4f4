"""A schema's fields as definitions. What Avram can't say is taken from the catalogue's twin."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from picalint.messages import Text
from picalint.profiles.avram.schema import Schema, SchemaField, SchemaSubfield
from picalint.profiles.definitions import (
    LINK_MARKER,
    UNMARKED,
    FieldDefinition,
    Marker,
    SubfieldDefinition,
)

_SCRIPT_CODES = {"T", "U"}
_EXPANSION_CODE = "8"
_COPY_START = "208@"
# These mean the same in every catalogue.
_GENERAL_ROLES = {"idn", "type", "title", "link", "isbn", "issn", "created", "changed"}
# A rule judges the values with these roles, unless the schema does.
_JUDGED_ROLES = {"language", "country", "first-year", "last-year"}


class Row(NamedTuple):
    tag: str
    plus_tag: str
    definition: FieldDefinition


def rows_of(
    table: Iterable[tuple[str, str, FieldDefinition]], schema: Schema, is_known: bool
) -> list[Row]:
    """The schema's fields, and the catalogue's system fields and starts of copies besides.

    `is_known` says that the catalogue's rows describe the records, and not just resemble them.
    """
    rows = list(map(Row._make, table))
    by_plus_tag = {it.plus_tag: it for it in reversed(rows)}
    claimed = {tag for field in schema.fields for tag, _ in field.tags}
    found: dict[str, Row] = {}
    for field in schema.fields:
        first, plus_tag = field.tags[0]
        twin = by_plus_tag.get(plus_tag)
        if twin and (first != twin.tag if first else twin.tag in claimed):
            twin = None
        definition = _definition(field, twin.definition if twin else None, is_known)
        for tag, plus_tag in field.tags:
            if not tag and twin and plus_tag in by_plus_tag:
                tag = by_plus_tag[plus_tag].tag
            tag = tag if tag and tag not in found else plus_tag
            found.setdefault(tag, Row(tag, plus_tag, definition))
    for row in rows:
        if row.definition.system or row.plus_tag == _COPY_START:
            found.setdefault(row.tag, row)
    return _with_all_relationships_or_none(list(found.values()), rows)


def _with_all_relationships_or_none(found: list[Row], rows: list[Row]) -> list[Row]:
    """Their labels refer to each other."""
    kept = {it.tag for it in found if it.definition.role == "relationship"}
    current = (it for it in rows if not it.definition.retired)
    if all(it.tag in kept for it in current if it.definition.role == "relationship"):
        return found
    return [
        it._replace(definition=_without_roles(it.definition)) if it.tag in kept else it
        for it in found
    ]


def _without_roles(definition: FieldDefinition) -> FieldDefinition:
    subfields = {
        code: it if it.role in _GENERAL_ROLES - {"title"} else it._replace(role="", term_for="")
        for code, it in definition.subfields.items()
    }
    return replace(definition, role="", read_subfields=subfields.copy)


def _definition(
    field: SchemaField, twin: FieldDefinition | None, is_known: bool
) -> FieldDefinition:
    tag, plus_tag = field.tags[0]
    role = twin.role if twin and (is_known or twin.role in _GENERAL_ROLES) else ""
    definition = FieldDefinition(
        tag or (twin.tag if twin else plus_tag),
        plus_tag,
        _name(field.label, twin.name if twin else None, plus_tag),
        partial(_subfields, field, twin, is_known),
        role,
        repeats=field.repeats,
        script=field.subfields.keys() >= _SCRIPT_CODES or bool(twin and twin.script),
        system=bool(twin and twin.system),
        retired=field.deprecated,
        holdings=plus_tag[0] != "0",
        forms=twin.forms if twin and is_known else "",
        required=field.required,
        restricted=any(it.codes or it.shape for it in field.subfields.values()),
    )
    if twin and is_known and not _has_all_roles(definition, twin):
        return _without_roles(definition)
    return definition


def _has_all_roles(definition: FieldDefinition, twin: FieldDefinition) -> bool:
    """A rule for a role relies on all subfields that have a part in it."""
    own = definition.subfields
    return all(
        code in own and own[code].role == it.role and own[code].term_for == it.term_for
        for code, it in twin.subfields.items()
        if it.role or it.term_for
    )


def _name(label: str, known: Text | None, fallback: str) -> Text:
    return Text(label, label) if label else known or Text(fallback, fallback)


def _subfields(
    field: SchemaField, twin: FieldDefinition | None, is_known: bool
) -> dict[str, SubfieldDefinition]:
    known = twin.subfields if twin else {}
    if not field.subfields:
        return known if is_known else {}
    # The script prefix and a link's expansion are read apart from the subfields.
    apart = {*_SCRIPT_CODES, "L"} if field.subfields.keys() >= _SCRIPT_CODES else set()
    if "9" in field.subfields:
        apart.add(_EXPANSION_CODE)
    found = {
        code: _subfield(it, known.get(code), is_known)
        for code, it in field.subfields.items()
        if code in known or code not in apart
    }
    if is_known:
        found = {code: it for code, it in known.items() if it.unlisted and it.role} | found
    return {
        it.code: it if it.term_for in found else it._replace(term_for="")
        for it in _in_order(list(found.values()), field, list(known) if is_known else [])
    }


def _in_order(
    subfields: list[SubfieldDefinition], field: SchemaField, known: list[str]
) -> list[SubfieldDefinition]:
    """The order decides where punctuation is a marker, and JSON often has its keys sorted."""
    numbers = {code: it.order for code, it in field.subfields.items() if it.order is not None}
    if all(it.code in numbers for it in subfields):
        return sorted(subfields, key=lambda it: numbers[it.code])
    if known:
        places = {code: place for place, code in enumerate(known)}
        return sorted(subfields, key=lambda it: places.get(it.code, _rough_place(it) * len(known)))
    is_sorted = list(field.subfields) == sorted(field.subfields)
    return sorted(subfields, key=_rough_place) if is_sorted else subfields


def _rough_place(subfield: SubfieldDefinition) -> int:
    """`|a|` and `…*` stand before the text that has no marker, and all else after it."""
    marker = subfield.markers[0] if subfield.markers else LINK_MARKER
    if marker.after and marker != LINK_MARKER and not marker.before.startswith(" "):
        return -1
    return int(marker != UNMARKED)


def _subfield(
    given: SchemaSubfield, twin: SubfieldDefinition | None, is_known: bool
) -> SubfieldDefinition:
    markers, again = _markers(given, twin, is_known)
    role = twin.role if twin and (is_known or twin.role in _GENERAL_ROLES) else ""
    is_restricted = given.codes or given.shape
    if LINK_MARKER in markers or given.code == "9":
        role, is_restricted = "link", None
    elif is_restricted and role in _JUDGED_ROLES:
        role = ""
    name = _name(given.label, twin.name if twin else None, f"${given.code}")
    plain = SubfieldDefinition(given.code, name, after_link=twin.after_link if twin else True)
    own = (twin if twin and is_known else plain)._replace(
        name=name,
        markers=markers,
        markers_again=again,
        role=role,
        repeats=given.repeats,
        required=given.required,
        unlisted=given.deprecated,
    )
    return own._replace(codes=given.codes, shape=given.shape) if is_restricted else own


def _markers(
    given: SchemaSubfield, twin: SubfieldDefinition | None, is_known: bool
) -> tuple[tuple[Marker, ...], tuple[Marker, ...]]:
    """The first time, and from then on. Avram has one marker where a catalogue may have more."""
    by_code = (Marker(f"${given.code}"),)
    if twin and (given.markers is None or is_known):
        if not given.markers or given.markers[0] in twin.markers + twin.markers_again:
            usual_first = sorted(twin.markers, key=lambda it: (it,) != given.markers)
            return tuple(usual_first), twin.markers_again
        if _signs(given.markers[0]) in map(_signs, twin.markers):
            return twin.markers, twin.markers_again
    if given.markers is None:
        return (LINK_MARKER,) if given.code == "9" else by_code, ()
    return given.markers, by_code if given.repeats and UNMARKED in given.markers else ()


def _signs(marker: Marker) -> str:
    """Published schemas may not show the value's place: `:_` for `...:_`, `#.#` for `#...#`."""
    return (marker.before + marker.after).replace("#.#", "##")
