"""This module offers a relationship field's label, and the carrier or language in its note."""

import re

from lsprotocol.types import CompletionItemKind as Kind

from picalint.messages import Text
from picalint.profiles.model import Label, fold
from picalint.records.relationships.languages import language_codes
from picalint.records.relationships.relationship import read_relationship, write_head
from picalint.records.spans import Span
from picalint_lsp.completion.offers import Offer, TypedLine, escaped
from picalint_lsp.features.descriptions import reciprocal_of
from picalint_lsp.features.request import Request

_INSTEAD_OF = Text("The format says this for “{word}”.", "Das Format ersetzt damit „{word}“.")


def label_table(request: Request, line: int) -> list[dict[str, str]]:
    """Return all labels as WinIBW lists them, each with a snippet for a new field at this line."""
    format, profile = request.format_at(line), request.profile_at(line)
    line -= not request.record_at(line)
    tags = [format.own_tag(tag, profile) for tag in profile.relationships]
    return [
        {
            "tag": tag,
            "label": offer.label,
            "meaning": offer.documentation,
            "reciprocal": offer.detail,
            "snippet": f"{tag} {offer.snippet}",
        }
        for tag in tags
        for offer in labels(TypedLine(request, max(line, 0), f"{tag} ", len(tag) + 1)) or ()
    ]


def labels(place: TypedLine) -> list[Offer] | None:
    field, here = place.field, place.subfield
    label_list = place.profile.relationships.get(field.pica3_tag)
    is_bare = here and not here.code and here is field.subfields[0]
    if not label_list or not here or not (here.role == "label" or is_bare):
        return None
    if field.prefix and not field.prefix.closing:
        return []
    (start, end), typed = place.span_of(here.span), place.typed_in(here)
    direction = ""
    if (given := field.subfield("direction")) and place.is_earlier(given):
        if given.value in label_list.marc:
            direction = given.value
        else:
            start = place.span_of(given.span).start
    goes_on = not place.raw[end:].strip()
    fitting = [
        it for it in label_list.labels.values() if not direction or it.direction in (direction, "")
    ]
    lead = place.before[start : place.offset - len(typed)]
    return [
        _label(place, it, Span(start, end), typed, bool(direction), goes_on).starting_at(
            start, lead, ""
        )
        for it in sorted(fitting, key=lambda label: not label.usual)
    ]


def _label(
    place: TypedLine, label: Label, span: Span, typed: str, has_direction: bool, goes_on: bool
) -> Offer:
    """Return the offer of a label. If `goes_on`, nothing follows yet, so it adds note and link."""
    profile, format = place.profile, place.format
    head = write_head(label._replace(direction="") if has_direction else label, "", profile, format)
    documentation = label.meaning.get(place.lang)
    words = (label.name, head, *label.replaces, *label.old, *label.mistakes)
    word = next((it for it in words if fold(it).startswith(fold(typed))), label.name)
    if word not in (label.name, head):
        documentation += " " + _INSTEAD_OF.format(word=word).get(place.lang)
    # The client filters by letters, and would miss `ae` for `ä` or another normal format.
    is_respelt = fold(word).startswith(fold(typed)) and not word.lower().startswith(typed.lower())
    roles = profile.fields[label.tag].roles
    options = _note_options(place, label.note, only_common=True)
    note = format.write(roles["note"], "") if options else ""
    choice = "${1|" + ",".join(escaped(it, ",|") for it in options) + "|}" if options else ""
    # The closing mark comes with the target, or from the keyboard: neither leaves a stray one.
    link = format.write(roles["link"], label.target or "\n").partition("\n")[0]
    return Offer(
        label.name,
        head + (note if goes_on else ""),
        span,
        Kind.Keyword,
        reciprocal_of(label, profile, format, place.lang) if label.marc else "",
        documentation,
        f"{typed} {word}" if is_respelt else word,
        f"↔ {label.reciprocal}" if label.reciprocal else "",
        escaped(head + note) + choice + escaped(link) if goes_on else None,
        leads_on=goes_on and not options and not label.target,
    )


def notes(place: TypedLine) -> list[Offer] | None:
    here = place.subfield
    if not here or here.role != "note" or place.field.pica3_tag not in place.profile.relationships:
        return None
    label = read_relationship(place.field, place.profile).label
    kind, typed = label.note if label else "", place.typed_in(here)
    if re.search("[0-9]", typed) or (kind == "carrier" and "," in typed):
        return []
    start = place.offset - len(typed.rpartition(",")[2].lstrip())
    rest = re.split("[,$ƒ!0-9]", place.after)[0].rstrip()
    span = Span(start, place.offset + len(rest))
    known = language_codes(place.profile) if kind == "language" else {}
    return [
        Offer(name, name, span, Kind.EnumMember, ", ".join(dict.fromkeys(known.get(name, ()))))
        for name in _note_options(place, kind, only_common=False)
    ]


def _note_options(place: TypedLine, kind: str, only_common: bool) -> list[str]:
    profile = place.profile
    if kind == "carrier":
        # The record's own carrier comes last, because the note names the other edition's.
        record = place.request.record_at(place.line)
        own = profile.usual_carrier(record.physical_form if record else "")
        return [it.name for it in sorted(profile.carriers.values(), key=lambda it: it is own)]
    if kind == "language":
        others = () if only_common else sorted(language_codes(profile))
        return list(dict.fromkeys([*profile.words.common_languages, *others]))
    return []
