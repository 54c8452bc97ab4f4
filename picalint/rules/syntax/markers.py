"""These rules check how the markers of a relationship field are typed."""

from bisect import bisect_left
from collections.abc import Callable

from picalint.engine.problems import Problem, Repair, lone_dollar, removal, replace
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.records.dollar_signs import (
    follows_free_text,
    is_likely_text,
    may_be_text,
    splits_word,
)
from picalint.records.field import Field, Subfield
from picalint.records.identifiers import WELL_FORMED_LINK
from picalint.records.record import Record
from picalint.records.relationships.relationship import Relationship
from picalint.records.spans import Span
from picalint.rules.syntax.lines import continues_below

SYN004 = Rule(
    "SYN004",
    "empty-subfield",
    Severity.ERROR,
    summary=Text(
        "A subfield of a relationship field has no value.",
        "Ein Unterfeld eines Beziehungsfelds hat keinen Inhalt.",
    ),
    reason=Text(
        "A marker without a value is left over from a template or from deleting the value.",
        "Ein Steuerzeichen ohne Inhalt ist von einer Vorlage oder vom Löschen übrig geblieben.",
    ),
    fix=Text(
        "Removes the marker. Unsafe after free text, where `$` may be a dollar sign.",
        "Entfernt das Steuerzeichen. Unsicher nach freiem Text, wo `$` ein Dollar sein kann.",
    ),
    wrong="4242 Supplement$tSeewind extra$d$eFördeverlag",
    right="4242 Supplement$tSeewind extra$eFördeverlag",
    basis=Basis.PAGES,
    phase=Phase.STRUCTURE,
)
SYN004.excused_when(continues_below)


@SYN004.on_relationship(shortcuts=True)
def empty_subfield(relationship: Relationship) -> Problems:
    message = Text("Subfield `${code}` is empty", "Unterfeld `${code}` ist leer")
    for subfield in relationship.subfields:
        if not subfield.value and subfield.role not in ("link", "free-text"):
            field, code = relationship.field, subfield.code
            yield Problem(
                field, subfield.span, message.format(code=code), _mending(field, subfield)
            )


def _mending(field: Field, empty: Subfield) -> Repair | None:
    # `$5` may be a price, and its digit then belongs to the text.
    if not empty.code.isalpha():
        return None
    is_unsure = follows_free_text(field, empty)
    if is_unsure and not empty.definition and field.text[empty.span.start] == "$":
        return replace(empty.span, "$$" + empty.code, safe=False)
    at = bisect_left(field.subfields, empty.span.end, key=lambda it: it.span.start)
    following = [it for it in field.subfields[at : at + 1] if it.span.start == empty.span.end]
    if is_likely_text(field, empty) or any(splits_word(field, it) for it in following):
        return None
    is_unsure = is_unsure or any(may_be_text(field, it) or not it.definition for it in following)
    title = Text("Remove `${code}`", "`${code}` entfernen").format(code=empty.code)
    return Repair(title, not is_unsure, (removal(field, empty.span),))


SYN005 = Rule(
    "SYN005",
    "marker-spacing",
    Severity.WARNING,
    summary=Text(
        "There are blanks around a marker in a relationship field.",
        "Um ein Steuerzeichen eines Beziehungsfelds stehen Leerzeichen.",
    ),
    reason=Text(
        "The format has no blanks around `$n`, `#`, `%%` or `!`. They become part of the value."
        " Examples copied from PDF pages often have them.",
        "Das Format kennt keine Leerzeichen um `$n`, `#`, `%%` oder `!`. Sie werden Teil des"
        " Inhalts. Aus PDF-Seiten kopierte Beispiele enthalten sie oft.",
    ),
    fix=Text(
        "Safe, unless a `$` may as well belong to the text before it.",
        "Sicher, außer ein `$` kann auch zum Text davor gehören.",
    ),
    wrong="4241 Supplement zu $n 2010- !300000014!",
    right="4241 Supplement zu$n2010-!300000014!",
    basis=Basis.PAGES,
    phase=Phase.STRUCTURE,
)


