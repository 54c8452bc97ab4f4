"""Relationships that are well formed, but not what the format means them for."""

import re

from picalint.messages import Text
from picalint.reading.relations import Relation
from picalint.reading.summary import Link
from picalint.rules.problems import Problem, remove_field
from picalint.rules.rule import Basis, Problems, Rule, Severity
from picalint.syntax.fields import Span
from picalint.syntax.identifiers import is_idn
from picalint.syntax.records import Record
from picalint.syntax.relationships import LINK, parse_relationship

REL018 = Rule(
    "REL018",
    "duplicate-relationship",
    Severity.WARNING,
    summary=Text("The same relationship stands twice.", "Dieselbe Beziehung steht doppelt."),
    reason=Text(
        "A second field with the same label, note and target says nothing new, and is shown twice.",
        "Ein zweites Feld mit gleicher Kennzeichnung, Anmerkung und gleichem Ziel sagt nichts"
        " Neues und wird doppelt angezeigt.",
    ),
    fix=Text(
        "Removes the later field; safe unless it has text of its own after the link.",
        "Entfernt das spätere Feld; sicher, außer es hat eigenen Text nach der Verknüpfung.",
    ),
    wrong="4242 Supplement!300000014!\n4242 Supplement!300000014!",
    right="4242 Supplement!300000014!",
    basis=Basis.INFERENCE,
)


@REL018.on_relations()
def duplicate_relationship(record: Record, links: list[Link]) -> Problems:
    if len(links) < 2:
        return
    first: dict[tuple[str, tuple[str, ...]], int] = {}
    for index, target, meaning, _ in links:
        earlier = first.setdefault((target, meaning.wording), index)
        if earlier == index or not meaning.wording:
            continue
        field = record.field(index)
        syntax = parse_relationship(field)
        # Two links that are still to be filled in may well lead to different records.
        if not target and meaning.has_link:
            continue
        message = Text(
            "This relationship already stands above", "Diese Beziehung steht schon weiter oben"
        )
        # Text after the link that only this field has would be lost, as would a wrapped line.
        extra = field.text[syntax.expansion.start :].strip() if syntax.expansion else ""
        is_safe = extra.startswith("--") or extra in record.field(earlier).text
        is_whole = not record.precedes_malformed_line(index)
        yield Problem(field, field.span, message, remove_field(safe=is_safe) if is_whole else None)


REL019 = Rule(
    "REL019",
    "self-link",
    Severity.ERROR,
    summary=Text("A record links to itself.", "Ein Datensatz ist mit sich selbst verknüpft."),
    reason=Text(
        "A relationship joins two records. The record's own IDN usually comes of copying the field"
        " from the other one.",
        "Eine Beziehung verbindet zwei Datensätze. Die eigene IDN steht dort meist, weil das Feld"
        " aus dem anderen kopiert wurde.",
    ),
    wrong="0100 300000014\n4242 Supplement!300000014!",
    right="0100 300000014\n4242 Supplement!300000022!",
    basis=Basis.INFERENCE,
)


@REL019.on_relations()
def self_link(record: Record, links: list[Link]) -> Problems:
    for index, target, meaning, _ in links:
        if target == record.idn and not meaning.is_old_practice:
            field = record.field(index)
            link = parse_relationship(field).part(LINK)
            message = Text(
                "`{idn}` is this record's own IDN: link to the other record",
                "`{idn}` ist die eigene IDN: mit dem anderen Datensatz verknüpfen",
            )
            yield Problem(
                field, link.value_span if link else field.span, message.format(idn=target)
            )


REL021 = Rule(
    "REL021",
    "restricted-label",
    Severity.WARNING,
    summary=Text(
        "The label is not meant for this use.", "Die Kennzeichnung ist dafür nicht vorgesehen."
    ),
    reason=Text(
        "`Enthalten in` only links to the newspaper portal ZEFYS. `Äquivalent` only joins a"
        " printout and its online resource. In text form, 4241 takes only `Supplement zu` and 4243"
        " only `Erscheint auch als`.",
        "`Enthalten in` verknüpft nur mit dem Zeitungsportal ZEFYS. `Äquivalent` verbindet nur"
        " einen Ausdruck mit seiner Online-Ressource. In Textform erlaubt 4241 nur `Supplement zu`"
        " und 4243 nur `Erscheint auch als`.",
    ),
    wrong="4243 Erscheint mit$tSeewind",
    right="4243 Erscheint mit!300000014!",
    basis=Basis.PAGES,
)


