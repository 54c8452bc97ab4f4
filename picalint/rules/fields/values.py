"""These rules check the shape of years, dates, addresses and numbers, and their order."""

import re
from collections.abc import Iterator

from picalint.engine.problems import Problem
from picalint.engine.rule import Basis, Problems, Rule, Severity, by_table, with_role
from picalint.messages import Text
from picalint.profiles.definitions import FieldDefinition
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.intact import is_intact
from picalint.records.spans import Span
from picalint.records.values import check_digit_fits, has_shape
from picalint.rules.fields.markers import FLD003

# Outside these, a year is unknown, open or of another calendar.
_YEARS = re.compile(r"(1[5-9][0-9]{2}|20[0-9]{2})(?:/([0-9]{2}|[0-9]{4}))?")
_VOLUME = re.compile("[0-9]{1,3}")
# `$0` stands for a gap, and `$6` for an open end.
_ENDS_OF_RUNS = ("0", "6")
_BOUNDS = ("first-volume", "first-year", "last-volume", "last-year")

FLD006 = Rule(
    "FLD006",
    "malformed-value",
    Severity.ERROR,
    summary=Text(
        "A year, date, URL or number has the wrong shape.",
        "Ein Jahr, ein Datum, eine URL oder eine Nummer hat die falsche Form.",
    ),
    reason=Text(
        "Programs read these values: they sort by them, follow them, or match records on them. A"
        " check digit is tested too, where the number has one.",
        "Diese Werte werden von Programmen gelesen: zum Sortieren, Verlinken oder Abgleichen. Hat"
        " eine Nummer eine Prüfziffer, wird auch diese geprüft.",
    ),
    wrong="4024 $d1$j196",
    right="4024 $d1$j1962",
    basis=Basis.TABLES,
    gives_way=True,
)


def _has_shapes(definition: FieldDefinition) -> bool:
    if definition.restricted:
        return True
    return by_table(definition) and any(it.shape for it in definition.subfields.values())


@FLD006.on_field(where=_has_shapes, in_holdings=True, shortcuts=True)
def malformed_value(field: Field, profile: Profile) -> Problems:
    for subfield in field.subfields:
        shape = subfield.definition.shape if subfield.definition else None
        if not shape or not subfield.value:
            continue
        # That a year of publication has four digits is a rule of its own.
        if field.role == "dates" and subfield.role and not re.fullmatch("[0-9]{4}", subfield.value):
            continue
        if not has_shape(subfield.value, shape):
            message = Text(
                "`{typed}` is not valid here; expected: {shape}",
                "`{typed}` ist hier ungültig; erwartet: {shape}",
            ).format(typed=subfield.value, shape=shape.description)
            if shape.example:
                example = Text("{message}, such as `{example}`", "{message}, etwa `{example}`")
                message = example.format(message=message, example=shape.example)
            yield Problem(field, subfield.value_span, message)
        elif not check_digit_fits(subfield.value, shape):
            message = Text(
                "The check digit of `{typed}` doesn't fit: copy the number again",
                "Die Prüfziffer von `{typed}` stimmt nicht: die Nummer neu kopieren",
            )
            yield Problem(field, subfield.value_span, message.format(typed=subfield.value))


FLD008 = Rule(
    "FLD008",
    "numbering-order",
    Severity.ERROR,
    summary=Text(
        "A numbering or a span of years ends before it starts.",
        "Eine Zählung oder Zeitspanne endet vor ihrem Beginn.",
    ),
    reason=Text(
        "One of the numbers is mistyped, or first and last are swapped. Volumes are compared only"
        " where no years are given, because a serial may start counting anew.",
        "Eine der Zahlen ist vertippt, oder Anfang und Ende sind vertauscht. Bände werden nur"
        " verglichen, wenn keine Jahre angegeben sind, denn eine Zählung kann neu beginnen.",
    ),
    wrong="4024 $d1$j1976$n15$k1962",
    right="4024 $d1$j1962$n15$k1976",
    basis=Basis.INFERENCE,
    gives_way=True,
)


BACKWARDS = Text(
    "The end, {last}, lies before the start, {first}",
    "Das Ende {last} liegt vor dem Beginn {first}",
)


def _has_range(definition: FieldDefinition) -> bool:
    has_own_check = definition.role in ("dates", "time")
    return by_table(definition) and not has_own_check and "last-year" in definition.roles


@FLD008.on_field(where=_has_range, in_holdings=True, shortcuts=True)
def numbering_order(field: Field, profile: Profile) -> Problems:
    for run in _runs(field):
        if "first-year" in run and "last-year" in run:
            first, last, is_backwards = run["first-year"], run["last-year"], _years_run_backwards
        elif "first-volume" in run and "last-volume" in run:
            first, last, is_backwards = run["first-volume"], run["last-volume"], _volumes_fall
        else:
            continue
        if is_backwards(first.value, last.value):
            message = BACKWARDS.format(first=first.value, last=last.value)
            start, end = sorted((first.value_span, last.value_span))
            yield Problem(field, Span(start.start, end.end), message)


@FLD003.on_field(
    where=with_role("coded-numbering", "coded-holdings"), in_holdings=True, shortcuts=True
)
def second_start(field: Field, profile: Profile) -> Problems:
    """Find an end that was typed with the markers of a start, as in `/v1/b1974/v35/b2008`."""
    starts = list(field.with_role("first-year"))
    if len(starts) != 2 or not is_intact(field):
        return
    if any(it.role.startswith("last") or it.code in _ENDS_OF_RUNS for it in field.subfields):
        return
    message = Text(
        "`{typed}` is a second start: an end has markers of its own, and a gap its own sign",
        "`{typed}` ist ein zweiter Beginn: Ein Ende hat eigene Steuerzeichen, eine Lücke ihr"
        " eigenes Zeichen",
    )
    yield Problem(field, starts[1].span, message.format(typed=field.at(starts[1].span)))


def _runs(field: Field) -> Iterator[dict[str, Subfield]]:
    """Yield the bounds of each unbroken run, by role. A flag such as `$0 ` parts two runs."""
    run: dict[str, Subfield] = {}
    for subfield in field.subfields:
        is_break = subfield.definition is not None and subfield.definition.may_be_empty
        has_ended = subfield.role.startswith("first") and not run.keys().isdisjoint(_BOUNDS[2:])
        if (is_break and not subfield.role) or has_ended or subfield.role in run:
            yield run
            run = {}
        if subfield.role in _BOUNDS:
            run[subfield.role] = subfield
    yield run


def _years_run_backwards(first: str, last: str) -> bool:
    start, end = _YEARS.fullmatch(first), _YEARS.fullmatch(last)
    if not start or not end:
        return False
    until = end[2] or end[1]
    latest = int(end[1][: 4 - len(until)] + until)
    if len(until) == 2 and latest < int(end[1]):
        latest += 100
    return max(latest, int(end[1])) < int(start[1])


def _volumes_fall(first: str, last: str) -> bool:
    return all(map(_VOLUME.fullmatch, (first, last))) and int(last) < int(first)
