"""This module offers what starts a line: a tag, or a whole new record."""

import re
from dataclasses import replace

from lsprotocol.types import CompletionItemKind as Kind

from picalint.profiles.folders import lineage
from picalint.profiles.loader import PROFILE_NAMES, load_profile
from picalint.records.spans import Span
from picalint_lsp.completion.offers import Offer, TypedLine
from picalint_lsp.completion.templates import templates
from picalint_lsp.features.status import catalogue_name

_PICA3_TAG = re.compile("[0-9]{0,4}(?![0-9])")
_PLUS_TAG = re.compile("(?:[0-9]{3}[A-Z@](?:/[0-9]*)?|[0-9]{0,3})(?![0-9])")


def at_line_start(place: TypedLine) -> list[Offer]:
    return _new_records(place) + (_tags(place) or _first_tags(place))


def glued_tag_end(place: TypedLine) -> int:
    """Return the end of a known tag that lacks its blank before the cursor, or else 0."""
    tag = (_PLUS_TAG if place.format.is_plus else _PICA3_TAG).match(place.before)
    if not tag or place.before[tag.end() : tag.end() + 1] in ("", " ", "\t"):
        return 0
    return tag.end() if place.format.pica3_tag(tag[0], place.profile) in place.profile.fields else 0


def _tags(place: TypedLine) -> list[Offer]:
    format, profile, raw = place.format, place.profile, place.raw
    typed = (_PLUS_TAG if format.is_plus else _PICA3_TAG).match(raw)
    if not typed or place.offset > typed.end() or (raw.strip() and not typed[0]):
        return []
    span = Span(0, typed.end() + raw.startswith(" ", typed.end()))
    is_bare = not raw[typed.end() :].strip()
    offers: dict[str, Offer] = {}
    for pica3_tag, definition in profile.fields.items():
        tag = format.own_tag(pica3_tag, profile).partition("/$")[0]
        is_writable = format.is_plus or pica3_tag != profile.plus_tags.get(pica3_tag)
        if (
            is_writable
            and tag.startswith(place.before)
            and not (definition.retired or definition.system)
        ):
            german, name = definition.name.de, definition.name.get(place.lang)
            offer = Offer(tag, f"{tag} ", span, Kind.Field, german, aside=name, leads_on=is_bare)
            offers.setdefault(tag, offer)
    return [offers[tag] for tag in sorted(offers)]


def _first_tags(place: TypedLine) -> list[Offer]:
    """Offer the tags that start a record of any catalogue and format, in an empty file."""
    document = place.request.document
    offers: dict[str, Offer] = {}
    if not place.before or place.after or document.head.strip() != place.raw:
        return []
    is_open = place.request.workspace.projects.profile_source(document) == "detected"
    for profile in map(load_profile, PROFILE_NAMES) if is_open else [place.profile]:
        pica3_tag = profile.tag_of["type"]
        name = profile.fields[pica3_tag].name
        for tag in (pica3_tag, profile.plus_tags[pica3_tag]):
            if tag.startswith(place.before):
                offer = Offer(tag, f"{tag} ", Span(0, place.offset), Kind.Field, name.de)
                offers[tag] = replace(offer, aside=name.get(place.lang), leads_on=tag == pica3_tag)
    return list(offers.values())


def _new_records(place: TypedLine) -> list[Offer]:
    """Offer templates on a line that stands alone, in an empty file those of all catalogues."""
    document, workspace = place.request.document, place.request.workspace
    around = [*document.lines[max(place.line - 1, 0) : place.line], document.line(place.line + 1)]
    if (
        place.format.is_plus
        or "".join(around).strip()
        or not re.fullmatch(r"(?:[^\W\d]|-)*", place.raw)
    ):
        return []
    is_open = (
        workspace.projects.profile_source(document) == "detected"
        and not workspace.scanned(document).scan.summaries
    )
    return [
        Offer(
            it.name,
            it.text,
            Span(0, len(place.raw)),
            Kind.Snippet,
            f"{it.description.get(place.lang)} ({catalogue_name(it.profile, place.lang)})",
            filter_text=f"{it.words} {it.name}",
            snippet=it.snippet,
        )
        for it in templates()
        if is_open or it.profile in lineage(place.request.profile.name)
    ]
