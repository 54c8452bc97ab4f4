"""This module offers the markers that a field still takes."""

from collections.abc import Iterator

from lsprotocol.types import CompletionItemKind as Kind

from picalint.messages import Text
from picalint.profiles.definitions import UNMARKED, Marker, SubfieldDefinition
from picalint.records.field import Field
from picalint.records.spans import Span
from picalint_lsp.completion import targets, values
from picalint_lsp.completion.offers import Offer, TypedLine
from picalint_lsp.features.descriptions import meaning_of
from picalint_lsp.features.house_rules import house_codes

_SCRIPT_PREFIX = Text("Field of a script group", "Feld einer Schriftgruppe")


def after_sign(place: TypedLine) -> list[Offer] | None:
    """Offer markers after a `$`. Those that are punctuation, such as ` : `, replace it."""
    sign, before = place.format.sign, place.before
    signs = len(before) - len(before.rstrip(sign))
    if not (signs % 2 if sign == "$" else signs):
        return None
    # The code that follows the cursor, if one does, is replaced.
    has_code = (
        any(
            it.definition and place.read(place.raw).raw_span(it.span).start == place.offset - 1
            for it in place.read(place.raw).subfields
        )
        and place.after[:1].isalnum()
    )
    span = Span(place.offset - 1, place.offset + has_code)
    so_far = place.read(before[:-1])
    if so_far.prefix and not so_far.prefix.closing:
        return []
    offers = [
        offer
        for it, marker in _still_due(place, span)
        for offer in _offers(place, it, marker, span, sign + it.code)
    ]
    if so_far.definition and so_far.definition.script and not so_far.content:
        name = _SCRIPT_PREFIX.get(place.lang)
        offers.append(
            Offer(f"{sign}T", f"{sign}T01{sign}U", span, Kind.Property, name, leads_on=True)
        )
    return offers


def without_sign(place: TypedLine) -> list[Offer] | None:
    """Offer a field's first marker, or the rest of one such as `/1` or `=u `."""
    if place.after.strip():
        return None
    last = place.before[-1]
    if not last.isalnum() and last not in (" ", place.format.sign):
        span = Span(place.offset - 1, place.offset)
        return [
            offer
            for it, marker in _still_due(place, span)
            if marker.before[0] == last
            for offer in _offers(place, it, marker, span)
            if offer.text != last
        ] or None
    typed = place.before[place.field.raw_span(place.field.span).start :]
    listed = [it for it in _definitions(place.field) if not it.unlisted]
    if not place.format.is_plus and any(not it.markers[0].before for it in listed if it.markers):
        return None
    if (
        not listed
        or (place.subfield and place.typed_in(place.subfield) != typed)
        or (not (typed or " ").strip(" ").replace("-", "").isalnum() and typed)
    ):
        return None
    span = Span(place.offset - len(typed), place.offset)
    marker = _marker(place, listed[0], is_again=False)
    offers = (
        []
        if typed
        else [it for due in _still_due(place, span) for it in _offers(place, *due, span)]
    )
    if listed[0].role == "link":
        first = targets.listed_targets(place, listed[0], typed, span)
    else:
        first = [] if marker.after else values.of_subfield(place, listed[0], typed, span)
    return [it.starting_at(span.start, "", marker.before) for it in first] + offers


def _definitions(field: Field) -> list[SubfieldDefinition]:
    return list(field.definition.subfields.values()) if field.definition else []


def _still_due(place: TypedLine, span: Span) -> Iterator[tuple[SubfieldDefinition, Marker]]:
    """Yield the subfields that may come next: none twice, out of order or wrong beside a link."""
    so_far = place.read(place.raw[: span.start])
    rest = place.raw[span.end :]
    others = place.read(place.raw[: span.start] + rest[len(rest) - len(rest.lstrip()) :])
    definitions, used = _definitions(so_far), {it.code for it in others.subfields}
    earlier = [it.definition for it in so_far.subfields if it.definition]
    first = max(map(definitions.index, earlier), default=0)
    is_relationship = so_far.role == "relationship"
    has_text = any(it.role not in targets.BEFORE_A_LINK for it in earlier)
    for definition in definitions[first:] + definitions[:first]:
        marker = _marker(place, definition, definition.code in used)
        is_in_order = definitions.index(definition) >= first
        if (
            definition.unlisted
            or not marker.before
            or (definition.code in used and not definition.repeats)
        ):
            continue
        if so_far.subfield("link"):
            fits = definition.after_link
        elif is_relationship and others.subfield("link"):
            fits = definition.role in ("direction", "label", "note")
        elif definition.role == "link":
            fits = place.format.is_plus and not has_text
        elif place.format.is_plus or marker.is_dollar:
            fits = is_in_order or not is_relationship
        else:
            fits = is_in_order and not is_relationship and bool(earlier or marker.before[0] != " ")
        if fits:
            yield definition, marker


def _marker(place: TypedLine, definition: SubfieldDefinition, is_again: bool) -> Marker:
    if place.format.is_plus:
        return Marker(place.format.sign + definition.code)
    markers = (is_again and definition.markers_again) or definition.markers
    return markers[0] if markers else UNMARKED


def _offers(
    place: TypedLine,
    definition: SubfieldDefinition,
    marker: Marker,
    span: Span,
    filter_text: str = "",
) -> list[Offer]:
    """Return the offers of a marker.

    Its closing mark comes with a code or from the keyboard, so that no stray one is left.
    """
    if marker.before[0] == " ":
        span = Span(len(place.raw[: span.start].rstrip(" ")), span.end)
        filter_text = place.raw[span.start : place.offset - 1] + filter_text
    opening, name = marker.before, definition.name.get(place.lang)
    listed = house_codes(place.request, place.line, place.field, definition.code)
    if listed is None and definition.codes:
        listed = [code for code in definition.codes.codes.values() if not code.deprecated]
    if marker.after and listed:
        texts = {opening + place.format.escape(it.code) + marker.after: it for it in listed}
        meanings = {text: meaning_of(it, place.lang) or name for text, it in texts.items()}
        return [
            Offer(text, text, span, Kind.EnumMember, meaning, name, filter_text)
            for text, meaning in meanings.items()
        ]
    label = opening + (f"…{marker.after}" if marker.after else "")
    return [
        Offer(label, opening, span, Kind.Property, name, filter_text=filter_text, leads_on=True)
    ]
