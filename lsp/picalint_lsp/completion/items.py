"""Telling what is due at the cursor, and which stretch a choice replaces."""

import re

from lsprotocol import types

from picalint.reading.records import Context
from picalint.reading.relations import Relation, read_relation
from picalint.rules.problems import lone_dollar
from picalint.syntax import spelling
from picalint.syntax.fields import Field, Span
from picalint.syntax.relationships import LINK
from picalint_lsp.completion import offers
from picalint_lsp.completion.offers import Offer
from picalint_lsp.features.request import Cursor, Request

_Choices = tuple[Span, list[Offer]]
"""The stretch of the line as typed that is replaced, and what may stand there."""


def complete(request: Request, params: types.CompletionParams) -> types.CompletionList:
    cursor = request.cursor(params.position)
    choices = _tag(request, cursor) or _script(cursor) or _in_relationship(request, cursor)
    if not choices or cursor.line >= len(request.document.lines):
        return types.CompletionList(is_incomplete=False, items=[])
    (start, end), found = choices
    where = request.document.range(cursor.line, min(start, cursor.offset), max(end, cursor.offset))
    settings, scan = request.workspace.scanned(request.document)
    decompose = scan.style.wants_decomposed(settings.profile)
    items = [_item(request, offer, where, rank, decompose) for rank, offer in enumerate(found)]
    # What is typed decides about synonyms and records, so the client must ask again.
    return types.CompletionList(is_incomplete=True, items=items)


def _item(
    request: Request, offer: Offer, where: types.Range, rank: int, decompose: bool
) -> types.CompletionItem:
    client = request.client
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
        text_edit=types.TextEdit(where, spelling.decompose(text) if decompose else text),
    )
    if client.takes_label_details and offer.detail:
        item.label_details = types.CompletionItemLabelDetails(
            description=offer.aside or offer.detail
        )
    if client.suggest_command and offer.leads_on:
        item.command = types.Command("", client.suggest_command)
    return item


def _tag(request: Request, cursor: Cursor) -> _Choices | None:
    raw = cursor.field.raw
    is_first = not request.document.line(cursor.line - 1).strip() or not cursor.line
    if is_first and raw.isalpha():
        return Span(0, len(raw)), offers.new_records(request)
    typed = re.match("[0-9]{0,4}(?![0-9])", raw)
    if not typed or cursor.offset > typed.end():
        return None
    has_blank = raw[typed.end() : typed.end() + 1] == " "
    is_bare = not raw[typed.end() :].strip()
    return Span(0, typed.end() + has_blank), offers.tags(request, leads_on=is_bare)


def _script(cursor: Cursor) -> _Choices | None:
    raw = cursor.field.raw
    match = re.match(r"[0-9]{4} (?:\$T[0-9]{0,2})?\$U([A-Za-z]{0,4})", raw)
    if not match or not match.start(1) <= cursor.offset <= match.end():
        return None
    is_closed = raw.startswith(("%%", "$"), match.end())
    end = match.end() if is_closed else cursor.offset
    return Span(match.start(1), end), offers.scripts("" if is_closed else "%%")


def _in_relationship(request: Request, cursor: Cursor) -> _Choices | None:
    field, offset = cursor.field, cursor.offset
    before = Field(field.raw[:offset])
    if field.tag not in request.profile.relationships or before.tag != field.tag:
        return None
    record = request.record_at(cursor.line)
    context = Context(record.form if record else "")
    whole, so_far = (read_relation(it, request.profile, context) for it in (field, before))
    last = so_far.syntax.parts[-1] if so_far.syntax.parts else None
    if so_far.syntax.expansion:
        return None
    if lone_dollar(field.raw, offset):
        return _subfield(request, cursor, whole, so_far)
    if last and last.code == LINK:
        return _record(request, cursor, before.raw_span(last.span).start)
    if last and last.code == "n":
        return _note(request, cursor, whole, before.raw_span(last.span).start + 2)
    prefix = so_far.syntax.prefix
    if last or (prefix and not prefix.closing) or offset <= field.raw_span(field.tag_span).end:
        return None
    return _label(request, cursor, whole, so_far)


def _label(request: Request, cursor: Cursor, whole: Relation, so_far: Relation) -> _Choices:
    field, direction = cursor.field, whole.syntax.direction
    start, end = field.raw_span(whole.syntax.label.span)
    if not whole.syntax.label.value:
        start = end = max(end, cursor.offset) if not whole.syntax.parts else end
    typed_direction = so_far.direction if so_far.direction in whole.spec.marc else ""
    if direction and not typed_direction:
        start = field.raw_span(direction.span).start
    typed = field.raw[start : cursor.offset]
    found = offers.labels(
        request, whole.spec, typed_direction, typed, not whole.syntax.parts, whole.context.form
    )
    if start == field.raw_span(field.tag_span).end:
        found = [
            it._replace(text=f" {it.text}", snippet=it.snippet and f" {it.snippet}") for it in found
        ]
    return Span(start, end), found


def _subfield(request: Request, cursor: Cursor, whole: Relation, so_far: Relation) -> _Choices:
    """The code that follows the cursor, if one does, is replaced."""
    field, start = cursor.field, cursor.offset - 1
    here = [it for it in whole.syntax.parts if field.raw_span(it.span).start == start]
    used = [part.code for part in whole.syntax.parts if part not in here]
    earlier = [part.code for part in so_far.syntax.parts]
    if so_far.syntax.label.value == "$" and not earlier and not so_far.syntax.direction:
        return Span(cursor.offset, cursor.offset), offers.script_prefix(request)
    if so_far.syntax.prefix and not so_far.syntax.prefix.closing:
        return Span(cursor.offset, cursor.offset), []
    span = Span(cursor.offset, cursor.offset + bool(here))
    return span, offers.subfields(request, whole.spec, used, earlier)


def _note(request: Request, cursor: Cursor, whole: Relation, start: int) -> _Choices | None:
    raw, kind = cursor.field.raw, whole.label.note if whole.label else ""
    typed = raw[start : cursor.offset]
    if re.search("[0-9]", typed) or (kind == "carrier" and "," in typed):
        return None
    start = cursor.offset - len(typed.rpartition(",")[2].lstrip())
    rest = re.match(r"[^,$!0-9]*", raw[cursor.offset :])
    span = Span(start, cursor.offset + (len(rest[0].rstrip()) if rest else 0))
    if kind == "carrier":
        return span, offers.carriers(request, whole.context.form)
    return (span, offers.languages(request)) if kind == "language" else None


def _record(request: Request, cursor: Cursor, mark: int) -> _Choices | None:
    raw = cursor.field.raw
    typed = raw[mark + 1 : cursor.offset]
    if raw[mark : mark + 1] != LINK or LINK in typed:
        return None
    # A new target replaces the old one together with its expansion, which would then be wrong.
    rest = re.match(r"[^!$]*!(?:--\w{3,4}--.*)?|[0-9X]*", raw[cursor.offset :])
    span = Span(mark + 1, cursor.offset + (rest.end() if rest else 0))
    return span, offers.records(request, typed, request.record_at(cursor.line))
