"""These checks apply what only a project's schema asks: positions, order and deprecation."""

import unicodedata
from collections.abc import Iterator
from itertools import pairwise

from picalint.engine.problems import Problem
from picalint.engine.rule import Basis, Problems, Rule, Severity, by_table
from picalint.messages import Text
from picalint.profiles.definitions import CodeList, FieldDefinition, Position
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.spans import Span
from picalint.records.values import has_shape
from picalint.rules.fields.codes import FLD004
from picalint.rules.fields.markers import FLD003, missing_subfields
from picalint.rules.fields.subfields import (
    FLD001,
    FLD002,
    undefined_subfield,
    unrepeatable_subfield,
)
from picalint.rules.fields.values import FLD006

_MOST_LISTED = 20

_PLACE = Text("position {position} of {name}", "Position {position} von {name}")
_TOO_SHORT = Text(
    "`{typed}` is too short: it lacks {place}", "`{typed}` ist zu kurz: {place} fehlt"
)
_WRONG_SHAPE = Text(
    "`{typed}` has the wrong shape for {place}; expected: {shape}",
    "`{typed}` hat die falsche Form für {place}; erwartet: {shape}",
)
_NO_CODE = Text("`{typed}` is no code for {place}", "`{typed}` ist kein Code für {place}")
_ALLOWED = Text("{message}; allowed: {allowed}", "{message}; erlaubt: {allowed}")


def _has_positions(definition: FieldDefinition) -> bool:
    return definition.restricted and any(it.positions for it in definition.subfields.values())


@FLD006.on_field(where=_has_positions, in_holdings=True)
def malformed_position(field: Field, profile: Profile) -> Problems:
    for subfield in _defined(field):
        assert subfield.definition
        for position in subfield.definition.positions:
            typed, span = _piece(field, subfield, position.start, position.end)
            place = _place(subfield, position)
            if _is_cut_off(typed, position):
                message = _TOO_SHORT.format(typed=subfield.value, place=place)
                yield Problem(field, subfield.value_span, message)
                break
            if position.shape and not has_shape(typed, position.shape):
                shape = position.shape.description
                yield Problem(
                    field, span, _WRONG_SHAPE.format(typed=typed, place=place, shape=shape)
                )


@FLD004.on_field(where=_has_positions, in_holdings=True)
def unknown_code_at_position(field: Field, profile: Profile) -> Problems:
    for subfield in _defined(field):
        for typed, span, listed, place in _coded_pieces(field, subfield):
            if typed not in listed.codes:
                message = _NO_CODE.format(typed=typed, place=place)
                if 0 < len(listed.codes) <= _MOST_LISTED:
                    message = _ALLOWED.format(message=message, allowed=" ".join(listed.codes))
                yield Problem(field, span, message)


def _defined(field: Field) -> list[Subfield]:
    """Return the subfields that have a definition and a value. Other rules report the rest."""
    return [subfield for subfield in field.subfields if subfield.definition and subfield.value]


def _piece(field: Field, subfield: Subfield, start: int, end: int | None) -> tuple[str, Span]:
    """Return some characters of a value, and their span if each is typed as one character."""
    value = unicodedata.normalize("NFC", subfield.value)
    piece, whole = value[start:end], subfield.value_span
    if not piece or field.at(whole) != value:
        return piece, whole
    return piece, Span(whole.start + start, whole.start + start + len(piece))


def _is_cut_off(typed: str, position: Position) -> bool:
    """Tell whether a value ends too early. A position may be missing if it may be empty."""
    if position.end is None or len(typed) == position.end - position.start:
        return False
    if typed or position.codes or position.flags:
        return True
    return position.shape is not None and not has_shape("", position.shape)


def _place(subfield: Subfield, position: Position) -> Text:
    assert subfield.definition
    name = subfield.definition.name
    return _PLACE.format(position=position.name, name=name) if position.name else name


def _coded_pieces(field: Field, subfield: Subfield) -> Iterator[tuple[str, Span, CodeList, Text]]:
    """Yield each position and each flag that takes a code, with its span, list and name."""
    assert subfield.definition
    for position in subfield.definition.positions:
        typed, span = _piece(field, subfield, position.start, position.end)
        if _is_cut_off(typed, position):
            return
        place = _place(subfield, position)
        if position.codes:
            yield typed, span, position.codes, place
        if position.flags:
            width = len(next(iter(position.flags.codes), " "))
            for start in range(position.start, position.start + len(typed), width):
                yield *_piece(field, subfield, start, start + width), position.flags, place


def _is_beyond_the_table_rules(definition: FieldDefinition) -> bool:
    """Choose the fields that the usual checks skip, such as notes, if a schema has its own say."""
    return definition.has_own_subfields and not by_table(definition)


@FLD001.on_field(where=_is_beyond_the_table_rules, in_holdings=True)
def undefined_in_special_field(field: Field, profile: Profile) -> Problems:
    return undefined_subfield(field, profile) if _is_read_for_sure(field) else ()


