"""ID006 checks ISBNs."""

import re

from picalint.engine.problems import Problem, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity, holding
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.identifiers import has_isbn_form, is_isbn

_LABEL = re.compile(r"(?i:e?-?ISBN(?:-1[03])?)[ :]*")
_DIVIDERS = re.compile("[-‐‑–—− ]+")

ID006 = Rule(
    "ID006",
    "isbn",
    Severity.ERROR,
    summary=Text(
        "Form or check digit of an ISBN is wrong.", "Form oder Prüfziffer einer ISBN ist falsch."
    ),
    reason=Text(
        "An ISBN has 13 digits and starts with 978 or 979, or has 10, the last of which may be"
        " `X`. Hyphens may part them. One that the publisher prints wrongly goes into the field"
        " for wrong ISBNs, 2009 in K10plus, which is not checked.",
        "Eine ISBN hat 13 Ziffern und beginnt mit 978 oder 979, oder sie hat 10, deren letzte `X`"
        " sein darf. Bindestriche dürfen sie gliedern. Eine vom Verlag falsch gedruckte gehört in"
        " das Feld für falsche ISBNs, im K10plus 2009; dieses wird nicht geprüft.",
    ),
    fix=Text(
        "Safe: corrects dashes and blanks, and drops the word `ISBN`, if the check digit fits.",
        "Sicher: berichtigt Striche und Leerzeichen und entfernt das Wort `ISBN`, wenn die"
        " Prüfziffer stimmt.",
    ),
    wrong="2000 ISBN 978-3-00-000001-0*",
    right="2000 978-3-00-000001-0*",
    basis=Basis.STANDARD,
)


@ID006.on_field(where=holding("isbn"), shortcuts=True)
def isbn(field: Field, profile: Profile) -> Problems:
    for subfield in field.with_role("isbn"):
        # Without a digit it is a note on binding or price.
        if not is_isbn(subfield.value) and re.match(r"\D{0,10}[0-9]\S*\s?[0-9]", subfield.value):
            yield _faulty(field, subfield)


def _faulty(field: Field, subfield: Subfield) -> Problem:
    typed, span = subfield.value, subfield.value_span
    if has_isbn_form(typed):
        message = Text(
            "The check digit of ISBN `{typed}` doesn't fit: compare it with the source",
            "Die Prüfziffer der ISBN `{typed}` stimmt nicht: mit der Vorlage vergleichen",
        )
        return Problem(field, span, message.format(typed=typed))
    label = _LABEL.match(typed)
    meant = _DIVIDERS.sub("-", typed[label.end() if label else 0 :])
    if is_isbn(meant):
        message = Text(
            "The ISBN must be written `{meant}`, not `{typed}`",
            "Richtig ist die ISBN `{meant}`, nicht `{typed}`",
        ).format(typed=typed, meant=meant)
        # `e-ISBN` also says which edition it is of.
        return Problem(field, span, message, replace(span, meant, safe=typed[0] not in "eE"))
    message = Text(
        "`{typed}` is no ISBN: an ISBN has 10 digits, or 13 that start with 978 or 979",
        "`{typed}` ist keine ISBN: Diese hat 10 Ziffern, oder 13 mit 978 oder 979 am Anfang",
    )
    return Problem(field, span, message.format(typed=typed))
