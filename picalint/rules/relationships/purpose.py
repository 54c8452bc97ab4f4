"""These rules report relationships that are well formed, but not used as the format intends."""

import re

from picalint.collection.collection import Collection
from picalint.collection.places import at_idn, at_label
from picalint.engine.problems import Problem, Repair, between, remove_field
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.formats.expansions import EXPANSION_CODE
from picalint.messages import Text
from picalint.profiles.model import Label, Profile
from picalint.records.field import Field
from picalint.records.record import Record
from picalint.records.relationships.links import Link
from picalint.records.relationships.relationship import Relationship, read_relationship
from picalint.records.spans import Span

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
        "Safe: removes the later field, unless it has text of its own after the link.",
        "Sicher: entfernt das spätere Feld, außer es hat eigenen Text nach der Verknüpfung.",
    ),
    wrong="4242 Supplement!300000014!\n4242 Supplement!300000014!",
    right="4242 Supplement!300000014!",
    basis=Basis.INFERENCE,
)


def _has_notable_links(record: Record) -> bool:
    """Return whether a target repeats or is the record itself, or a label has conditions."""
    targets = {record.idn}
    for link in record.links:
        if link.target in targets or (link.label and link.label.has_conditions):
            return True
        targets.add(link.target)
    return False


@REL018.on_record(_has_notable_links)
def duplicate_relationship(record: Record, profile: Profile) -> Problems:
    first: dict[tuple[str, tuple[str, ...]], int] = {}
    for link in record.links:
        index = link.place
        earlier = first.setdefault((link.target, link.wording), index)
        if earlier == index or not link.wording:
            continue
        field = record.field(index)
        # Two links that are still to be filled in may well lead to different records.
        if not link.target and link.has_link:
            continue
        message = Text(
            "This relationship already stands above", "Diese Beziehung steht schon weiter oben"
        )
        yield Problem(field, field.span, message, _dropping(field, record.field(earlier)))


def _dropping(later: Field, earlier: Field) -> Repair | None:
    """Remove the later field, unless it has text after its link that the earlier one lacks."""
    extra, shown = (it.at(it.expansion).strip() if it.expansion else "" for it in (later, earlier))
    if later.format.is_plus:
        marker = later.format.sign + EXPANSION_CODE
        extra, shown = extra.removeprefix(marker), shown.removeprefix(marker)
    if shown.startswith(extra):
        return remove_field(safe=True)
    if earlier.expansion or not extra.startswith("--") or re.search("[$ƒ!]", extra):
        return None
    # It is the catalogue's, but a remark may have been typed at its end.
    return remove_field(safe=not extra.endswith((")", "]", "?")))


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


@REL019.on_record(_has_notable_links)
def self_link(record: Record, profile: Profile) -> Problems:
    for link in record.links:
        if link.target == record.idn and not link.is_old_practice:
            field = record.field(link.place)
            message = Text(
                "`{idn}` is this record's own IDN: link to the other record",
                "`{idn}` ist die eigene IDN: mit dem anderen Datensatz verknüpfen",
            )
            span = field.with_role("link")[0].value_span
            yield Problem(field, span, message.format(idn=link.target))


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


@REL021.on_record(_has_notable_links)
def restricted_label(record: Record, profile: Profile) -> Problems:
    for link in record.links:
        if (label := link.label) and (label.link_only or label.target or label.forms):
            relationship = read_relationship(record.field(link.place), profile)
            if message := _restriction(label, link, relationship, record.type[:1]):
                tag = record.own_tag(profile.tag_of["type"])
                forms = Text(" or ".join(label.forms), " oder ".join(label.forms))
                message = message.format(
                    label=label.name, target=label.target, tag=tag, forms=forms
                )
                yield Problem(relationship.field, relationship.typed_label.value_span, message)


@REL021.on_links
def same_form_at_both_ends(collection: Collection) -> Problems:
    for pair in collection.pairs:
        if not (label := pair.link.label) or not label.forms:
            continue
        form = pair.source.physical_form
        if form and form in label.forms and form == pair.target.physical_form:
            message = Text(
                "`{label}` joins two forms ({forms}), but both records have the form `{form}`",
                "`{label}` verbindet zwei Formen ({forms}), aber beide Datensätze haben `{form}`",
            ).format(label=label.name, forms=", ".join(label.forms), form=form)
            back = [at_label(pair.target, it) for it in pair.back_links if it.label == label]
            places = at_label(pair.source, pair.link), back[0] if back else at_idn(pair.target)
            yield between(places, message)._replace(is_mutual=bool(back))


