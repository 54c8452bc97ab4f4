"""This check reports a `$` in PICA Plain that is neither doubled nor followed by a code."""

import re

from picalint.engine.problems import Problem, replace
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.formats.plain import PLAIN
from picalint.messages import Text
from picalint.profiles.definitions import FieldDefinition
from picalint.profiles.model import Profile
from picalint.profiles.tags import is_system_tag
from picalint.records.field import Field
from picalint.records.spans import Span

SYN014 = Rule(
    "SYN014",
    "lone-dollar-sign",
    Severity.WARNING,
    summary=Text(
        "In PICA Plain, a `$` is followed by no subfield code.",
        "In PICA Plain folgt auf ein `$` kein Unterfeldcode.",
    ),
    reason=Text(
        "In PICA Plain, `$` and a letter or digit start a subfield, and `$$` is a dollar sign."
        " Other programs refuse a field with any other `$`, or cut its value there.",
        "In PICA Plain beginnt `$` mit Buchstabe oder Ziffer ein Unterfeld, und `$$` ist ein"
        " Dollarzeichen. Andere Programme weisen ein Feld mit jedem anderen `$` ab oder schneiden"
        " den Inhalt dort ab.",
    ),
    fix=Text(
        "Unsafe: removes the blank before the code, or doubles the sign.",
        "Unsicher: entfernt das Leerzeichen vor dem Code oder verdoppelt das Zeichen.",
    ),
    wrong="002@ $0Abxz\n021A $aSeewind$ dBlätter für die Küste",
    right="002@ $0Abxz\n021A $aSeewind$dBlätter für die Küste",
    basis=Basis.SCHEMA,
    phase=Phase.STRUCTURE,
    gives_way=True,
)

_DOLLAR = re.compile(r"\$\$?")
_BLANK_BEFORE_CODE = re.compile(r"\$ +([0-9A-Za-z])(?=[^\W\d_])")

_MARKER = Text(
    "No blank belongs between `$` and the code `{code}`; a dollar sign is written `$$`",
    "Zwischen `$` und den Code `{code}` gehört kein Leerzeichen; ein Dollarzeichen schreibt man"
    " `$$`",
)
_SIGN = Text(
    "No subfield code follows this `$`; a dollar sign is written `$$`",
    "Auf dieses `$` folgt kein Unterfeldcode; ein Dollarzeichen schreibt man `$$`",
)


@SYN014.on_field(where=lambda definition: True, shortcuts=True)
def lone_dollar_sign(field: Field, profile: Profile) -> Problems:
    if field.format is not PLAIN or not field.definition or is_system_tag(field.tag):
        return
    for subfield in field.subfields:
        # Text before the first code has a rule of its own.
        if subfield.code and "$" in subfield.value:
            for dollar in _DOLLAR.finditer(field.text, *subfield.value_span):
                if dollar[0] == "$":
                    yield _problem(field, field.definition, dollar.start())


def _problem(field: Field, definition: FieldDefinition, start: int) -> Problem:
    marker = _BLANK_BEFORE_CODE.match(field.text, start)
    # In `US$ a year`, the word after the sign starts no value.
    if marker and marker[1] in definition.subfields and field.text[marker.end()].isupper():
        span = Span(*marker.span())
        repair = replace(span, f"${marker[1]}", safe=False)
        return Problem(field, span, _MARKER.format(code=marker[1]), repair)
    span = Span(start, start + 1)
    return Problem(field, span, _SIGN, replace(span, "$$", safe=False))
