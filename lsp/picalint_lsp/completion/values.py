"""This module offers codes, terms with their code, record types by position, and scripts."""

import re

from lsprotocol.types import CompletionItemKind as Kind

from picalint.profiles import codes
from picalint.profiles.definitions import Code, SubfieldDefinition
from picalint.profiles.type_positions import type_positions
from picalint.records.spans import Span
from picalint_lsp.completion.code_search import folded, matching, other_names, usual_first
from picalint_lsp.completion.offers import Offer, TypedLine
from picalint_lsp.features.descriptions import codes_of, meaning_of
from picalint_lsp.features.house_rules import house_codes

_FIRST_SCRIPTS = ("Latn", "Cyrl", "Grek", "Arab", "Hebr", "Hans", "Hant", "Jpan", "Kore")


def scripts(place: TypedLine) -> list[Offer] | None:
    match = re.match(r"\S+ (?:[$ƒ]T[0-9]{0,2})?[$ƒ]U([A-Za-z]{0,4})", place.raw)
    if not match or not match.start(1) <= place.offset <= match.end() or not place.field.prefix:
        return None
    is_closed = place.raw.startswith(("%%", place.format.sign), match.end())
    span = Span(match.start(1), match.end() if is_closed else place.offset)
    closing = "" if is_closed or place.format.is_plus else "%%"
    known = codes.scripts()
    order = dict.fromkeys([*_FIRST_SCRIPTS, *known])
    return [Offer(code, code + closing, span, Kind.EnumMember, known[code].name) for code in order]


def values(place: TypedLine) -> list[Offer] | None:
    subfield = place.subfield
    if not subfield or not subfield.definition:
        return None
    span = place.span_of(subfield.value_span)
    return of_subfield(place, subfield.definition, place.typed_in(subfield), span)


def of_subfield(
    place: TypedLine, definition: SubfieldDefinition, typed: str, span: Span
) -> list[Offer]:
    """Offer the values of a subfield, which are none for free text."""
    if definition.role == "record-type":
        return _record_types(place, typed, span)
    if definition.term_for and place.field.definition:
        return _terms(place, place.field.definition.subfields[definition.term_for], typed, span)
    found = matching(_codes(place, definition), typed, other_names=other_names(definition.role))
    terms = [
        it.value
        for it in place.field.subfields
        if it.definition and it.definition.term_for == definition.code and place.is_earlier(it)
    ]
    if terms and not typed:
        found.sort(key=lambda code: terms[-1] not in code.terms)
    return [
        Offer(
            it.code,
            place.format.escape(it.code),
            span,
            Kind.EnumMember,
            meaning_of(it, place.lang),
            filter_text=_filter(typed, it.code, it),
        )
        for it in found
    ]


def _codes(place: TypedLine, definition: SubfieldDefinition) -> list[Code]:
    own = codes_of(definition, place.profile)
    listed = house_codes(place.request, place.line, place.field, definition.code)
    if listed is not None:
        return [it if it.english else own.get(it.code, it) for it in listed]
    known = [code for code in own.values() if not code.deprecated]
    return usual_first(known, place.profile.name, place.field.pica3_tag)


def _filter(typed: str, label: str, code: Code) -> str:
    """Return a filter text that starts with what is typed, so the client keeps every match."""
    return " ".join(filter(None, (typed, label, *code.terms[:1], code.english)))


def _terms(place: TypedLine, coded: SubfieldDefinition, typed: str, span: Span) -> list[Offer]:
    """Offer terms with their codes. A code that already follows the term is replaced too."""
    for subfield in place.field.subfields:
        if subfield.definition is coded and place.span_of(subfield.span).start == span.end:
            span = Span(span.start, place.span_of(subfield.span).end)
    found = matching((it for it in _codes(place, coded) if it.terms), typed, 1)
    found.sort(
        key=lambda it: (typed not in it.terms, not folded(it.terms[0]).startswith(folded(typed)))
    )
    offers = []
    for code in found:
        term = typed if typed in code.terms else code.terms[0]
        text = place.format.escape(term) + place.format.write(coded, code.code)
        meaning = code.english if place.lang == "en" else ""
        offers.append(
            Offer(
                text, text, span, Kind.EnumMember, meaning, filter_text=_filter(typed, term, code)
            )
        )
    return offers


def _record_types(place: TypedLine, typed: str, span: Span) -> list[Offer]:
    """Offer the characters of the type's next position, replacing one that stands there."""
    positions = [it for it in type_positions(place.profile.name) if not it.is_optional]
    if len(typed) >= len(positions):
        return []
    position, is_last = positions[len(typed)], place.offset == span.end
    return [
        Offer(
            typed + character,
            typed + character,
            Span(span.start, place.offset + (not is_last)),
            Kind.EnumMember,
            meaning.get(place.lang),
            f"Position {len(typed) + 1}: {position.name.get(place.lang)}",
            filter_text=f"{typed} {meaning.get(place.lang)}" if typed else character,
            leads_on=is_last,
        )
        for character, meaning in position.meanings.items()
    ]