def _restriction(label: Label, link: Link, relationship: Relationship, form: str) -> Text | None:
    if label.link_only and not link.has_link and relationship.value("title"):
        return Text(
            "`{label}` is used only with a link, not in text form",
            "`{label}` wird nur mit Verknüpfung verwendet, nicht in Textform",
        )
    if label.target and link.target not in ("", label.target):
        return Text(
            "`{label}` is used only for the link to IDN {target}",
            "`{label}` wird nur für die Verknüpfung mit IDN {target} verwendet",
        )
    if label.forms and form.isupper() and form not in label.forms:
        return Text(
            "`{label}` is used only in records whose {tag} starts with {forms}",
            "`{label}` wird nur in Datensätzen verwendet, deren {tag} mit {forms} beginnt",
        )
    return None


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


_NUMBERING = re.compile(
    r"(?: ?[;,] | \(|\. )(?:Band|Bd\.|Heft|Nr\.|Jahrgang|Jg\.|[Vv]ol\.|[Vv]olume)"
    r" ?[0-9]+(?:-[0-9]*)?\)?$| ; (?:Teil ?[0-9]+|[0-9]{1,3})$"
)


@REL022.on_relationship(shortcuts=True)
def volume_numbering(relationship: Relationship) -> Problems:
    title = relationship.label_list.is_unnumbered and relationship.field.subfield("title")
    if title and (match := _NUMBERING.search(relationship.field.text, *title.value_span)):
        message = Text(
            "Field {tag} gives no volume numbering",
            "In Feld {tag} wird keine Bandzählung angegeben",
        ).format(tag=relationship.field.tag)
        yield Problem(relationship.field, Span(*match.span()), message)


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
    wrong="0501 Text$btxt\n0502 Mikroform$bh\n0503 Mikrofiche$bhe\n1100 2016\n1505 $erda\n"
    "4030 Kiel : Fördeverlag\n4241 Supplement zu!300000014!",
    right="0501 Text$btxt\n0502 Mikroform$bh\n0503 Mikrofiche$bhe\n1100 2016\n1505 $erda\n"
    "4025 Heft 1-\n4030 Kiel : Fördeverlag\n4241 Supplement zu!300000014!",
    basis=Basis.PAGES,
)


@REL023.on_record(_has_notable_links)
def unnumbered_supplement(record: Record, profile: Profile) -> Problems:
    tag = profile.tag_of["numbering"]
    if not record.claims_rda or tag in record.lines_by_tag:
        return
    for link in record.links:
        if link.label and link.label.numbered:
            message = Text(
                "A supplement with a record of its own needs its own numbering in {tag}",
                "Eine Beilage mit eigenem Datensatz braucht eine eigene Zählung in {tag}",
            ).format(tag=record.own_tag(tag))
            field = record.field(link.place)
            yield Problem(field, field.with_role("label")[0].value_span, message)


REL025 = Rule(
    "REL025",
    "devised-title",
    Severity.WARNING,
    summary=Text(
        "A supplement has a made-up title in square brackets.",
        "Eine Beilage hat einen fingierten Titel in eckigen Klammern.",
    ),
    reason=Text(
        "Titles of supplements may not be made up. A supplement that has none is recorded in the"
        " holdings.",
        "Titel von Beilagen dürfen nicht fingiert werden. Eine Beilage ohne Titel wird in den"
        " Exemplardaten erfasst.",
    ),
    wrong="4242 Supplement$t[CD-ROM-Beilage]",
    right="4242 Supplement$tSeewind auf CD-ROM",
    basis=Basis.PAGES,
)


@REL025.on_relationship(shortcuts=True)
def devised_title(relationship: Relationship) -> Problems:
    label, title = relationship.label, relationship.field.subfield("title")
    if not label or not title or not re.fullmatch(r"\[[^\[\]]+\]", title.value):
        return
    if (reciprocal := relationship.profile.labels.get(label.reciprocal)) and reciprocal.numbered:
        message = Text(
            "A supplement's title may not be made up: without one, record it in the holdings",
            "Der Titel einer Beilage darf nicht fingiert werden: ohne Titel im Exemplar erfassen",
        )
        yield Problem(relationship.field, title.value_span, message)
