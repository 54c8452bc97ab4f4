"""These rules check the subfields of a relationship field, and that it has a target."""

import re

from picalint.engine.problems import Problem, Repair, lone_dollar, removal, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.records.dollar_signs import follows_free_text, is_likely_text, may_be_text
from picalint.records.field import Field, Subfield
from picalint.records.identifiers import WELL_FORMED_LINK, has_issn_form, is_idn
from picalint.records.relationships.labels import Standing
from picalint.records.relationships.relationship import Relationship
from picalint.records.spans import Span
from picalint.records.titles import is_part_of
from picalint.rules.syntax.lines import continues_below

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
    fix=Text(
        "Unsafe: keeps the link, if its expansion says all that the text does.",
        "Unsicher: behält die Verknüpfung, wenn ihre Expansion den ganzen Text enthält.",
    ),
    wrong="4241 Supplement zu$tSeewind!300000014!--Abxz--: Seewind",
    right="4241 Supplement zu!300000014!--Abxz--: Seewind",
    basis=Basis.PAGES,
)


@REL006.on_relationship(shortcuts=True)
def link_and_text(relationship: Relationship) -> Problems:
    if relationship.link and (subfields := relationship.text_subfields):
        message = Text(
            "Link and text subfields exclude each other: keep one of the two",
            "Verknüpfung und Textunterfelder schließen einander aus: eines von beiden behalten",
        )
        title = Text("Keep only the link", "Nur die Verknüpfung behalten")
        repair = Repair(title, False, tuple((subfield.span, "") for subfield in subfields))
        link = relationship.link.span
        same_side = [it for it in subfields if (it.span < link) == (subfields[0].span < link)]
        span = Span(subfields[0].span.start, same_side[-1].span.end)
        field = relationship.field
        shown = field.at(field.expansion) if field.expansion else ""
        is_needless = is_idn(relationship.link.value) and all(
            is_part_of(it.value, shown) and not may_be_text(field, it) for it in subfields
        )
        yield Problem(field, span, message, repair if is_needless else None, reads_expansion=True)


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


@REL007.on_relationship(shortcuts=True)
def missing_target(relationship: Relationship) -> Problems:
    subfields, profile = relationship.subfields, relationship.profile
    has_bad_label = relationship.verdict.standing is Standing.UNKNOWN and not profile.has_open_lists
    # A mistyped marker, or a title run into the label, is the one fault here.
    if relationship.uncoded or (has_bad_label and not subfields):
        return
    codes = ("T", "9", *profile.target_codes)
    if not any(it.role in ("link", "free-text", "title") or it.code in codes for it in subfields):
        message = Text(
            "The target is missing: add a link `{link}` or a title `{title}`",
            "Das Ziel fehlt: Verknüpfung `{link}` oder Titel `{title}` ergänzen",
        ).format(link=relationship.write("link", "IDN"), title=relationship.write("title", ""))
        yield Problem(relationship.field, relationship.field.span, message)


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


@REL008.on_relationship(shortcuts=True)
def unknown_subfield(relationship: Relationship) -> Problems:
    allowed, uncoded = _codes_of(relationship), relationship.uncoded
    strays = {it.span for it in relationship.stray_prefixes}
    for subfield in relationship.subfields:
        # A script prefix may go on with a language.
        is_prefix = subfield.span in strays or (
            subfield.code == "L" and relationship.profile.has_open_lists
        )
        is_uncoded = subfield is uncoded
        if (subfield.definition and not is_uncoded) or not (subfield.value and subfield.code):
            continue
        if is_prefix:
            continue
        message = Text(
            "Field {tag} has no subfield `${code}`; it takes {allowed}",
            "Feld {tag} kennt kein Unterfeld `${code}`; erlaubt sind {allowed}",
        ).format(tag=relationship.field.tag, code=subfield.code, allowed="$" + " $".join(allowed))
        if (
            subfield.code.isdigit()
            and subfield.code != "9"
            and relationship.field.format.sign == "$"
        ):
            message = Text(
                "Field {tag} has no subfield `${code}`; a dollar sign is typed `$$`",
                "Feld {tag} kennt kein Unterfeld `${code}`; ein Dollarzeichen schreibt man `$$`",
            ).format(tag=relationship.field.tag, code=subfield.code)
        elif is_uncoded:
            message = Text(
                "The subfield's code is missing between `$` and `{word}`",
                "Zwischen `$` und `{word}` fehlt der Code des Unterfelds",
            ).format(word=subfield.code + subfield.value)
        marker = Span(subfield.span.start, subfield.span.start + 2)
        repair = _recoding(relationship, subfield, marker, is_uncoded)
        yield Problem(relationship.field, marker, message, repair)


def _codes_of(relationship: Relationship) -> list[str]:
    """Return, in their order, the codes of the subfields that are written with their code."""
    field = relationship.field
    return [
        code
        for code, it in relationship.profile.fields[field.pica3_tag].subfields.items()
        if field.format.is_plus or any(marker.is_dollar for marker in it.markers)
    ]


