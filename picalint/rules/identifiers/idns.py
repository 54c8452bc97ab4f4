"""These rules check IDNs and ZDB numbers."""

import re

from picalint.engine.problems import Problem, Repair, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity, holding, with_role
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records import identifiers
from picalint.records.field import Field, Subfield
from picalint.records.identifiers import PLACEHOLDER, has_idn_form, is_idn
from picalint.records.spans import Span
from picalint.rules.syntax.lines import continues_below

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
        "Safe for `x`. Unsafe: adds a `!`, or leading zeros if the check digit then fits.",
        "Sicher bei `x`. Unsicher: ergänzt ein `!` oder führende Nullen, wenn die Prüfziffer dann"
        " stimmt.",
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


@ID001.on_field(where=with_role("idn"), shortcuts=True)
def malformed_own_idn(field: Field, profile: Profile) -> Problems:
    span = _number_span(field)
    if not has_idn_form(typed := field.at(span)):
        yield _malformed(field, typed, span)


def _number_span(field: Field) -> Span:
    """Return where a field's one number stands. A repeated subfield is another rule's fault."""
    if len(field.subfields) > 1 and all(it.definition for it in field.subfields):
        return field.subfields[0].value_span
    return field.value_span


@ID001.on_field(in_holdings=True, shortcuts=True)
def malformed_link(field: Field, profile: Profile) -> Problems:
    for link in field.with_role("link"):
        typed = field.at(link.span)
        if not field.format.is_plus and (len(typed) < 2 or typed[0] != "!" or typed[-1] != "!"):
            message = Text(
                "A link stands between two `!`: `!IDN!`",
                "Eine Verknüpfung steht zwischen zwei `!`: `!IDN!`",
            )
            # `!` is typed on the key of `1`.
            without_one = link.value.removeprefix("1")
            if typed[0] == "!":
                without_one = link.value.removesuffix("1")
            meant = next(filter(is_idn, (link.value, without_one)), None)
            repair = replace(link.span, f"!{meant}!", safe=False) if meant else None
            yield Problem(field, link.span, message, repair)
        elif not has_idn_form(link.value) and (link.definition or not field.format.is_plus):
            if not _was_resolved(field, link):
                yield _malformed(field, link.value, link.value_span if link.value else link.span)


def _was_resolved(field: Field, link: Subfield) -> bool:
    """Return whether a link works although it has a small `x`, as older downloads show it."""
    return bool(field.expansion) and field.role != "relationship" and is_idn(link.value.upper())


def _malformed(field: Field, typed: str, span: Span) -> Problem:
    if not typed:
        message = Text(
            "The link is empty: put the target's IDN here",
            "Die Verknüpfung ist leer: hier die IDN des Ziels eintragen",
        )
        return Problem(field, span, message)
    if re.fullmatch(PLACEHOLDER, typed):
        return Problem(field, span, _PLACEHOLDER_LEFT.format(typed=typed))
    if has_idn_form(typed.upper()):
        message = Text(
            "The IDN `{typed}` is written `{meant}`",
            "Richtig ist die IDN `{meant}`, nicht `{typed}`",
        ).format(typed=typed, meant=typed.upper())
        return Problem(field, span, message, replace(span, typed.upper(), safe=True))
    if len(typed) >= 7 and is_idn(padded := typed.upper().zfill(9)):
        # A number that lost an inner digit may pad to the IDN of another record.
        message = Text(
            "`{typed}` is too short for an IDN; if only leading zeros are missing, it is `{meant}`",
            "`{typed}` ist zu kurz für eine IDN; fehlen nur führende Nullen, lautet sie `{meant}`",
        ).format(typed=typed, meant=padded)
        return Problem(field, span, message, replace(span, padded, safe=False))
    message = Text(
        "`{typed}` is no IDN: an IDN has 9 to 11 digits, the last of which may be `X`",
        "`{typed}` ist keine IDN: Diese hat 9 bis 11 Ziffern, deren letzte `X` sein darf",
    )
    if identifiers.is_zdb_number(typed):
        # A GND number has the same shape and check digit.
        message = Text(
            "`{typed}` is a ZDB or GND number: put the record's IDN here",
            "`{typed}` ist eine ZDB- oder GND-Nummer: hier die IDN des Datensatzes eintragen",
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


@ID002.on_field(in_holdings=True, shortcuts=True)
def idn_check_digit(field: Field, profile: Profile) -> Problems:
    for it in field.with_role("link", "idn" if field.role == "idn" else "link"):
        # Where a `!` is missing, it is unsure where the number ends.
        is_whole = it.role != "link" or field.format.is_plus or field.at(it.span).count("!") == 2
        if is_whole and has_idn_form(it.value) and not is_idn(it.value):
            yield Problem(field, it.value_span, _WRONG_CHECK_DIGIT.format(idn=it.value))


ID005 = Rule(
    "ID005",
    "zdb-number",
    Severity.ERROR,
    summary=Text(
        "Form or check digit of a ZDB number in 2110 or 2111 is wrong.",
        "Form oder Prüfziffer einer ZDB-Nummer in 2110 oder 2111 ist falsch.",
    ),
    reason=Text(
        "Other catalogues find a serial by this number: digits, one hyphen and a check digit.",
        "Andere Kataloge finden einen Titel über diese Nummer: Ziffern, ein Bindestrich und eine"
        " Prüfziffer.",
    ),
    fix=Text(
        "If the check digit fits. Safe: corrects the hyphen. Unsafe: adds a missing one.",
        "Wenn die Prüfziffer stimmt. Sicher: berichtigt den Bindestrich. Unsicher: ergänzt ihn.",
    ),
    wrong="2110 3000001–4",
    right="2110 3000001-4",
    basis=Basis.INFERENCE,
)


@ID005.on_field(where=holding("zdb-number"), shortcuts=True)
def zdb_number(field: Field, profile: Profile) -> Problems:
    span = _number_span(field)
    typed = field.at(span)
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
        if is_idn(typed.upper()):
            message = Text(
                "`{typed}` is an IDN: put the ZDB number here, which has a hyphen",
                "`{typed}` ist eine IDN: hier die ZDB-Nummer eintragen, die einen Bindestrich hat",
            )
        elif parts and identifiers.is_zdb_number(meant := f"{parts[1]}-{parts[2]}"):
            # Bare digits may be another number, or lack the check digit: one in eleven fits.
            repair = replace(span, meant, safe=not typed.isalnum())
    yield Problem(field, span, message.format(typed=typed), repair)
