"""The choices that completion offers, all taken from the profile and the collection."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from lsprotocol.types import CompletionItemKind as Kind

from picalint.messages import Text, printable
from picalint.profiles import codes
from picalint.profiles.model import Label, RelationshipSpec, fold
from picalint.reading.languages import language_codes
from picalint.reading.summary import Summary
from picalint.syntax.identifiers import is_idn
from picalint.syntax.relationships import LINK
from picalint_lsp.completion.templates import templates
from picalint_lsp.features.hover import reciprocal_of
from picalint_lsp.features.request import Request
from picalint_lsp.features.status import catalogue_name
from picalint_lsp.features.symbols import find_records, name_of

_FIRST_SCRIPTS = ("Latn", "Cyrl", "Grek", "Arab", "Hebr", "Hans", "Hant", "Jpan", "Kore")
_INSTEAD_OF = Text("The format says this for “{word}”.", "Das Format ersetzt damit „{word}“.")
_SCRIPT_PREFIX = Text("Field of a script group", "Feld einer Schriftgruppe")


class Offer(NamedTuple):
    label: str
    text: str
    kind: Kind
    detail: str = ""
    documentation: str = ""
    filter_text: str = ""
    aside: str = ""
    """Stands beside the label where the detail is too long for that."""
    snippet: str | None = None
    leads_on: bool = False
    """Another choice is due right after this one."""


def tags(request: Request, leads_on: bool) -> list[Offer]:
    profile = request.profile
    return [
        Offer(
            tag,
            f"{tag} ",
            Kind.Field,
            spec.name,
            leads_on=leads_on and tag in profile.relationships,
        )
        for tag, spec in sorted(profile.fields.items())
        if not spec.retired
    ]


def new_records(request: Request) -> list[Offer]:
    return [
        Offer(
            it.name,
            it.text,
            Kind.Snippet,
            f"{it.description.get(request.lang)} ({catalogue_name(it.profile)})",
            filter_text=f"{it.words} {it.name}",
            snippet=it.snippet,
        )
        for it in templates()
    ]


def scripts(closing: str) -> list[Offer]:
    known = codes.scripts()
    order = dict.fromkeys([*_FIRST_SCRIPTS, *known])
    return [Offer(code, code + closing, Kind.EnumMember, known[code].name) for code in order]


def script_prefix(request: Request) -> list[Offer]:
    detail = _SCRIPT_PREFIX.get(request.lang)
    return [Offer("$T", "T01$U", Kind.Property, detail, filter_text="T", leads_on=True)]


def labels(
    request: Request, spec: RelationshipSpec, direction: str, typed: str, goes_on: bool, form: str
) -> list[Offer]:
    """`direction` is the one already typed; `goes_on` says that nothing follows the label yet."""
    fitting = [
        it for it in spec.labels.values() if not direction or it.direction in (direction, "")
    ]
    return [
        _label(request, label, "" if direction else label.direction, typed, goes_on, form)
        for label in sorted(fitting, key=lambda label: not label.usual)
    ]


def _label(
    request: Request, label: Label, direction: str, typed: str, goes_on: bool, form: str
) -> Offer:
    head = request.profile.direction_code(direction) + label.name
    documentation = label.meaning.get(request.lang)
    words = (label.name, head, *label.replaces, *label.old, *label.slips)
    word = next((it for it in words if fold(it).startswith(fold(typed))), label.name)
    if word not in (label.name, head):
        documentation += " " + _INSTEAD_OF.format(word=word).get(request.lang)
    # The client filters by letters, and would miss `ae` for `ä` or another normal form.
    is_respelt = fold(word).startswith(fold(typed)) and not word.lower().startswith(typed.lower())
    options = _note_options(request, label, form)
    snippet = _escaped(head)
    if options:
        snippet += "\\$n${1|" + ",".join(_escaped(it, ",|") for it in options) + "|}"
    # The closing mark comes with the target, or from the keyboard: neither leaves a stray one.
    snippet += f"!{label.target}!" if label.target else "!"
    return Offer(
        label.name,
        head + ("$n" if options and goes_on else ""),
        Kind.Keyword,
        reciprocal_of(label, request.profile, request.lang) if label.marc else "",
        documentation,
        f"{typed} {word}" if is_respelt else word,
        f"↔ {label.reciprocal}" if label.reciprocal else "",
        snippet if goes_on else None,
        leads_on=goes_on and not options and not label.target,
    )


def _note_options(request: Request, label: Label, form: str) -> list[str]:
    if label.note == "carrier":
        return [offer.text for offer in carriers(request, form)]
    return list(request.profile.common_languages) if label.note == "language" else []


def _escaped(text: str, special: str = "$}") -> str:
    return re.sub(f"[\\\\{re.escape(special)}]", r"\\\g<0>", text)


def subfields(
    request: Request, spec: RelationshipSpec, used: list[str], earlier: list[str]
) -> list[Offer]:
    """Those that may still come: not twice, not out of order, and no text beside a link."""
    if LINK in earlier:
        return []
    first = max((spec.subfields.find(code) for code in earlier), default=0)
    known = request.profile.subfields
    return [
        Offer(
            f"${code}",
            code,
            Kind.Property,
            known[code].name.get(request.lang),
            filter_text=code,
            leads_on=code == "n",
        )
        for code in ("n" if LINK in used else spec.subfields[max(first, 0) :])
        if code not in used or known[code].repeats
    ]


def carriers(request: Request, form: str) -> list[Offer]:
    """The record's own carrier comes last, because `$n` names the other edition's."""
    own = request.profile.usual_carrier(form)
    ordered = sorted(request.profile.carriers.values(), key=lambda it: it is own)
    return [Offer(it.name, it.name, Kind.EnumMember) for it in ordered]


def languages(request: Request) -> list[Offer]:
    known = language_codes(request.profile)
    names: Iterable[str] = dict.fromkeys([*request.profile.common_languages, *sorted(known)])
    return [
        Offer(name, name, Kind.EnumMember, ", ".join(dict.fromkeys(known[name]))) for name in names
    ]


def records(request: Request, typed: str, own: Summary | None) -> list[Offer]:
    collection = request.workspace.collection(request.document)
    others = (it for it in collection.records if it is not own and is_idn(it.idn or ""))
    offers = []
    for record in find_records(typed, others):
        title = name_of(record, request.lang)
        detail = printable(" ".join([record.idn or "", record.record_type, *record.issns[:1]]))
        filter_text = f"{typed} {title}".lstrip()
        offers.append(
            Offer(title, f"{record.idn}!", Kind.Reference, detail, filter_text=filter_text)
        )
    return offers