@REL021.on_relation()
def restricted_label(relation: Relation) -> Problems:
    if not (label := relation.label):
        return
    link = relation.link
    if label.link_only and not link and relation.value("t"):
        message = Text(
            "`{label}` is used only with a link, not in text form",
            "`{label}` wird nur mit Verknüpfung verwendet, nicht in Textform",
        )
    elif label.target and link and is_idn(link.value) and link.value != label.target:
        message = Text(
            "`{label}` is used only for the link to IDN {target}",
            "`{label}` wird nur für die Verknüpfung mit IDN {target} verwendet",
        )
    elif (
        label.forms and relation.context.form.isupper() and relation.context.form not in label.forms
    ):
        message = Text(
            "`{label}` is used only in records whose 0500 starts with one of {forms}",
            "`{label}` wird nur in Datensätzen verwendet, deren 0500 mit einem von {forms} beginnt",
        )
    else:
        return
    message = message.format(label=label.name, target=label.target, forms=", ".join(label.forms))
    yield Problem(relation.field, relation.syntax.label.span, message)


REL022 = Rule(
    "REL022",
    "volume-numbering",
    Severity.WARNING,
    summary=Text(
        "The title in 4249 ends in a volume number.",
        "Der Titel in 4249 endet mit einer Bandzählung.",
    ),
    reason=Text(
        "4249 in text form names the related title as a whole, without numbering.",
        "4249 in Textform nennt den in Beziehung stehenden Titel als Ganzes, ohne Zählung.",
    ),
    wrong="4249 Index zu$tSeewind ; Band 3",
    right="4249 Index zu$tSeewind",
    basis=Basis.PAGES,
)


@REL022.on_relation("4249")
def volume_numbering(relation: Relation) -> Problems:
    title = relation.syntax.part("t")
    numbering = re.compile(
        r" ; (?:(?:Band|Bd\.|Heft|Nr\.|Teil|Vol\.|[Vv]olume) ?[0-9]+|[0-9]{1,3})$"
    )
    if title and (match := numbering.search(relation.field.text, *title.value_span)):
        message = Text(
            "Field 4249 gives no volume numbering", "In Feld 4249 wird keine Bandzählung angegeben"
        )
        yield Problem(relation.field, Span(*match.span()), message)


REL023 = Rule(
    "REL023",
    "unnumbered-supplement",
    Severity.INFO,
    summary=Text(
        "A supplement's RDA record has no numbering.",
        "Der RDA-Datensatz einer Beilage hat keine Zählung.",
    ),
    reason=Text(
        "A supplement gets a record of its own only if it has its own numbering, which 4025 gives.",
        "Eine Beilage erhält nur dann einen eigenen Datensatz, wenn sie eine eigene Zählung hat;"
        " diese steht in 4025.",
    ),
    wrong="0501 Text$btxt\n0502 Computermedien$bc\n0503 Online-Ressource$bcr\n1505 $erda\n"
    "4030 Kiel : Fördeverlag\n4241 Supplement zu!300000014!",
    right="0501 Text$btxt\n0502 Computermedien$bc\n0503 Online-Ressource$bcr\n1505 $erda\n"
    "4025 Heft 1-\n4030 Kiel : Fördeverlag\n4241 Supplement zu!300000014!",
    basis=Basis.PAGES,
)


@REL023.on_relation()
def unnumbered_supplement(relation: Relation) -> Problems:
    if relation.label and relation.label.numbered and relation.context.lacks_numbering:
        message = Text(
            "A supplement with a record of its own needs its own numbering in 4025",
            "Eine Beilage mit eigenem Datensatz braucht eine eigene Zählung in 4025",
        )
        yield Problem(relation.field, relation.syntax.label.span, message)