@FLD002.on_field(where=_is_beyond_the_table_rules, in_holdings=True)
def unrepeatable_in_special_field(field: Field, profile: Profile) -> Problems:
    return unrepeatable_subfield(field, profile) if _is_read_for_sure(field) else ()


@FLD003.on_field(where=_is_beyond_the_table_rules, in_holdings=True)
def missing_in_special_field(field: Field, profile: Profile) -> Problems:
    assert field.definition
    return missing_subfields(field, field.definition)


def _is_read_for_sure(field: Field) -> bool:
    """A note in PICA3 may quote any marker, and relationships have rules of their own for this."""
    return field.format.is_plus and field.role != "relationship"


_EXAMPLE_CONFIG = 'schema = "house.json"'

FLD009 = Rule(
    "FLD009",
    "deprecated-subfield",
    Severity.WARNING,
    summary=Text(
        "The project's schema marks a subfield or code as deprecated.",
        "Das Schema des Projekts kennzeichnet ein Unterfeld oder einen Code als veraltet.",
    ),
    reason=Text(
        "The schema still lists it so that old records can be read, but it is no longer to be"
        " used. A whole field that is deprecated is REC006.",
        "Das Schema führt es noch, damit alte Datensätze lesbar bleiben; verwendet wird es nicht"
        " mehr. Ist ein ganzes Feld veraltet, meldet das REC006.",
    ),
    config=_EXAMPLE_CONFIG,
    schema='{"fields": {"002@": {}, "099X": {"subfields": {"a": {}, "b": {"deprecated": true}}}}}',
    wrong="002@ $0Aa\n099X $bMagazin",
    right="002@ $0Aa\n099X $aMagazin",
    basis=Basis.STANDARD,
)


def _has_deprecated(definition: FieldDefinition) -> bool:
    if not (definition.restricted or definition.has_own_subfields):
        return False
    return any(it.deprecated or it.codes or it.positions for it in definition.subfields.values())


@FLD009.on_field(where=_has_deprecated, in_holdings=True)
def deprecated_subfield(field: Field, profile: Profile) -> Problems:
    for subfield in _defined(field):
        definition = subfield.definition
        assert definition
        if definition.deprecated:
            message = Text(
                "{name} is no longer used in field {tag}",
                "{name} wird in Feld {tag} nicht mehr verwendet",
            )
            yield Problem(field, subfield.span, message.format(name=definition.name, tag=field.tag))
            continue
        coded = list(_coded_pieces(field, subfield))
        if definition.codes:
            coded.append((subfield.value, subfield.value_span, definition.codes, definition.name))
        for typed, span, listed, place in coded:
            if typed in listed.codes and listed.codes[typed].deprecated:
                message = Text(
                    "The code `{typed}` is no longer used for {place}",
                    "Der Code `{typed}` wird für {place} nicht mehr verwendet",
                )
                yield Problem(field, span, message.format(typed=typed, place=place))


FLD010 = Rule(
    "FLD010",
    "subfield-order",
    Severity.WARNING,
    summary=Text(
        "Subfields don't stand in the order that the project's schema gives.",
        "Unterfelder stehen nicht in der Reihenfolge, die das Schema des Projekts angibt.",
    ),
    reason=Text(
        "A schema may number subfields with `order`. This is checked in PICA+, and not where a"
        " subfield repeats, since whole groups of subfields may.",
        "Ein Schema kann Unterfelder mit `order` nummerieren. Geprüft wird das in PICA+, und nicht"
        " dort, wo sich ein Unterfeld wiederholt, denn das können auch ganze Gruppen tun.",
    ),
    config=_EXAMPLE_CONFIG,
    schema='{"fields": {"002@": {},\n'
    '  "099X": {"subfields": {"a": {"order": 1}, "b": {"order": 2}}}}}',
    wrong="002@ $0Aa\n099X $bRegal 4$aMagazin",
    right="002@ $0Aa\n099X $aMagazin$bRegal 4",
    basis=Basis.STANDARD,
)


def _has_order(definition: FieldDefinition) -> bool:
    if not definition.has_own_subfields:
        return False
    return any(it.order is not None for it in definition.subfields.values())


@FLD010.on_field(where=_has_order, in_holdings=True)
def subfield_order(field: Field, profile: Profile) -> Problems:
    codes = [subfield.code for subfield in field.subfields]
    if not field.format.is_plus or len(set(codes)) < len(codes):
        return
    numbered = [
        (subfield.definition.order, subfield)
        for subfield in field.subfields
        if subfield.definition and subfield.definition.order is not None
    ]
    for (number_before, before), (number, subfield) in pairwise(numbered):
        if number < number_before:
            message = Text(
                "`${code}` belongs before `${other}` in field {tag}",
                "`${code}` gehört in Feld {tag} vor `${other}`",
            ).format(code=subfield.code, other=before.code, tag=field.tag)
            yield Problem(field, subfield.span, message)
            return
