"""The subfields of a relationship field, and its target."""

import re

from picalint.messages import Text
from picalint.reading.labels import Standing
from picalint.reading.relations import Relation
from picalint.rules.lines import continues_below
from picalint.rules.problems import Problem, Repair, lone_dollar, removal, replace
from picalint.rules.rule import SAFE_FIX, Basis, Problems, Rule, Severity
from picalint.syntax.fields import Span
from picalint.syntax.identifiers import has_issn_form, is_idn
from picalint.syntax.relationships import FREE_TEXT, LINK, WELL_FORMED_LINK, Part

REL006 = Rule(
    "REL006",
    "link-and-text",
    Severity.ERROR,
    summary=Text(
        "A field has both a link and a description of its target.",
        "Ein Feld enthält sowohl eine Verknüpfung als auch eine Beschreibung des Ziels.",
    ),
    reason=Text(
        "The catalogue takes a linked target's title from its record. Text subfields are for"
        " targets that have none.",
        "Den Titel eines verknüpften Ziels entnimmt der Katalog dessen Datensatz. Textunterfelder"
        " sind für Ziele ohne eigenen Datensatz gedacht.",
    ),
    fix=Text("Unsafe: keeps the link.", "Unsicher: behält die Verknüpfung."),
    wrong="4241 Supplement zu$tSeewind!300000014!",
    right="4241 Supplement zu!300000014!",
    basis=Basis.PAGES,
)


@REL006.on_relation()
def link_and_text(relation: Relation) -> Problems:
    if relation.link and (parts := relation.text_parts):
        message = Text(
            "Link and text subfields exclude each other: keep one of the two",
            "Verknüpfung und Textunterfelder schließen einander aus: eines von beiden behalten",
        )
        title = Text("Keep only the link", "Nur die Verknüpfung behalten")
        repair = Repair(title, False, tuple((part.span, "") for part in parts))
        link = relation.link.span
        same_side = [it for it in parts if (it.span < link) == (parts[0].span < link)]
        span = Span(parts[0].span.start, same_side[-1].span.end)
        yield Problem(
            relation.field, span, message, repair if is_idn(relation.link.value) else None
        )


REL007 = Rule(
    "REL007",
    "missing-target",
    Severity.ERROR,
    summary=Text(
        "A field has neither a link nor a title.", "Ein Feld hat weder Verknüpfung noch Titel."
    ),
    reason=Text(
        "A relationship needs its other end: `!IDN!` if that has a record, else at least `$t`.",
        "Eine Beziehung braucht ihr anderes Ende: `!IDN!`, wenn es einen Datensatz hat, sonst"
        " mindestens `$t`.",
    ),
    wrong="4241 Supplement zu$dKiel",
    right="4241 Supplement zu$tSeewind$dKiel",
    basis=Basis.PAGES,
)
REL007.excused_when(continues_below)


@REL007.on_relation()
def missing_target(relation: Relation) -> Problems:
    codes = {part.code for part in relation.syntax.parts}
    # A mistyped marker, or a title run into the label, is the one fault here.
    if relation.uncoded_part or (not codes and relation.verdict.standing is Standing.UNKNOWN):
        return
    if codes.isdisjoint((LINK, FREE_TEXT, "t", "T", "9")):
        message = Text(
            "The target is missing: add a link `!IDN!` or a title `$t`",
            "Das Ziel fehlt: Verknüpfung `!IDN!` oder Titel `$t` ergänzen",
        )
        yield Problem(relation.field, relation.field.span, message)


REL008 = Rule(
    "REL008",
    "unknown-subfield",
    Severity.ERROR,
    summary=Text("The field has no such subfield.", "Das Feld kennt dieses Unterfeld nicht."),
    reason=Text(
        "Codes are case-sensitive and differ from those of MARC 21 and PICA+. A dollar sign in"
        " front of a letter or digit is typed `$$`.",
        "Die Codes unterscheiden Groß- und Kleinschreibung und weichen von MARC 21 und PICA+ ab."
        " Ein Dollarzeichen vor einem Buchstaben oder einer Ziffer schreibt man `$$`.",
    ),
    fix=Text(
        "Unsafe: writes the code that was likely meant.", "Unsicher: setzt den wohl gemeinten Code."
    ),
    wrong="4241 Supplement zu$tSeewind$x3000-0017",
    right="4241 Supplement zu$tSeewind$X3000-0017",
    basis=Basis.PAGES,
)


@REL008.on_relation()
def unknown_subfield(relation: Relation) -> Problems:
    allowed = relation.spec.subfields
    for part in relation.syntax.parts:
        if part.code in allowed + LINK + FREE_TEXT or not part.value or part.is_stray_prefix:
            continue
        message = Text(
            "Field {tag} has no subfield `${code}`; it takes {allowed}",
            "Feld {tag} kennt kein Unterfeld `${code}`; erlaubt sind {allowed}",
        ).format(tag=relation.field.tag, code=part.code, allowed="$" + " $".join(allowed))
        if part.code.isdigit() and part.code != "9":
            message = Text(
                "Field {tag} has no subfield `${code}`; a dollar sign is typed `$$`",
                "Feld {tag} kennt kein Unterfeld `${code}`; ein Dollarzeichen schreibt man `$$`",
            ).format(tag=relation.field.tag, code=part.code)
        marker = Span(part.span.start, part.span.start + 2)
        yield Problem(relation.field, marker, message, _recoding(relation, part, marker))


