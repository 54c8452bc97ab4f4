"""IDNs and ZDB numbers."""

import re

from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.reading.relations import Relation
from picalint.rules.lines import continues_below
from picalint.rules.problems import Problem, Repair, replace
from picalint.rules.rule import (
    ANY_AUTHORITY_LINK,
    ANY_FIELD_WITH_A_LINK,
    Basis,
    Problems,
    Rule,
    Severity,
)
from picalint.syntax import identifiers
from picalint.syntax.fields import Field, Span
from picalint.syntax.identifiers import PLACEHOLDER, has_idn_form, is_idn
from picalint.syntax.relationships import LINK

_LINKED_IDN = re.compile(r"!([0-9]{8,10}[0-9Xx])!")


def _is_one_sound_link(content: str) -> bool:
    pieces = content.split("!")
    return len(pieces) == 3 and is_idn(pieces[1])


ID001 = Rule(
    "ID001",
    "malformed-idn",
    Severity.ERROR,
    summary=Text("An IDN has the wrong form.", "Eine IDN hat die falsche Form."),
    reason=Text(
        "An IDN has 9 to 11 characters: digits, the last of which may be `X`. In a link it stands"
        " between two `!`. Spreadsheets drop its leading zero, and templates leave `!IDN!`.",
        "Eine IDN hat 9 bis 11 Zeichen: Ziffern, deren letzte `X` sein darf. In einer Verknüpfung"
        " steht sie zwischen zwei `!`. Tabellenprogramme entfernen die führende Null, und Vorlagen"
        " hinterlassen `!IDN!`.",
    ),
    fix=Text(
        "Safe for `x`, and for dropped zeros if the check digit then fits. Unsafe: adds a `!`.",
        "Sicher bei `x` und bei fehlenden Nullen, wenn die Prüfziffer dann stimmt. Unsicher:"
        " ergänzt ein `!`.",
    ),
    wrong="4241 Supplement zu!30000009x!",
    right="4241 Supplement zu!30000009X!",
    basis=Basis.INFERENCE,
)
ID001.excused_when(continues_below)

_PLACEHOLDER_LEFT = Text(
    "`{typed}` is a placeholder: put the record's IDN here",
    "`{typed}` ist ein Platzhalter: hier die IDN des Datensatzes eintragen",
)


@ID001.on_field("0100", unless=is_idn)
def malformed_own_idn(field: Field, profile: Profile) -> Problems:
    if not has_idn_form(field.content):
        yield _malformed(field, field.content, field.span)


@ID001.on_relation()
def malformed_link(relation: Relation) -> Problems:
    field = relation.field
    for part in relation.syntax.parts:
        if part.code != LINK:
            continue
        typed = field.text[part.span.start : part.span.end]
        if len(typed) < 2 or typed[0] != LINK or typed[-1] != LINK:
            message = Text(
                "A link stands between two `!`: `!IDN!`",
                "Eine Verknüpfung steht zwischen zwei `!`: `!IDN!`",
            )
            repair = replace(part.span, f"!{part.value}!", safe=False)
            yield Problem(field, part.span, message, repair if is_idn(part.value) else None)
        elif not has_idn_form(part.value):
            yield _malformed(field, part.value, part.value_span if part.value else part.span)


@ID001.on_field(ANY_FIELD_WITH_A_LINK, unless=_is_one_sound_link)
def placeholder(field: Field, profile: Profile) -> Problems:
    for match in re.finditer(f"!({PLACEHOLDER})!", field.text):
        yield Problem(field, Span(*match.span(1)), _PLACEHOLDER_LEFT.format(typed=match[1]))


def _malformed(field: Field, typed: str, span: Span) -> Problem:
    if not typed:
        message = Text(
            "The link is empty: put the target's IDN here",
            "Die Verknüpfung ist leer: hier die IDN des Ziels eintragen",
        )
        return Problem(field, span, message)
    if re.fullmatch(PLACEHOLDER, typed):
        return Problem(field, span, _PLACEHOLDER_LEFT.format(typed=typed))
    meant = typed.upper().zfill(9) if len(typed) >= 7 else typed
    if is_idn(meant) or (len(meant) == len(typed) and has_idn_form(meant)):
        message = Text(
            "The IDN `{typed}` is written `{meant}`",
            "Richtig ist die IDN `{meant}`, nicht `{typed}`",
        )
        repair = replace(span, meant, safe=True)
        return Problem(field, span, message.format(typed=typed, meant=meant), repair)
    message = Text(
        "`{typed}` is no IDN: an IDN has 9 to 11 digits, the last of which may be `X`",
        "`{typed}` ist keine IDN: Diese hat 9 bis 11 Ziffern, deren letzte `X` sein darf",
    )
    if identifiers.is_zdb_number(typed):
        message = Text(
            "`{typed}` is a ZDB number: put the record's IDN here",
            "`{typed}` ist eine ZDB-Nummer: hier die IDN des Datensatzes eintragen",
        )
    return Problem(field, span, message.format(typed=typed))


