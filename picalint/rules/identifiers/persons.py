"""This rule checks ORCID iDs and ISNIs, which identify persons and corporate bodies."""

import re

from picalint.engine.problems import Problem
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.intact import intact_fields
from picalint.records.record import Record
from picalint.records.spans import Span

_SCHEMES = {"orcid": "ORCID", "isni": "ISNI"}
_LEAD_IN = re.compile(r"(?i)\((orcid|isni)\) *|https?://(?:www\.)?(orcid|isni)\.org/(?:isni/)?")
_NUMBER = re.compile(r"(?:[0-9]{4}[ -]?){3}[0-9]{3}[0-9Xx]")

ID007 = Rule(
    "ID007",
    "orcid-isni",
    Severity.ERROR,
    summary=Text(
        "Shape or check digit of an ORCID iD or an ISNI is wrong.",
        "Form oder Prüfziffer einer ORCID iD oder einer ISNI ist falsch.",
    ),
    reason=Text(
        "Both have 16 characters, of which the last is a check digit after ISO 7064. A mistyped"
        " number leads to nobody, or to somebody else.",
        "Beide haben 16 Zeichen, das letzte ist eine Prüfziffer nach ISO 7064. Eine vertippte"
        " Nummer führt zu niemandem oder zu jemand anderem.",
    ),
    wrong="005 Tp1\n024 orcid: 0000-0000-0000-0002\n100 Muster, Rita",
    right="005 Tp1\n024 orcid: 0000-0000-0000-0001\n100 Muster, Rita",
    basis=Basis.STANDARD,
)


def _names_scheme(record: Record) -> bool:
    text = record.text.lower()
    return "orcid" in text or "isni" in text


@ID007.on_record(_names_scheme, of_any_kind=True)
def orcid_or_isni(record: Record, profile: Profile) -> Problems:
    for field in intact_fields(record, "other-number", "creator", "contributor"):
        for before, subfield in zip((None, *field.subfields), field.subfields, strict=False):
            yield from _faulty_number(field, subfield, before)


def _faulty_number(field: Field, subfield: Subfield, before: Subfield | None) -> Problems:
    """The scheme stands in the subfield before the number, or at the number's start."""
    start, end = subfield.value_span
    if lead_in := _LEAD_IN.match(field.text, start, end):
        scheme, start = lead_in[1] or lead_in[2], lead_in.end()
    elif before and subfield.code in ("0", "j"):
        scheme = before.value
    else:
        return
    if not (name := _SCHEMES.get(scheme.lower())):
        return
    typed = field.text[start:end].rstrip(" ")
    if not _NUMBER.fullmatch(typed):
        message = Text(
            "`{typed}` is no {name}, which has four groups of four digits",
            "`{typed}` ist keine {name}: Diese hat vier Gruppen zu vier Ziffern",
        )
    elif not _check_digit_fits(typed):
        message = Text(
            "The check digit of {name} `{typed}` doesn't fit: copy the number again",
            "Die Prüfziffer der {name} `{typed}` stimmt nicht: die Nummer neu kopieren",
        )
    else:
        return
    yield Problem(field, Span(start, end), message.format(typed=typed, name=name))


def _check_digit_fits(number: str) -> bool:
    """Apply MOD 11-2 of ISO 7064."""
    total = 0
    for digit in re.findall("[0-9]", number[:-1]):
        total = (total + int(digit)) * 2
    return "0123456789X"[(12 - total) % 11] == number[-1].upper()