def _recoding(relation: Relation, part: Part, marker: Span) -> Repair | None:
    if part.code == "9":
        return replace(part.span, f"!{part.value}!", safe=False) if is_idn(part.value) else None
    if part is relation.marked_label:
        title = Text("Remove `$a`: the label has no marker", "`$a` vor der Kennzeichnung entfernen")
        return Repair(title, False, ((marker, ""),))
    if part is relation.uncoded_part:
        wants_note = relation.link or (
            relation.label and relation.label.note and relation.value("t")
        )
        code = ("n" if wants_note else "t") + part.code
        return None if relation.value(code[0]) else replace(marker, f"${code}", safe=False)
    code = "l" if part.code == "a" else part.code.swapcase()
    if code in list(relation.spec.subfields) and (code != "X" or has_issn_form(part.value)):
        return replace(marker, f"${code}", safe=False)
    return None


REL009 = Rule(
    "REL009",
    "repeated-subfield",
    Severity.ERROR,
    summary=Text(
        "A subfield or the link stands twice.", "Ein Unterfeld oder die Verknüpfung steht doppelt."
    ),
    reason=Text(
        "A field names one target, and only the place `$d` repeats. Each further target gets a"
        " field of its own.",
        "Ein Feld nennt ein Ziel, und nur der Ort `$d` ist wiederholbar. Jedes weitere Ziel erhält"
        " ein eigenes Feld.",
    ),
    wrong="4242 Supplement$tEbbe$tFlut",
    right="4242 Supplement$tEbbe\n4242 Supplement$tFlut",
    basis=Basis.PAGES,
)


@REL009.on_relation()
def repeated_subfield(relation: Relation) -> Problems:
    seen = set()
    for part in relation.syntax.parts:
        if not part.value:
            continue
        if part.code in seen and part.code == LINK:
            message = Text(
                "A second link: give each target a field of its own",
                "Eine zweite Verknüpfung: Jedes Ziel erhält ein eigenes Feld",
            )
            yield Problem(relation.field, part.span, message)
        elif part.code in seen and part.code in relation.spec.subfields:
            if not relation.profile.subfields[part.code].repeats:
                message = Text(
                    "Subfield `${code}` doesn't repeat",
                    "Unterfeld `${code}` ist nicht wiederholbar",
                )
                yield Problem(relation.field, part.span, message.format(code=part.code))
        seen.add(part.code)


REL010 = Rule(
    "REL010",
    "subfield-order",
    Severity.WARNING,
    summary=Text(
        "The subfields are out of order.", "Die Unterfelder stehen in falscher Reihenfolge."
    ),
    reason=Text(
        "The catalogue shows subfields in the order typed: `$n` first, then the link, or"
        " `$l $t $d $e $f $h $B $X`.",
        "Der Katalog zeigt Unterfelder in der erfassten Reihenfolge: erst `$n`, dann die"
        " Verknüpfung oder `$l $t $d $e $f $h $B $X`.",
    ),
    fix=SAFE_FIX,
    wrong="4241 Supplement zu!300000014!$n2010-",
    right="4241 Supplement zu$n2010-!300000014!",
    basis=Basis.PAGES,
)


@REL010.on_relation()
def subfield_order(relation: Relation) -> Problems:
    order = relation.spec.subfields + LINK
    parts = [it for it in relation.syntax.parts if it.value and it.code in order]
    if relation.link:
        parts = [it for it in parts if it.code in ("n", LINK)]
    ordered = sorted(parts, key=lambda part: order.index(part.code))
    single = [it.code for it in parts if it.code != "d"]
    if ordered == parts or len(set(single)) < len(single):
        return
    early, late = next((a, b) for a, b in zip(parts, ordered, strict=True) if a != b)
    message = Text("{late} belongs before {early}", "{late} gehört vor {early}").format(
        late=_name(late), early=_name(early)
    )
    yield Problem(relation.field, late.span, message, _reordering(relation, parts, ordered))


def _name(part: Part) -> Text:
    marker = f"`${part.code}`"
    return Text("the link", "die Verknüpfung") if part.code == LINK else Text(marker, marker)


def _reordering(relation: Relation, parts: list[Part], ordered: list[Part]) -> Repair | None:
    """None where the result would read differently, or where the link is in doubt."""
    field, link = relation.field, relation.link
    if link and (
        not WELL_FORMED_LINK.fullmatch(field.text, *link.span)
        or any(re.search(r"!|--\w{4}--", part.value) for part in parts)
        or len(parts) < len(relation.syntax.parts)
    ):
        return None
    if any(part.code not in relation.spec.subfields + LINK for part in relation.syntax.parts):
        return None
    changes = []
    for old, new in zip(parts, ordered, strict=True):
        if old != new:
            text = field.raw_text(new.span) + lone_dollar(field.text, new.span.end)
            changes.append((old.span, removal(field.text, old.span)[1] + text))
    return Repair(Text("Put them in order", "Reihenfolge herstellen"), True, tuple(changes))
