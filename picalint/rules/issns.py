"""ISSNs in 2005, 2010, 2013 and `$X`."""

import re

from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.reading.relations import Relation
from picalint.reading.remarks import KNOWN_FAULTY, remarks_of
from picalint.rules.lines import continues_below
from picalint.rules.problems import Problem, replace
from picalint.rules.rule import Basis, Problems, Rule, Severity
from picalint.syntax.fields import Field, Span, stripped
from picalint.syntax.identifiers import has_issn_form, is_issn
from picalint.syntax.records import Record

_TAGS = ("2005", "2010", "2013")
_LOOSE_ISSN = re.compile(
    r"(?i:[ep]?-?ISSN)?[ :.(\[]{0,4}([0-9]{4})[-‐‑–—− .]{0,3}([0-9]{3}[0-9Xx])(?![0-9A-Za-z])"
)
_STRAY = " .,;:)]"


def _is_sound(content: str) -> bool:
    return content[9:10] == "*" and is_issn(content[:9])


def _number_span(field: Field) -> Span:
    """From after the `|o|` of 2013 to the `*` or the first subfield."""
    start = field.start + (3 if re.match(r"\|\w\|", field.content) else 0)
    end = re.compile(r"[*$]|$").search(field.text, start)
    return Span(start, end.start() if end else start)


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
    fix=Text("Safe where all digits are there.", "Sicher, wenn alle Ziffern vorhanden sind."),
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


@ID003.on_field(*_TAGS, unless=_is_sound)
def malformed_issn(field: Field, profile: Profile) -> Problems:
    span = _number_span(field)
    typed = field.text[span.start : span.end]
    missing_end = "" if field.text.startswith("*", span.end) else profile.issn_end
    # A field of subfields alone gives no ISSN, and one marked as faulty may hold anything.
    if field.content.startswith(("$", KNOWN_FAULTY)):
        return
    if not missing_end and has_issn_form(
        typed if profile.issn_end else re.split("[ (:]", typed)[0]
    ):
        return
    yield _malformed(field, span if typed else field.span, missing_end)


@ID003.on_relation()
def malformed_target_issn(relation: Relation) -> Problems:
    for part in relation.text_parts:
        if part.code == "X" and not has_issn_form(part.value):
            yield _malformed(relation.field, part.value_span, "")


def _malformed(field: Field, span: Span, end: str) -> Problem:
    typed = field.text[span.start : span.end]
    match = _LOOSE_ISSN.match(typed)
    if not match:
        return Problem(field, span, _NO_ISSN.format(typed=typed, end=end))
    meant = f"{match[1]}-{match[2].upper()}{end}"
    message = _WRITTEN.format(meant=meant, typed=typed)
    if not typed[match.end() :].strip(_STRAY + "*"):
        return Problem(field, span, message, replace(span, meant, safe=True))
    number = Span(span.start, span.start + match.end())
    # The `*` parts the number from a comment; without one, the rest has no place.
    if end and not _LOOSE_ISSN.search(typed, match.end()):
        return Problem(field, number, message, replace(number, meant, safe=True))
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


@ID004.on_field(*_TAGS, unless=_is_sound)
def issn_check_digit(field: Field, profile: Profile) -> Problems:
    start, end = stripped(field.text, *_number_span(field))
    issn = field.text[start : start + 9]
    if has_issn_form(issn) and not is_issn(issn) and not field.text[start + 9 : end][:1].isalnum():
        yield Problem(field, Span(start, start + 9), _WRONG_CHECK_DIGIT.format(issn=issn))


@ID004.on_relation()
def target_issn_check_digit(relation: Relation) -> Problems:
    for part in relation.text_parts:
        if part.code == "X" and has_issn_form(part.value) and not is_issn(part.value):
            message = _WRONG_CHECK_DIGIT.format(issn=part.value)
            yield Problem(relation.field, part.value_span, message)


@ID004.excused_when
def is_declared_faulty(record: Record, problem: Problem, profile: Profile) -> bool:
    issn = problem.field.text[problem.span.start : problem.span.end]
    return issn in remarks_of(record, profile).faulty_issns
