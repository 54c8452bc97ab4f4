"""This module collects the offers for the cursor, and turns them into the protocol's items."""

from dataclasses import replace

from lsprotocol import types

from picalint.records import characters
from picalint.records.spans import Span
from picalint.rules.syntax.unsavable import can_hold
from picalint_lsp.completion import labels, markers, tags, targets, values
from picalint_lsp.completion.offers import Offer, TypedLine
from picalint_lsp.features.request import Request

# VS Code opens the list by itself at a word, but not at a number such as a tag.
TRIGGERS = list("0123456789 $ƒ!#|%/=;nU")

# Each gives none if the cursor is not in its kind of place. The first that knows decides.
_SOURCES = (
    values.scripts,
    markers.after_sign,
    targets.targets,
    labels.labels,
    labels.notes,
    markers.without_sign,
    values.values,
)


def complete(request: Request, params: types.CompletionParams) -> types.CompletionList:
    document, line = request.document, params.position.line
    if line >= len(document.lines):
        return types.CompletionList(is_incomplete=False, items=[])
    place = TypedLine(request, line, document.line(line), document.offset(params.position))
    offers = tags.at_line_start(place) or _in_field(place)
    settings, scan = request.workspace.scanned(document)
    has_accents = can_hold(document.encoding.codec, "\N{COMBINING DIAERESIS}")
    decompose = has_accents and scan.style.wants_decomposed(settings.profile)
    items = [_item(place, offer, rank, decompose) for rank, offer in enumerate(offers)]
    # The next letter may find other synonyms, codes and records, even where this one found none.
    return types.CompletionList(is_incomplete=True, items=items)


def _in_field(place: TypedLine) -> list[Offer]:
    if end := tags.glued_tag_end(place):
        spaced = f"{place.raw[:end]} {place.raw[end:]}"
        offers = _in_field(TypedLine(place.request, place.line, spaced, place.offset + 1))
        return [_with_blank(offer, place.raw, end) for offer in offers]
    if not place.field.definition or place.offset < place.field.raw_span(place.field.span).start:
        return []
    answers = (source(place) for source in _SOURCES)
    return next((offers for offers in answers if offers is not None), [])


def _with_blank(offer: Offer, raw: str, tag_end: int) -> Offer:
    """Turn an offer for the line with a blank after its tag into one that adds the blank."""
    start, end = offer.span
    between = raw[tag_end : start - 1]
    return replace(offer, span=Span(start, end - 1)).starting_at(tag_end, between, f" {between}")


def _item(place: TypedLine, offer: Offer, rank: int, decompose: bool) -> types.CompletionItem:
    client, (start, end) = place.request.client, offer.span
    where = place.request.document.range(
        place.line, min(start, place.offset), max(end, place.offset)
    )
    is_snippet = client.takes_snippets and offer.snippet is not None
    text = offer.snippet if is_snippet and offer.snippet else offer.text
    item = types.CompletionItem(
        offer.label,
        kind=offer.kind,
        detail=offer.detail or None,
        documentation=offer.documentation or None,
        sort_text=f"{rank:04}",
        filter_text=offer.filter_text or offer.label,
        insert_text_format=types.InsertTextFormat(2 if is_snippet else 1),
        text_edit=types.TextEdit(where, characters.decompose(text) if decompose else text),
    )
    if client.takes_label_details and offer.detail:
        item.label_details = types.CompletionItemLabelDetails(
            description=offer.aside or offer.detail
        )
    if client.suggest_command and offer.leads_on:
        item.command = types.Command("", client.suggest_command)
    return item
