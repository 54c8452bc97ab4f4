"""These rules check ISSNs, in their own fields and in relationships."""

import re

from picalint.engine.problems import Problem, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity, with_role
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.identifiers import has_issn_form, is_issn
from picalint.records.record import Record
from picalint.records.relationships.relationship import Relationship
from picalint.records.remarks import declares_faulty_issn, remarks_of
from picalint.records.spans import Span
from picalint.rules.syntax.lines import continues_below

_ISSN_FIELDS = with_role("key-issn", "issn", "parallel-issn")
_LOOSE_ISSN = re.compile(
    r"(?i:[ep]?-?ISSN)?[ :.(\[]{0,4}([0-9]{4})[-‐‑–—− .]{0,3}([0-9]{3}[0-9Xx])(?![0-9A-Za-z])"
)
_STRAY = " .,;:)]"


def _own_issn(field: Field) -> Subfield | None:
    """Return the field's first subfield for an ISSN. A later one may hold the linking ISSN."""
    definition = field.definition.roles.get("issn") if field.definition else None
    return next((it for it in field.subfields if definition and it.definition is definition), None)


ID003 = Rule(
    "ID003",
    "malformed-issn",
    Severity.ERROR,
    summary=Text("An ISSN has the wrong form.", "Eine ISSN hat die falsche Form."),
    reason=Text(
        "An ISSN is found only as four digits, a hyphen, three digits and a check digit or `X`."
        " In the ZDB's 2005, 2010 and 2013 a `*` closes it.",
        "Eine ISSN wird nur als vier Ziffern, Bindestrich, drei Ziffern und Prüfziffer oder `X`"
        " gefunden. In 2005, 2010 und 2013 der ZDB schließt sie ein `*` ab.",
    ),
    fix=Text(
        "Safe where all digits are there. Unsafe if it drops brackets or the `e` of `e-ISSN`, or"
        " makes a comment of what follows.",
        "Sicher, wenn alle Ziffern vorhanden sind. Unsicher, wenn Klammern oder das `e` von"
        " `e-ISSN` entfallen oder der Rest zum Kommentar wird.",
    ),
    wrong="2010 ISSN 30000017",
    right="2010 3000-0017*",
    basis=Basis.STANDARD,
)
ID003.excused_when(continues_below)

_WRITTEN = Text(
    "The ISSN must be written `{meant}`, not `{typed}`",
    "Richtig ist die ISSN `{meant}`, nicht `{typed}`",
)
_NO_ISSN = Text(
    "`{typed}` is no ISSN: an ISSN looks like `1234-5679{end}`",
    "`{typed}` ist keine ISSN: Diese hat die Form `1234-5679{end}`",
)


@ID003.on_field(where=_ISSN_FIELDS, shortcuts=True)
def malformed_issn(field: Field, profile: Profile) -> Problems:
    # A field of other subfields alone gives no ISSN, and one marked as faulty may hold anything.
    issn = _own_issn(field)
    if not issn or not issn.definition or declares_faulty_issn(field):
        return
    end = "" if field.format.is_plus else issn.definition.markers[0].after
    is_closed = issn.span.end > issn.value_span.end
    span = Span(issn.value_span.start, issn.span.end - len(end)) if is_closed else issn.value_span
    typed, missing_end = field.at(span), "" if is_closed else end
    if missing_end or not has_issn_form(typed if end else re.split("[ (:*]", typed)[0]):
        yield _malformed(field, span if typed else field.span, missing_end)


@ID003.on_relationship(shortcuts=True)
def malformed_target_issn(relationship: Relationship) -> Problems:
    for subfield in relationship.text_subfields:
        if subfield.role == "issn" and not has_issn_form(subfield.value):
            yield _malformed(relationship.field, subfield.value_span, "")


def _malformed(field: Field, span: Span, end: str) -> Problem:
    typed = field.text[span.start : span.end]
    match = _LOOSE_ISSN.match(typed)
    if not match:
        return Problem(field, span, _NO_ISSN.format(typed=typed, end=end))
    meant = f"{match[1]}-{match[2].upper()}{end}"
    message = _WRITTEN.format(meant=meant, typed=typed)
    if not typed[match.end() :].strip(_STRAY + "*"):
        # `e-ISSN` also says which edition it is of, and brackets that it is not on the source.
        is_safe = typed[:1].lower() not in "ep" and not re.search(r"[(\[]", typed)
        return Problem(field, span, message, replace(span, meant, safe=is_safe))
    number = Span(span.start, span.start + match.end())
    # The `*` parts the number from a comment; without one, the rest has no place.
    if end and not _LOOSE_ISSN.search(typed, match.end()):
        message = _WRITTEN.format(meant=meant, typed=field.at(number))
        return Problem(field, number, message, replace(number, meant, safe=False))
    return Problem(field, span, _NO_ISSN.format(typed=typed, end=end))


ID004 = Rule(
    "ID004",
    "issn-check-digit",
    Severity.ERROR,
    summary=Text("The check digit of an ISSN is wrong.", "Die Prüfziffer einer ISSN ist falsch."),
    reason=Text(
        "Either the number was mistyped, or the publisher prints a wrong one. The record can say"
        " the latter in 2019, in `2013 |f|`, or with `4201 Fehlerhafte ISSN in paralleler Ausgabe:`"
        " and the number.",
        "Entweder ist die Nummer vertippt, oder der Verlag druckt eine falsche. Letzteres vermerkt"
        " der Datensatz in 2019, in `2013 |f|` oder mit `4201 Fehlerhafte ISSN in paralleler"
        " Ausgabe:` und der Nummer.",
    ),
    wrong="2010 3000-0071*",
    right="2010 3000-0017*",
    basis=Basis.STANDARD,
)

_WRONG_CHECK_DIGIT = Text(
    "The check digit of ISSN `{issn}` doesn't fit: compare it with the source",
    "Die Prüfziffer der ISSN `{issn}` stimmt nicht: mit der Vorlage vergleichen",
)


@ID004.on_field(where=_ISSN_FIELDS, shortcuts=True)
def issn_check_digit(field: Field, profile: Profile) -> Problems:
    if subfield := _own_issn(field):
        issn, start = subfield.value[:9], subfield.value_span.start
        if has_issn_form(issn) and not is_issn(issn) and not subfield.value[9:10].isalnum():
            yield Problem(field, Span(start, start + 9), _WRONG_CHECK_DIGIT.format(issn=issn))


@ID004.on_relationship(shortcuts=True)
def target_issn_check_digit(relationship: Relationship) -> Problems:
    for subfield in relationship.text_subfields:
        if (
            subfield.role == "issn"
            and has_issn_form(subfield.value)
            and not is_issn(subfield.value)
        ):
            message = _WRONG_CHECK_DIGIT.format(issn=subfield.value)
            yield Problem(relationship.field, subfield.value_span, message)


@ID004.excused_when
def is_declared_faulty(record: Record, index: int, problem: Problem) -> bool:
    return problem.field.at(problem.span) in remarks_of(record).faulty_issns