@SYN005.on_relationship(shortcuts=True)
def marker_spacing(relationship: Relationship) -> Problems:
    field = relationship.field
    # Next to what may be no marker at all, as in `from $5 on`, a blank may be text.
    doubtful = [
        subfield for subfield in relationship.subfields if not _is_surely_marked(subfield, field)
    ]
    edges = {edge for subfield in doubtful for edge in (*subfield.span, *subfield.value_span)}
    gaps = sorted(
        gap
        for gap in relationship.field.gaps
        # A no-break space is a typo of its own kind.
        if edges.isdisjoint(gap) and set(field.raw_text(gap)) & set(" \t")
    )
    if gaps:
        message = Text(
            "No blanks belong around the markers of a relationship field",
            "Um die Steuerzeichen eines Beziehungsfelds gehören keine Leerzeichen",
        )
        title = Text("Remove the blanks", "Leerzeichen entfernen")
        sure = _outside_text(gaps, relationship, may_be_text)
        likely = sure or _outside_text(gaps, relationship, is_likely_text)
        changes = tuple(removal(field, gap) for gap in likely)
        if changes:
            yield Problem(field, gaps[0], message, Repair(title, bool(sure), changes))
        else:
            yield Problem(field, gaps[0], _OR_DOLLAR_SIGN.format(message=message))


@SYN005.excused_when
def _follows_old_lead_in(record: Record, index: int, problem: Problem) -> bool:
    """Before RDA, a free lead-in ran on into the linked title: `Ab 2003 ident. mit !IDN!`."""
    field = problem.field
    is_old = any(link.place == index and link.is_old_practice for link in record.links)
    if not is_old or list(field.gaps) != [problem.span]:
        return False
    return [subfield.role for subfield in field.subfields[-2:]] == ["label", "link"] and (
        field.subfields[-2].value_span.end == problem.span.start
    )


_OR_DOLLAR_SIGN = Text(
    "{message}; a dollar sign is typed `$$`", "{message}; ein Dollarzeichen schreibt man `$$`"
)


def _outside_text(
    gaps: list[Span], relationship: Relationship, is_text: Callable[[Field, Subfield], bool]
) -> list[Span]:
    """Drop the gaps that may be text. Whoever sets a blank after every marker means markers."""
    marked = [it for it in relationship.subfields if it.role != "link"]
    if all(it.value_span.start > it.span.start + 2 for it in marked):
        return gaps
    in_text = {it.span.start for it in marked if is_text(relationship.field, it)}
    return [gap for gap in gaps if in_text.isdisjoint((gap.end, gap.start - 2))]


def _is_surely_marked(subfield: Subfield, field: Field) -> bool:
    if subfield.role == "link" and not field.format.is_plus:
        return WELL_FORMED_LINK.fullmatch(field.text, *subfield.span) is not None
    return subfield.definition is not None and subfield.role != "free-text"


SYN010 = Rule(
    "SYN010",
    "wrong-marker",
    Severity.WARNING,
    summary=Text(
        "A relationship field has `ƒ` for `$`.", "Ein Beziehungsfeld enthält `ƒ` statt `$`."
    ),
    reason=Text(
        "WinIBW shows subfields with `ƒ` in its PICA+ view, and text copied from there keeps it."
        " In PICA3 it is an ordinary letter.",
        "WinIBW zeigt Unterfelder in der PICA+-Ansicht mit `ƒ`, und von dort kopierter Text behält"
        " es. In PICA3 ist es ein gewöhnlicher Buchstabe.",
    ),
    fix=Text(
        "Safe, unless a `ƒ` or `$` after free text may be a guilder or dollar sign.",
        "Sicher, außer ein `ƒ` oder `$` nach freiem Text kann ein Währungszeichen sein.",
    ),
    wrong="4242 SupplementƒtSeewind extra",
    right="4242 Supplement$tSeewind extra",
    basis=Basis.INFERENCE,
    phase=Phase.STRUCTURE,
)


@SYN010.on_relationship(shortcuts=True)
def wrong_marker(relationship: Relationship) -> Problems:
    field, text = relationship.field, relationship.field.text
    if "ƒ" not in text or field.format.is_plus:
        return
    starts = [*(range(*field.prefix.span) if field.prefix else ())]
    starts += [it.span.start for it in field.subfields if it.span.start < it.value_span.start]
    changes = tuple(
        (Span(at, at + 1), lone_dollar(field, at) + "$") for at in starts if text[at] == "ƒ"
    )
    if changes:
        message = Text(
            "Subfields start with `$` in PICA3, not with `ƒ`",
            "Unterfelder beginnen in PICA3 mit `$`, nicht mit `ƒ`",
        )
        title = Text("Replace `ƒ` with `$`", "`ƒ` durch `$` ersetzen")
        # Where both signs stand, either may be that of a currency.
        is_mixed = any(text[it.span.start] == "$" for it in field.subfields)
        is_in_doubt = follows_free_text if is_mixed else may_be_text
        is_unsure = any(is_in_doubt(field, it) for it in field.subfields)
        yield Problem(field, changes[0][0], message, Repair(title, not is_unsure, changes))
