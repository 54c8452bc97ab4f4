"""This module offers the records that a link may lead to, the likeliest first."""

import re
from collections.abc import Callable

from lsprotocol.types import CompletionItemKind as Kind

from picalint.collection.store import title_words
from picalint.collection.summary import Summary
from picalint.messages import printable
from picalint.profiles.definitions import FieldDefinition, SubfieldDefinition
from picalint.profiles.target_kinds import is_wrong_kind
from picalint.records.field import Field
from picalint.records.identifiers import is_idn
from picalint.records.relationships.notes import carrier_meant
from picalint.records.spans import Span
from picalint_lsp.completion.code_search import matching
from picalint_lsp.completion.offers import Offer, TypedLine
from picalint_lsp.features.descriptions import codes_of, meaning_of, name_of

BEFORE_A_LINK = ("direction", "label", "note", "sort-key", "link")
_MOST_OFFERS = 50

_Row = tuple[str, str, str]
"""A row holds a target's IDN, its name, and what tells it from others."""


def targets(place: TypedLine) -> list[Offer] | None:
    definition = place.field.definition
    link = definition.roles.get("link") if definition else None
    found = (_in_plus if place.format.is_plus else _in_pica3)(place)
    if not definition or not link or not found:
        return None
    head, span = found
    typed = place.before[span.start :]
    rows = _listed(place, link, typed)
    for record in _records(place, definition, head, typed):
        detail = " ".join([record.idn or "", record.record_type, *record.issns[:1]])
        rows.append((record.idn or "", name_of(record, place.lang), printable(detail)))
    return _offers(place, rows, typed, span)


def listed_targets(
    place: TypedLine, link: SubfieldDefinition, typed: str, span: Span
) -> list[Offer]:
    """Offer the targets that the profile itself lists, such as the genre terms."""
    return _offers(place, _listed(place, link, typed), typed, span)


def _listed(place: TypedLine, link: SubfieldDefinition, typed: str) -> list[_Row]:
    found = matching(codes_of(link, place.profile).values(), typed, 1)
    return [(it.code, meaning_of(it, place.lang), it.code) for it in found]


def _offers(place: TypedLine, rows: list[_Row], typed: str, span: Span) -> list[Offer]:
    closing = "" if place.format.is_plus else "!"
    return [
        Offer(
            name,
            idn + closing,
            span,
            Kind.Reference,
            detail,
            filter_text=f"{typed} {name}".lstrip(),
        )
        for idn, name, detail in {row[0]: row for row in rows}.values()
    ]


def _in_pica3(place: TypedLine) -> tuple[Field, Span] | None:
    """Return the field up to an open link, and the span that a new target replaces.

    The result is None outside a link, and in free text, where `!` is no marker.
    """
    before, mark, _ = place.before.rpartition("!")
    head = place.read(before)
    if not mark or before.count("!") % 2 or (head.expansion and head.role == "relationship"):
        return None
    for it in head.subfields:
        is_closed = it.span.end > it.value_span.end
        if it.role not in BEFORE_A_LINK and not is_closed:
            return None
    # The old target goes together with its expansion, which would be wrong.
    whole, end = place.read(place.raw), place.offset
    if rest := re.match(r"[^!$]*!|[0-9X]*", place.after):
        end += rest.end()
    if whole.expansion and whole.raw_span(whole.expansion).start == end:
        end = whole.raw_span(whole.expansion).end
    return head, Span(len(before) + 1, end)


def _in_plus(place: TypedLine) -> tuple[Field, Span] | None:
    if not place.subfield or place.subfield.role != "link":
        return None
    start, end = place.span_of(place.subfield.value_span)
    if place.field.expansion:
        end = place.span_of(place.field.expansion).end
    return place.field, Span(start, end)


def _records(
    place: TypedLine, definition: FieldDefinition, head: Field, typed: str
) -> list[Summary]:
    request, own = place.request, place.request.record_at(place.line)
    wants_title = not place.profile.is_authority and bool(
        definition.role == "relationship" or {"title", "sort-key"} & definition.roles.keys()
    )
    # Titles of the same name are the likeliest, and in a large catalogue the only hope.
    hint = own.title if own and wants_title else ""
    found = request.targets().search(typed, hint, of_authorities=not wants_title)
    fitting = (it for it in found if is_idn(it.idn or "") and not (own and it.idn == own.idn))
    return sorted(fitting, key=_rank(place, definition, head, typed or hint))[:_MOST_OFFERS]


def _rank(
    place: TypedLine, definition: FieldDefinition, head: Field, query: str
) -> Callable[[Summary], tuple[object, ...]]:
    own, note = place.request.record_at(place.line), head.subfield("note")
    carrier = carrier_meant(note.value.partition(",")[0], place.profile)[0] if note else None
    forms = carrier.forms if carrier else own.physical_form if own else ""
    words = set(title_words(query))

    def rank(record: Summary) -> tuple[object, ...]:
        title = title_words(record.title)
        if record.profile.is_authority:
            # The tags of a name and of the fields that link to it start alike in PICA+.
            names = record.record.fields_with("name")
            fits = any(
                it.definition and it.definition.plus_tag[:3] == definition.plus_tag[:3]
                for it in names
            )
        else:
            fits = bool(record.physical_form) and record.physical_form in forms
        links_back = bool(own and own.idn and any(it.target == own.idn for it in record.links))
        is_ruled_out = not fits and bool(carrier or record.profile.is_authority)
        return (
            is_wrong_kind(record.record_type, definition),
            is_ruled_out,
            -len(words.intersection(title)),
            not links_back,
            not fits,
            len(title) if words else 0,
        )

    return rank