def _recoding(
    relationship: Relationship, subfield: Subfield, marker: Span, is_uncoded: bool
) -> Repair | None:
    sign = relationship.field.format.sign
    if subfield.code == "9":
        return (
            replace(subfield.span, f"!{subfield.value}!", safe=False)
            if is_idn(subfield.value)
            else None
        )
    if subfield is relationship.marked_label:
        title = Text("Remove `$a`: the label has no marker", "`$a` vor der Kennzeichnung entfernen")
        return Repair(title, False, ((marker, ""),))
    if is_uncoded:
        wants_note = relationship.link or (
            relationship.label and relationship.label.note and relationship.value("title")
        )
        if relationship.value("note" if wants_note else "title"):
            return None
        missing = sign + ("n" if wants_note else "t")
        title = Text("Start the word with `{marker}`", "`{marker}` vor das Wort setzen")
        return Repair(title.format(marker=missing), False, ((marker, missing + subfield.code),))
    if is_likely_text(relationship.field, subfield):
        return None
    code = "l" if subfield.code == "a" else subfield.code.swapcase()
    if code in _codes_of(relationship) and (code != "X" or has_issn_form(subfield.value)):
        return replace(marker, sign + code, safe=False)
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


_SECOND_LINK = Text(
    "A second link: give each target a field of its own",
    "Eine zweite Verknüpfung: Jedes Ziel erhält ein eigenes Feld",
)


@REL009.on_relationship(shortcuts=True)
def repeated_subfield(relationship: Relationship) -> Problems:
    seen = set()
    for subfield in relationship.field.subfields:
        if not subfield.value or not (subfield.definition or subfield.role == "link"):
            continue
        if subfield.code in seen and subfield.role == "link":
            yield Problem(relationship.field, subfield.span, _SECOND_LINK)
        elif subfield.code in seen and subfield.definition:
            if not subfield.definition.repeats:
                message = Text(
                    "Subfield `${code}` doesn't repeat",
                    "Unterfeld `${code}` ist nicht wiederholbar",
                )
                yield Problem(relationship.field, subfield.span, message.format(code=subfield.code))
        seen.add(subfield.code)
    field = relationship.field
    if field.expansion and not field.format.is_plus:
        for link in WELL_FORMED_LINK.finditer(field.text, *field.expansion):
            if is_idn(link[0].strip("! ")):
                yield Problem(field, Span(*link.span()), _SECOND_LINK)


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
    fix=Text(
        "Safe, unless a subfield repeats, or a `$` follows free text and so may be a dollar sign.",
        "Sicher, außer ein Unterfeld wiederholt sich oder ein `$` folgt auf freien Text und kann"
        " daher ein Dollarzeichen sein.",
    ),
    wrong="4241 Supplement zu!300000014!$n2010-",
    right="4241 Supplement zu$n2010-!300000014!",
    basis=Basis.PAGES,
)


@REL010.on_relationship(shortcuts=True)
def subfield_order(relationship: Relationship) -> Problems:
    order = list(relationship.profile.fields[relationship.field.pica3_tag].subfields)
    subfields = [it for it in relationship.subfields if it.value and it.definition]
    if relationship.link:
        subfields = [it for it in subfields if it.role in ("note", "link")]
    ordered = sorted(subfields, key=lambda subfield: order.index(subfield.code))
    single = [it.code for it in subfields if it.definition and not it.definition.repeats]
    if ordered == subfields or relationship.uncoded or len(set(single)) < len(single):
        return
    early, late = next((a, b) for a, b in zip(subfields, ordered, strict=True) if a != b)
    message = Text("{late} belongs before {early}", "{late} gehört vor {early}").format(
        late=_name(late), early=_name(early)
    )
    yield Problem(
        relationship.field, late.span, message, _reordering(relationship, subfields, ordered)
    )


def _name(subfield: Subfield) -> Text:
    marker = f"`${subfield.code}`"
    return Text("the link", "die Verknüpfung") if subfield.role == "link" else Text(marker, marker)


def _reordering(
    relationship: Relationship, subfields: list[Subfield], ordered: list[Subfield]
) -> Repair | None:
    """Return no repair where the result would read differently, or the link is in doubt."""
    field, link = relationship.field, relationship.link
    if link and (
        not (field.format.is_plus or WELL_FORMED_LINK.fullmatch(field.text, *link.span))
        or any(re.search(r"!|--\w{4}--", subfield.value) for subfield in subfields)
        or len(subfields) < len(relationship.subfields)
    ):
        return None
    if not all(it.definition and it.role != "free-text" for it in relationship.subfields):
        return None
    if any(_reads_as_word(field, it) for it in relationship.subfields):
        return None
    changes = []
    for old, new in zip(subfields, ordered, strict=True):
        if old != new:
            text = field.raw_text(new.span) + lone_dollar(field, new.span.end)
            changes.append((old.span, removal(field, old.span)[1] + text))
    # In `ƒdKielƒeVerlagƒdWien`, the order says which place is the publisher's.
    has_repeats = len({it.code for it in subfields}) < len(subfields)
    is_safe = not has_repeats and not any(follows_free_text(field, it) for it in subfields)
    return Repair(Text("Put them in order", "Reihenfolge herstellen"), is_safe, tuple(changes))


def _reads_as_word(field: Field, subfield: Subfield) -> bool:
    """Return whether a marker may be part of a word. A note may well start in lower case."""
    starts_note = subfield.role == "note" and subfield.value_span.start == subfield.span.start + 2
    return may_be_text(field, subfield) and not starts_note
