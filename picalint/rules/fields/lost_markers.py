"""This module finds lost and mistyped markers, where a value has run into the text before it."""

import re
from collections.abc import Iterator

from picalint.formats.pica3.broken_markers import BESIDE_DOLLAR, checkable_dollars, lost_dollars
from picalint.profiles.definitions import FieldDefinition, SubfieldDefinition
from picalint.records.field import Field, Subfield
from picalint.records.spans import Span
from picalint.records.terms import codes_for
from picalint.records.values import value_test

Rewritings = Iterator[tuple[Span, str]]
"""Each rewriting is the span of what was typed, and the text that was probably meant."""

_COLON = re.compile(r" *:(?!//) *")
_LONGEST_CODE = 8


def lost_markers(field: Field, definition: FieldDefinition) -> Rewritings:
    for subfield in field.subfields:
        if own := subfield.definition:
            if own.term_for:
                yield from _code_in_term(field, subfield, definition.subfields[own.term_for])
            elif own.role == "place":
                yield from _publisher_in_place(field, subfield, definition.roles["publisher"])
            if not field.format.is_plus and not _is_formal_and_sound(subfield):
                yield from _lost_dollar(field, subfield.value_span, definition)
    if field.expansion and not field.format.is_plus:
        yield from _term_in_expansion(field, field.expansion, definition)
        yield from _lost_dollar(field, field.expansion, definition)
    if field.subfields and not field.format.is_plus:
        yield from _code_for_language(field, field.subfields[0], definition)


def _is_formal_and_sound(subfield: Subfield) -> bool:
    """Return whether the value passes its subfield's test. A sound URL may hold any characters."""
    test = value_test(subfield.definition) if subfield.definition else None
    return bool(test and test(subfield.value))


def _code_in_term(field: Field, term: Subfield, coded: SubfieldDefinition) -> Rewritings:
    """Find a code that ran into its term, as in `Verfasser4aut` or `Verfasser aut`."""
    typed = field.at(term.value_span)
    for cut in range(max(1, len(typed) - _LONGEST_CODE + 1), len(typed)):
        for code in codes_for(typed[:cut], coded.codes):
            gap = typed[cut:].removesuffix(code)
            if typed.endswith(code) and len(gap) <= 3 and (gap or len(code) > 1):
                span = Span(term.value_span.start + cut, term.value_span.end)
                yield span, field.format.write(coded, code)


def _publisher_in_place(field: Field, place: Subfield, publisher: SubfieldDefinition) -> Rewritings:
    """Find a publisher in the place, as in `Kiel: Verlag` or another catalogue's ` : `."""
    colon = _COLON.search(field.text, *place.value_span)
    if colon and not field.subfield("publisher") and "[" not in place.value:
        if place.value_span.start < colon.start() and colon.end() < place.span.end:
            yield Span(*colon.span()), field.format.write(publisher, "")


def _lost_dollar(field: Field, text: Span, definition: FieldDefinition) -> Rewritings:
    """Find a code and its sound value at the end of a text, as in `Kiel4uvp` or `Kiel§4uvp`."""
    if not (pattern := lost_dollars(definition)):
        return
    for match in pattern.finditer(field.text, max(text.start, text.end - 80), text.end):
        own = checkable_dollars(definition)[match[0][-1]]
        value = field.text[match.end() : text.end]
        is_sure = match[0][0] in BESIDE_DOLLAR or own.codes or not value.isdigit()
        if is_sure and _takes(field, own, value):
            yield Span(match.start(), text.end), field.format.write(own, value)


def _takes(field: Field, own: SubfieldDefinition, value: str) -> bool:
    is_free = own.repeats or all(it.code != own.code for it in field.subfields)
    return is_free and bool((test := value_test(own)) and test(value))


def _code_for_language(field: Field, first: Subfield, definition: FieldDefinition) -> Rewritings:
    """Find `1505 rda` and `1505 erda`, in a field whose unmarked value is a language."""
    if first.role == "language" and first.span == first.value_span:
        if not _is_formal_and_sound(first):
            for code, own in checkable_dollars(definition).items():
                for value in (first.value, first.value.removeprefix(code)):
                    if own.role != first.role and _takes(field, own, value):
                        yield first.span, field.format.write(own, value)


def _term_in_expansion(field: Field, shown: Span, definition: FieldDefinition) -> Rewritings:
    """Find a relator's term whose wrong marker made it the end of the link's expansion."""
    after = next((it for it in field.subfields if it.span.start >= shown.end), None)
    for own in definition.subfields.values():
        if own.term_for and after and after.code == own.term_for and after.definition:
            mistyped = re.compile(rf"(?:\$\w?|[§&%]?{own.code}|(?<=[\w\]!*]))(?=([A-Z][^$]*)$)")
            for match in mistyped.finditer(field.text, max(shown.start, shown.end - 80), shown.end):
                if after.value in codes_for(match[1], after.definition.codes):
                    yield Span(match.start(), shown.end), field.format.write(own, match[1])