ID002 = Rule(
    "ID002",
    "idn-check-digit",
    Severity.ERROR,
    summary=Text("The check digit of an IDN is wrong.", "Die Prüfziffer einer IDN ist falsch."),
    reason=Text(
        "The last character is computed from the others, so no record has this number. Any of its"
        " digits may be the wrong one, which is why there is no fix: copy the IDN again.",
        "Das letzte Zeichen errechnet sich aus den übrigen; kein Datensatz hat also diese Nummer."
        " Jede Ziffer kann die falsche sein, darum gibt es keine Korrektur: die IDN neu kopieren.",
    ),
    wrong="4241 Supplement zu!300000041!",
    right="4241 Supplement zu!300000014!",
    basis=Basis.INFERENCE,
)

_WRONG_CHECK_DIGIT = Text(
    "The check digit of IDN `{idn}` doesn't fit: copy the number again",
    "Die Prüfziffer der IDN `{idn}` stimmt nicht: die Nummer neu kopieren",
)


@ID002.on_field("0100", unless=is_idn)
def own_check_digit(field: Field, profile: Profile) -> Problems:
    if has_idn_form(field.content) and not is_idn(field.content):
        yield Problem(field, field.span, _WRONG_CHECK_DIGIT.format(idn=field.content))


@ID002.on_relation()
def link_check_digit(relation: Relation) -> Problems:
    for part in relation.syntax.parts:
        if part.code == LINK and has_idn_form(part.value) and not is_idn(part.value):
            yield Problem(
                relation.field, part.value_span, _WRONG_CHECK_DIGIT.format(idn=part.value)
            )


@ID002.on_field(ANY_FIELD_WITH_A_LINK, ANY_AUTHORITY_LINK, unless=_is_one_sound_link)
def other_check_digits(field: Field, profile: Profile) -> Problems:
    for match in _LINKED_IDN.finditer(field.text):
        if not is_idn(match[1].upper()):
            yield Problem(field, Span(*match.span(1)), _WRONG_CHECK_DIGIT.format(idn=match[1]))


ID005 = Rule(
    "ID005",
    "zdb-number",
    Severity.ERROR,
    summary=Text(
        "Form or check digit of the ZDB number in 2110 is wrong.",
        "Form oder Prüfziffer der ZDB-Nummer in 2110 ist falsch.",
    ),
    reason=Text(
        "Other catalogues find a serial by this number: digits, one hyphen and a check digit.",
        "Andere Kataloge finden einen Titel über diese Nummer: Ziffern, ein Bindestrich und eine"
        " Prüfziffer.",
    ),
    fix=Text(
        "Safe: corrects the hyphen if the check digit fits.",
        "Sicher: berichtigt den Bindestrich, wenn die Prüfziffer stimmt.",
    ),
    wrong="2110 3000001–4",
    right="2110 3000001-4",
    basis=Basis.INFERENCE,
)


@ID005.on_field("2110", unless=identifiers.is_zdb_number)
def zdb_number(field: Field, profile: Profile) -> Problems:
    typed = field.content
    if identifiers.is_zdb_number(typed):
        return
    repair: Repair | None = None
    if identifiers.has_zdb_number_form(typed):
        message = Text(
            "The check digit of ZDB number `{typed}` doesn't fit: copy the number again",
            "Die Prüfziffer der ZDB-Nummer `{typed}` stimmt nicht: die Nummer neu kopieren",
        )
    else:
        message = Text(
            "`{typed}` is no ZDB number: a ZDB number is digits, one hyphen and a check digit",
            "`{typed}` ist keine ZDB-Nummer: Diese besteht aus Ziffern, Bindestrich und Prüfziffer",
        )
        parts = re.fullmatch(r"([0-9]{1,10})[-‐‑–—− ]*([0-9Xx])", typed)
        if parts and identifiers.is_zdb_number(meant := f"{parts[1]}-{parts[2]}"):
            repair = replace(field.span, meant, safe=True)
    yield Problem(field, field.span, message.format(typed=typed), repair)
