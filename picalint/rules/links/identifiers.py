"""This rule finds an ISSN or ISBN that was copied into the record of another edition or title."""

import re

from picalint.collection.collection import Collection, Pair
from picalint.collection.places import Place, at_idn, at_link
from picalint.collection.summary import Summary
from picalint.engine.problems import between
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.records.identifiers import is_isbn
from picalint.records.relationships.links import Link
from picalint.records.spans import Span
from picalint.rules.identifiers.agreement import own_number_for_other_edition

_EXAMPLE = (
    "0100 300000014\n0500 Abxz\n2010 3000-0017*\n4000 Seewind\n"
    "4243 Erscheint auch als$nOnline-Ausgabe!300000022!\n\n"
    "0100 300000022\n0500 Obxz\n2010 {issn}*\n4000 Seewind\n"
    "4243 Erscheint auch als$nDruck-Ausgabe!300000014!"
)
_MICROFORM = "E"
_PRINT = "A"

LNK016 = Rule(
    "LNK016",
    "shared-identifier",
    Severity.WARNING,
    summary=Text(
        "Two linked editions or titles have the same ISSN or ISBN.",
        "Zwei verknüpfte Ausgaben oder Titel haben dieselbe ISSN oder ISBN.",
    ),
    reason=Text(
        "Each carrier, each language edition and each later title has a number of its own, so a"
        " copy of the record most likely kept the old one. Another edition's ISSN belongs in 2013."
        " Supplements, reproductions and microforms may share a number. Where the target is not"
        " known, the ISSN in the link's expansion counts.",
        "Jeder Datenträger, jede Sprachausgabe und jeder spätere Titel hat eine eigene Nummer;"
        " wahrscheinlich hat eine Kopie des Datensatzes die alte behalten. Die ISSN einer anderen"
        " Ausgabe gehört in 2013. Beilagen, Reproduktionen und Mikroformen dürfen eine Nummer"
        " teilen. Ist das Ziel nicht bekannt, zählt die ISSN in der Expansion.",
    ),
    wrong=_EXAMPLE.format(issn="3000-0017"),
    right=_EXAMPLE.format(issn="3000-0025"),
    basis=Basis.STANDARD,
    phase=Phase.LINKS,
)

_SHARED = Text(
    "{first} and {second} both have the {kind} {number}, but each edition or title has its own",
    "{first} und {second} haben beide die {kind} {number}, aber jede Ausgabe und jeder Titel hat"
    " eine eigene",
)
_SHARED_BY_EXPANSION = Text(
    "The expansion shows this record's own ISSN {number} for {target}, but each edition or title"
    " has its own",
    "Die Expansion zeigt für {target} die ISSN {number} dieses Datensatzes, aber jede Ausgabe und"
    " jeder Titel hat eine eigene",
)


@LNK016.on_links
def shared_with_target(collection: Collection) -> Problems:
    for pair in collection.pairs:
        source, link, target, _ = pair
        if source.is_serial and not (source.issns and target.issns):
            continue
        if not _needs_own_number(source, link, target.physical_form):
            continue
        if shared := _shared_issn(pair) or _shared_isbn(pair):
            kind, number = shared
            copy, original = _copy_first(pair)
            places = _at_number(copy, kind, number), _at_number(original, kind, number)
            message = _SHARED.format(
                first=copy.name, second=original.name, kind=kind.upper(), number=number
            )
            yield between(places, message)._replace(is_mutual=True)


@LNK016.on_links
def shared_with_expansion(collection: Collection) -> Problems:
    for source, link, expansion in collection.expanded_links:
        if expansion.issn not in source.issns or not isinstance(link, Link):
            continue
        if _needs_own_number(source, link, expansion.record_type[:1]):
            if not _is_named_elsewhere(source, expansion.issn):
                message = _SHARED_BY_EXPANSION.format(number=expansion.issn, target=link.target)
                places = _at_number(source, "issn", expansion.issn), at_link(source, link)
                yield between(places, message)


def _needs_own_number(source: Summary, link: Link, target_form: str) -> bool:
    if not link.label or not link.label.own_number or link.target == source.idn:
        return False
    return _MICROFORM not in (source.physical_form, target_form)


def _shared_issn(pair: Pair) -> tuple[str, str] | None:
    titles = pair.source, pair.target
    shared = sorted(set(pair.source.issns).intersection(pair.target.issns))
    if shared and not any(_is_named_elsewhere(title, shared[0]) for title in titles):
        # A digitised copy keeps the ISSN of what it reproduces.
        if all(title.has_own_dates for title in titles):
            return "issn", shared[0]
    return None


def _is_named_elsewhere(record: Summary, issn: str) -> bool:
    """Tell whether the record itself gives its ISSN as another's, which is reported there."""
    fields = record.record.fields_with("parallel-issn", "faulty-issn")
    return any(issn in field.text.upper() for field in fields)


def _shared_isbn(pair: Pair) -> tuple[str, str] | None:
    """Compare books on different carriers only: the volumes of a set share its ISBN."""
    source, link, target, _ = pair
    if source.is_serial or not link.carrier or source.physical_form == target.physical_form:
        return None
    shared = _isbns(source).keys() & _isbns(target).keys()
    if not shared or _gives_own_isbn_away(source) or _gives_own_isbn_away(target):
        return None
    return "isbn", min(shared)


def _gives_own_isbn_away(title: Summary) -> bool:
    """Tell whether the record gives its number as another edition's, which is reported there."""
    return any(own_number_for_other_edition(title.record, title.profile))


def _isbns(record: Summary) -> dict[str, Place]:
    """Return the valid ISBNs of a record, without hyphens, and where each stands."""
    return {
        subfield.value.replace("-", "").upper(): Place(record, field, subfield.value_span)
        for field in record.record.fields_with("isbn")
        for subfield in field.with_role("isbn")
        if is_isbn(subfield.value)
    }


def _at_number(record: Summary, kind: str, number: str) -> Place:
    if kind == "isbn":
        return _isbns(record)[number]
    for field in record.record.fields_with("issn"):
        if match := re.search(f"(?i){number}", field.text):
            return Place(record, field, Span(*match.span()))
    return at_idn(record)


def _copy_first(pair: Pair) -> tuple[Summary, Summary]:
    """Return first the record that was most likely made from the other, the same from both ends."""
    source, link, target, _ = pair
    if link.label and link.label.direction:
        return (source, target) if link.label.direction == "f" else (target, source)
    original, copy = sorted(
        (source, target), key=lambda it: (it.physical_form != _PRINT, it.first_year or 0, it.name)
    )
    return copy, original
