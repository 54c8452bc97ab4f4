"""This module offers what starts a line: a tag, or a whole new record."""

import datetime
import re
from dataclasses import replace

from lsprotocol.types import CompletionItemKind as Kind

from picalint.profiles.folders import lineage
from picalint.profiles.loader import PROFILE_NAMES, load_profile
from picalint.records.field import COPY_LEVEL, COPY_START
from picalint.records.holdings import Library
from picalint.records.spans import Span
from picalint_lsp.completion.offers import Offer, TypedLine
from picalint_lsp.completion.templates import templates
from picalint_lsp.features.holdings import library_above
from picalint_lsp.features.status import catalogue_name

_PICA3_TAG = re.compile("(?:E[0-9]{0,3}(?![a-zA-Z])|[0-9]{0,4})(?![0-9])")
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
    library = library_above(place.request, place.line)
    offers = _next_copy(place, library, span, is_bare=is_bare)
    for pica3_tag, definition in profile.fields.items():
        tag = format.own_tag(pica3_tag, profile).partition("/$")[0]
        if definition.role == "copy-start" or not _fits_below(pica3_tag, library, place):
            continue
        if format.is_plus and tag.startswith(COPY_LEVEL) and library and library.copies:
            tag += "/" + _occurrence(library, library.copies[-1].number or 1)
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


def _fits_below(tag: str, library: Library | None, place: TypedLine) -> bool:
    """Tell whether a field may follow. Holdings take no title field, and a copy none twice."""
    if not library:
        return True
    if not place.profile.is_holdings(tag):
        return place.format.is_plus
    is_there = bool(library.copies) and tag in library.copies[-1].lines_by_tag
    return not (is_there and tag in place.profile.single_tags)


def _next_copy(
    place: TypedLine, library: Library | None, span: Span, *, is_bare: bool
) -> dict[str, Offer]:
    """Offer the first line of a new copy, with the library's next free number and today's date."""
    profile, copies = place.profile, library.copies if library else []
    number = max((copy.number or 0 for copy in copies), default=0) + 1
    for pica3_tag in profile.tags_with("copy-start"):
        definition = profile.fields[pica3_tag]
        if definition.retired or int(pica3_tag[1:]) != number:
            continue
        tag = f"{COPY_START}/{_occurrence(library, number)}" if place.format.is_plus else pica3_tag
        if tag.startswith(place.before):
            today = datetime.date.today().strftime("%d-%m-%y")
            date, key = list(definition.subfields.values())[:2]
            start = place.format.write(date, today) + place.format.write(key, "")
            text = f"{tag} {start if is_bare else ''}"
            name = definition.name
            return {tag: Offer(tag, text, span, Kind.Field, name.de, aside=name.get(place.lang))}
    return {}


def _occurrence(library: Library | None, number: int) -> str:
    """Write a copy's number for PICA+, with as many digits as the library's other copies have."""
    if not library or not library.copies:
        return f"{number:02}"
    tag = library.copies[-1].lines[0].text.partition(" ")[0]
    return str(number).zfill(max(2, len(tag.partition("/")[2])))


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
