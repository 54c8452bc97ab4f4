"""This check reports an earlier title or publisher from outside the years of the title."""

import re

from picalint.engine.problems import Problem
from picalint.engine.rule import Problems
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records import dates
from picalint.records.intact import intact_fields, texts_with
from picalint.records.record import Record
from picalint.rules.records.dates import PERIOD_CODES, REC012
from picalint.rules.records.holdings import sure_life

_ROLES = ("earlier-title", "publication")
_CLOSED_PERIOD = re.compile(r"[0-9]{4} ?- ?[0-9]{4}")
_SLACK_IN_YEARS = 1


def _has_closed_period(record: Record) -> bool:
    return any(_CLOSED_PERIOD.search(text) for role in _ROLES for text in texts_with(record, role))


@REC012.on_record(_has_closed_period)
def period_outside_title(record: Record, profile: Profile) -> Problems:
    """Such a field is usually left from the predecessor that the record was copied from."""
    life = sure_life(record)
    for field in intact_fields(record, *_ROLES):
        for subfield in field.subfields:
            if subfield.code not in PERIOD_CODES[field.role]:
                continue
            period = _CLOSED_PERIOD.search(field.text, *subfield.value_span)
            years = dates.years_in(field.text, *subfield.value_span)
            # A period that runs backwards is reported as that.
            if not period or not years or period[0][-4:] < period[0][:4]:
                continue
            if life.first and years.latest < life.first - _SLACK_IN_YEARS:
                message = Text(
                    "This period ends in {year}, but the title starts only in {first}",
                    "Dieser Zeitraum endet {year}, der Titel beginnt aber erst {first}",
                ).format(year=years.latest, first=life.first)
                yield Problem(field, years.span, message)
            elif life.last and years.earliest > life.last + _SLACK_IN_YEARS:
                message = Text(
                    "This period starts in {year}, but the title ends in {last}",
                    "Dieser Zeitraum beginnt {year}, der Titel endet aber schon {last}",
                ).format(year=years.earliest, last=life.last)
                yield Problem(field, years.span, message)
