"""These rules check the dates of an authority record, in the GND's field 548."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from picalint.engine.problems import Problem, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity, with_role
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records import dates
from picalint.records.field import Field, Subfield
from picalint.records.intact import intact_fields
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.rules.fields.markers import FLD003
from picalint.rules.fields.values import BACKWARDS, FLD008
from picalint.rules.records.dates import IN_FUTURE
from picalint.rules.records.gates import is_authority

_DATE = r"(?:([0-9X]{1,2})\.([0-9X]{1,2})\.)?([12][0-9]{3}|[3-9][0-9]{2})"
_ONE_DATE = re.compile(_DATE)
_HYPHENATED = re.compile(rf"{_DATE}(?P<dash> *[–-] *)(?={_DATE}$|$)")
_LONGEST_LIFE = 125
_FIRST_YEAR_OF_OTHER_CALENDARS = 2300
_YEARS_OF_LIFE, _DAYS_OF_LIFE, _ACTIVE, _EVENT = "datl", "datx", "datw", "datv"
# Families, gods and legendary figures live longer.
_MORTALS = ("piz", "pik", "pip")


class _Date(NamedTuple):
    """This is a date that was read. Its month and day are 0 where they are unknown."""

    year: int
    month: int
    day: int
    subfield: Subfield

    def is_before(self, other: "_Date") -> bool:
        """Tell whether this date is surely the earlier one."""
        parts = (self.year, other.year), (self.month, other.month), (self.day, other.day)
        for ours, theirs in parts:
            if not ours or not theirs:
                return False
            if ours != theirs:
                return ours < theirs
        return False


class _Period(NamedTuple):
    """This is a field 548. Its `kind` is the code in `$4`, and a point in time is its `start`."""

    field: Field
    kind: str
    start: _Date | None
    end: _Date | None


def _read_date(subfield: Subfield | None) -> _Date | None:
    """Dates in words, before Christ or of another calendar are left unread."""
    match = _ONE_DATE.fullmatch(subfield.value) if subfield else None
    if not subfield or not match:
        return None
    day, month, year = (int(part) if part and part.isdigit() else 0 for part in match.groups())
    return _Date(year, month, day, subfield)


def _read_period(field: Field) -> _Period:
    by_code = {subfield.code: subfield for subfield in field.subfields}
    kind = by_code["4"].value if "4" in by_code else ""
    start = field.subfield("first-year")
    if kind not in (_YEARS_OF_LIFE, _DAYS_OF_LIFE):
        start = start or by_code.get("c")
    return _Period(field, kind, _read_date(start), _read_date(field.subfield("last-year")))


@FLD003.on_field(where=with_role("time"))
def hyphen_for_marker(field: Field, profile: Profile) -> Problems:
    start = field.subfield("first-year")
    match = _HYPHENATED.match(field.text, *start.value_span) if start else None
    if not start or not match or not field.definition or field.subfield("last-year"):
        return
    span = Span(*match.span("dash"))
    marker = field.format.write(field.definition.roles["last-year"], "")
    if span.end < start.value_span.end:
        message = Text(
            "The end of a period follows `{marker}`, not a hyphen",
            "Das Ende eines Zeitraums folgt auf `{marker}`, nicht auf einen Bindestrich",
        ).format(marker=marker)
        yield Problem(field, span, message, replace(span, marker, safe=False))
    else:
        message = Text(
            "An open period has only its start, without a hyphen",
            "Ein offener Zeitraum hat nur den Beginn, ohne Bindestrich",
        )
        whole = start.value_span
        yield Problem(field, span, message, replace(whole, match[0].rstrip(" –-"), safe=False))


@FLD008.on_field(where=with_role("time"))
def period_runs_backwards(field: Field, profile: Profile) -> Problems:
    _, _, start, end = _read_period(field)
    if start and end and end.is_before(start):
        first, last = sorted((start.subfield.value_span, end.subfield.value_span))
        message = BACKWARDS.format(first=start.subfield.value, last=end.subfield.value)
        yield Problem(field, Span(first.start, last.end), message)


REC019 = Rule(
    "REC019",
    "authority-dates",
    Severity.WARNING,
    summary=Text(
        "The dates of an authority record disagree, or can't be true.",
        "Die Daten eines Normdatensatzes widersprechen sich oder können nicht stimmen.",
    ),
    reason=Text(
        "A person has one lifespan, of at most 125 years, and the exact dates (`datx`) lie in its"
        " years (`datl`). Nobody is active before being born, and a conference takes place in the"
        " year that its name gives. A field with a remark in `$v` is not compared.",
        "Eine Person hat eine Lebensspanne von höchstens 125 Jahren, und die genauen Daten (`datx`)"
        " liegen in deren Jahren (`datl`). Niemand wirkt vor seiner Geburt, und eine Konferenz"
        " findet in dem Jahr statt, das ihr Name nennt. Ein Feld mit einer Bemerkung in `$v` wird"
        " nicht verglichen.",
    ),
    wrong="005 Tp1\n100 Muster, Rita\n548 1906$b1958$4datl\n548 12.03.1909$b04.05.1958$4datx",
    right="005 Tp1\n100 Muster, Rita\n548 1906$b1958$4datl\n548 12.03.1906$b04.05.1958$4datx",
    basis=Basis.INFERENCE,
)


@REC019.on_record(is_authority, of_any_kind=True)
def authority_dates(record: Record, profile: Profile) -> Problems:
    """Report only the first fault, since one wrong year disagrees with all others."""
    periods = [_read_period(field) for field in intact_fields(record, "time")]
    if not periods or any(it.start and it.end and it.end.is_before(it.start) for it in periods):
        return []
    periods = [it for it in periods if all(sub.code != "v" for sub in it.field.subfields)]
    lives = [it for it in periods if it.kind in (_YEARS_OF_LIFE, _DAYS_OF_LIFE)]
    problems = [
        *_in_future(lives),
        *_lives_disagree(lives),
        *_too_long(lives, record),
        *_active_before_birth(lives, periods),
        *_event_against_name(periods, record),
    ]
    return problems[:1]


def _in_future(lives: list[_Period]) -> Iterator[Problem]:
    for life in lives:
        for date in filter(None, (life.start, life.end)):
            if date.year < _FIRST_YEAR_OF_OTHER_CALENDARS and dates.is_in_future(date.year):
                message = IN_FUTURE.format(year=date.year)
                yield Problem(life.field, date.subfield.value_span, message)


def _lives_disagree(lives: list[_Period]) -> Iterator[Problem]:
    message = Text(
        "`{typed}` disagrees with `{other}` in the other {tag}: correct one of them",
        "`{typed}` widerspricht `{other}` im anderen Feld {tag}: eine der Angaben berichtigen",
    )
    for life in lives[1:]:
        for date, other in ((life.start, lives[0].start), (life.end, lives[0].end)):
            if date and other and (date.is_before(other) or other.is_before(date)):
                filled = message.format(
                    typed=date.subfield.value, other=other.subfield.value, tag=life.field.tag
                )
                yield Problem(life.field, date.subfield.value_span, filled)
    years = [life for life in lives if life.kind == _YEARS_OF_LIFE]
    in_years = [life for life in years if life.start and life.start.subfield.value.isdigit()]
    if len({life.field.content for life in in_years}) > 1:
        message = Text(
            "A person has one lifespan: join this with the other {tag}",
            "Eine Person hat nur eine Lebensspanne: mit dem anderen Feld {tag} zusammenführen",
        )
        second = in_years[1].field
        yield Problem(second, second.span, message.format(tag=second.tag))
    if in_years:
        for life in years:
            if life.start and life.start.day:
                message = Text(
                    "Exact dates have the code `{exact}`; the years already stand in the"
                    " other {tag}",
                    "Genaue Daten haben den Code `{exact}`; die Jahre stehen schon in {tag}",
                ).format(exact=_DAYS_OF_LIFE, tag=life.field.tag)
                yield Problem(life.field, life.field.span, message)
    died = next((life.end for life in lives if life.kind == _DAYS_OF_LIFE and life.end), None)
    if died and len(years) == 1 and years[0].start and not years[0].field.subfield("last-year"):
        message = Text(
            "The exact dates end with `{died}`, but the years are still open",
            "Die genauen Daten enden mit `{died}`, die Lebensjahre sind aber noch offen",
        ).format(died=died.subfield.value)
        yield Problem(years[0].field, years[0].start.subfield.value_span, message)


def _too_long(lives: list[_Period], record: Record) -> Iterator[Problem]:
    for field, _, start, end in lives:
        if start and end and end.year - start.year > _LONGEST_LIFE:
            entities = [it.value for own in record.fields_with("entity") for it in own.subfields]
            if all(entity in _MORTALS for entity in entities) and record.type.startswith("Tp"):
                message = Text(
                    "This is a life of {count} years: correct one of the dates",
                    "Das ist ein Leben von {count} Jahren: eines der Daten berichtigen",
                ).format(count=end.year - start.year)
                yield Problem(field, end.subfield.value_span, message)


def _active_before_birth(lives: list[_Period], periods: list[_Period]) -> Iterator[Problem]:
    """Works appear after their author's death too, so later years are not compared."""
    born = next((life.start for life in lives if life.start), None)
    for field, kind, start, _ in periods:
        if born and start and kind == _ACTIVE and start.year < born.year:
            message = Text(
                "The person is active in {year}, before being born in {born}",
                "Die Person wirkt {year}, vor ihrer Geburt {born}",
            ).format(year=start.year, born=born.year)
            yield Problem(field, start.subfield.value_span, message)


def _event_against_name(periods: list[_Period], record: Record) -> Iterator[Problem]:
    events = [period for period in periods if period.kind == _EVENT]
    if len(events) != 1 or not (start := events[0].start) or not record.type.startswith("Tf"):
        return
    for name in intact_fields(record, "name"):
        for subfield in name.subfields:
            years = dates.years_in(subfield.value) if subfield.code == "d" else None
            if years and years.distance(start.year):
                message = Text(
                    "This is in {year}, but the name in {tag} has `{other}`: correct one of them",
                    "Hier steht {year}, im Namen in {tag} aber `{other}`: eine der Angaben"
                    " berichtigen",
                ).format(year=start.year, tag=name.tag, other=subfield.value)
                yield Problem(events[0].field, start.subfield.value_span, message)
