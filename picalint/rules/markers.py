"""How the markers of a relationship field are typed."""

from picalint.engine.problems import Problem, Repair, lone_dollar, removal
from picalint.engine.rule import SAFE_FIX, Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.records.fields import Field, Subfield
from picalint.records.identifiers import WELL_FORMED_LINK
from picalint.records.relationships import Relationship
from picalint.records.spans import Span
from picalint.rules.lines import continues_below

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
    fix=Text("Safe: removes the marker.", "Sicher: entfernt das Steuerzeichen."),
    wrong="4242 Supplement$tSeewind extra$d$eFördeverlag",
    right="4242 Supplement$tSeewind extra$eFördeverlag",
    basis=Basis.PAGES,
)
SYN004.excused_when(continues_below)


@SYN004.on_relationship
def empty_subfield(relationship: Relationship) -> Problems:
    message = Text("Subfield `${code}` is empty", "Unterfeld `${code}` ist leer")
    title = Text("Remove `${code}`", "`${code}` entfernen")
    for subfield in relationship.subfields:
        if not subfield.value and subfield.role not in ("link", "free-text"):
            change = removal(relationship.field, subfield.span)
            # `$5` may be a price, and its digit then belongs to the text.
            is_safe = subfield.code.isalpha()
            repair = Repair(title.format(code=subfield.code), True, (change,)) if is_safe else None
            yield Problem(
                relationship.field, subfield.span, message.format(code=subfield.code), repair
            )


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
    fix=SAFE_FIX,
    wrong="4241 Supplement zu $n 2010- !300000014!",
    right="4241 Supplement zu$n2010-!300000014!",
    basis=Basis.PAGES,
)


@SYN005.on_relationship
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
        # A no-break space is a slip of its own kind.
        if edges.isdisjoint(gap) and set(field.raw_text(gap)) & set(" \t")
    )
    if gaps:
        message = Text(
            "No blanks belong around the markers of a relationship field",
            "Um die Steuerzeichen eines Beziehungsfelds gehören keine Leerzeichen",
        )
        title = Text("Remove the blanks", "Leerzeichen entfernen")
        changes = tuple(removal(field, gap) for gap in gaps)
        yield Problem(field, gaps[0], message, Repair(title, True, changes))


def _is_surely_marked(subfield: Subfield, field: Field) -> bool:
    if subfield.role == "link" and not field.form.is_plus:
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
    fix=SAFE_FIX,
    wrong="4242 SupplementƒtSeewind extra",
    right="4242 Supplement$tSeewind extra",
    basis=Basis.INFERENCE,
)


@SYN010.on_relationship
def wrong_marker(relationship: Relationship) -> Problems:
    field, text = relationship.field, relationship.field.text
    if "ƒ" not in text or field.form.is_plus:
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
        yield Problem(relationship.field, changes[0][0], message, Repair(title, True, changes))
