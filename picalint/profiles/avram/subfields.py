"""This module turns a schema's subfields into subfield definitions. `fields.py` explains twins."""

from dataclasses import replace

from picalint.messages import Text
from picalint.profiles.avram.export import pattern_of
from picalint.profiles.avram.schema import SchemaField, SchemaSubfield, codes_read_apart
from picalint.profiles.avram.values import ComposedCodes
from picalint.profiles.definitions import (
    LINK_MARKER,
    UNMARKED,
    Code,
    CodeList,
    FieldDefinition,
    Marker,
    Position,
    Shape,
    SubfieldDefinition,
)

GENERAL_ROLES = {"idn", "type", "title", "link", "isbn", "issn", "created", "changed"}
"""These roles mean the same in every catalogue."""
# A rule judges the values with these roles, unless the schema does.
_JUDGED_ROLES = {"language", "country", "first-year", "last-year"}


def subfields_of(
    field: SchemaField, twin: FieldDefinition | None, is_known: bool
) -> dict[str, SubfieldDefinition]:
    """Return the subfields by code, in the order in which PICA3 has them."""
    known = twin.subfields if twin else {}
    if field.subfields is None:
        return known if is_known else {}
    apart = codes_read_apart(set(field.subfields))
    found = {
        code: _subfield(given, known.get(code), is_known)
        for code, given in field.subfields.items()
        if (code in known or code not in apart)
    }
    if "$x" in field.tags[0][1]:
        # The `$x` that tells 7100 from 7101 is a part of the tag, whatever the schema says of it.
        found.pop("x", None)
        found |= {"x": known["x"]} if found and "x" in known else {}
    if twin and is_known and found:
        # Published schemas leave out what no cataloguer types.
        untyped = (it for it in known.values() if twin.system or (it.unlisted and it.role))
        found = {it.code: it for it in untyped} | found
    is_sorted = list(field.subfields) == sorted(field.subfields)
    return {
        it.code: it if it.term_for in found else it._replace(term_for="")
        for it in _in_order(list(found.values()), list(known) if is_known else [], is_sorted)
    }


def name_of(label: str, known: Text | None, fallback: Text) -> Text:
    """Return the schema's label, or the twin's name in both languages if it is one of those."""
    if known and label in ("", *known):
        return known
    return Text(label, label) if label else fallback


def role_of(twin: FieldDefinition | SubfieldDefinition | None, is_known: bool) -> str:
    return twin.role if twin and (is_known or twin.role in GENERAL_ROLES) else ""


def is_restricted(given: SchemaSubfield, twin: SubfieldDefinition | None) -> bool:
    """Tell whether the schema asks something of the values that the twin doesn't ask alike."""
    codes, shape = _codes(given, twin), _shape(given, twin)
    has_own_codes = codes is not None and not (twin and codes is twin.codes)
    has_own_shape = shape is not None and not (twin and shape is twin.shape)
    return has_own_codes or has_own_shape or bool(given.positions)


def _in_order(
    subfields: list[SubfieldDefinition], known: list[str], is_sorted: bool
) -> list[SubfieldDefinition]:
    """Sort the subfields, since their order decides where punctuation is a marker."""
    if all(it.order is not None for it in subfields):
        return sorted(subfields, key=lambda it: it.order or 0)
    if known:
        places = {code: place for place, code in enumerate(known)}
        return sorted(subfields, key=lambda it: places.get(it.code, _rough_place(it) * len(known)))
    # JSON often has its keys sorted, and then their order means nothing.
    return sorted(subfields, key=_rough_place) if is_sorted else subfields


def _rough_place(subfield: SubfieldDefinition) -> int:
    """Put `|a|` and `…*` before the text that has no marker, and all else after it."""
    marker = subfield.markers[0] if subfield.markers else LINK_MARKER
    if marker.after and marker != LINK_MARKER and not marker.before.startswith(" "):
        return -1
    return int(marker != UNMARKED)


def _subfield(
    given: SchemaSubfield, twin: SubfieldDefinition | None, is_known: bool
) -> SubfieldDefinition:
    markers, markers_again = _markers(given, twin, is_known)
    known_twin = twin if is_known else None
    fallback = Text(f"${given.code}", f"${given.code}")
    name = name_of(given.label, twin.name if twin else None, fallback)
    plain = SubfieldDefinition(given.code, name, after_link=twin.after_link if twin else True)
    own = (known_twin or plain)._replace(
        name=name,
        markers=markers,
        markers_again=markers_again,
        role=role_of(twin, is_known),
        repeats=given.repeats,
        required=given.required,
        unlisted=given.deprecated or bool(known_twin and known_twin.unlisted),
        deprecated=given.deprecated,
        order=given.order,
        positions=given.positions,
    )
    if LINK_MARKER in markers or (given.code == "9" and not known_twin):
        own = own._replace(role="link")
    if not is_restricted(given, known_twin):
        return own
    codes, shape = _codes(given, known_twin), _shape(given, known_twin)
    if own.role == "link":
        # The usual checks of values never see a link's number, but those of positions do.
        whole = Position(name="", start=0, end=None, codes=codes, flags=None, shape=shape)
        return own._replace(positions=(*own.positions, whole))
    return own._replace(
        codes=codes, shape=shape, role="" if own.role in _JUDGED_ROLES else own.role
    )


def _codes(given: SchemaSubfield, twin: SubfieldDefinition | None) -> CodeList | None:
    """Return the schema's codes with the terms that the twin has for them, or the twin's list."""
    if not (given.codes and twin and twin.codes):
        return given.codes
    known = twin.codes.codes
    codes = {code: _code(it, known.get(code)) for code, it in given.codes.codes.items()}
    if codes == known and not twin.codes.is_open:
        return twin.codes
    return replace(twin.codes, codes=ComposedCodes(codes), is_open=False)


def _code(given: Code, twin: Code | None) -> Code:
    if twin and given.english in ("", twin.english, *twin.terms):
        return twin._replace(deprecated=given.deprecated)
    return given


def _shape(given: SchemaSubfield, twin: SubfieldDefinition | None) -> Shape | None:
    """Return the twin's shape if it has the same pattern, for its wording and its check digit."""
    if given.shape and twin and twin.shape and given.shape.pattern == pattern_of(twin.shape):
        return twin.shape
    return given.shape


def _markers(
    given: SchemaSubfield, twin: SubfieldDefinition | None, is_known: bool
) -> tuple[tuple[Marker, ...], tuple[Marker, ...]]:
    """Return the markers for the first time and for later ones. Avram has only one for both."""
    by_code = (Marker(f"${given.code}"),)
    if twin and (given.markers is None or is_known):
        if not given.markers or given.markers[0] in twin.markers + twin.markers_again:
            usual_first = sorted(twin.markers, key=lambda marker: (marker,) != given.markers)
            return tuple(usual_first), twin.markers_again
        if _signs(given.markers[0]) in map(_signs, twin.markers):
            return twin.markers, twin.markers_again
    if given.markers is None:
        return (LINK_MARKER,) if given.code == "9" else by_code, ()
    return given.markers, by_code if given.repeats and UNMARKED in given.markers else ()


def _signs(marker: Marker) -> str:
    """Leave out the value's place, as published schemas do: `:_` for `...:_`, `#.#` for `#...#`."""
    return (marker.before + marker.after).replace("#.#", "##")
