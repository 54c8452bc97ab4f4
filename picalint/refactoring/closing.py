"""This module ends a title: it gives its dates, its numbering and its holdings a last year."""

import re
from collections.abc import Iterator

from picalint.collection.places import Place
from picalint.collection.summary import Summary
from picalint.engine.findings import Edit
from picalint.records import dates
from picalint.records.dates import Ending
from picalint.records.field import Field
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.refactoring.edits import replacing

_LAST_DASH = re.compile(r"( ?)[–—-]( *)(?=[^–—-]*$)")
_DATE_AS_PRINTED = "n"


def stated_last_year(record: Record) -> int | None:
    """Return the year in which 1100, or else the numbering, says that the title has ended."""
    for field in record.fields_with("dates"):
        if year := dates.year_of(field.subfield("last-year")):
            return year
    closed = [it.last for it in dates.numberings_of(record) if it.ending is Ending.CLOSED]
    return max((years.latest for years in closed if years), default=None)


def latest_named_year(record: Record) -> int | None:
    """Return the latest year in which the title is known to have appeared."""
    years = [years.latest for it in dates.numberings_of(record) for years in it.dated]
    if not years or not dates.may_be_reproduction(record):
        firsts = (dates.year_of(it.subfield("first-year")) for it in record.fields_with("dates"))
        years += filter(None, firsts)
    return max(years, default=None)


def closing_title(title: Summary, last_year: int) -> Iterator[Edit]:
    """Yield the edits that close whatever is open in 1100, 4024 and 4025."""
    record = title.record
    for field in record.fields_with("dates"):
        yield from _closing_dates(title, field, last_year)
    for field in record.fields_with("coded-numbering"):
        yield from _closing_coded(title, field, last_year)
    for field in record.fields_with("numbering"):
        yield from _closing_text(title, field, last_year)


def closing_holdings(title: Summary, last_year: int) -> Iterator[Edit]:
    """Yield the edits that close open holdings, except those that start after the last year."""
    for copy in title.record.holdings:
        for field in copy.fields_with("coded-holdings"):
            if dates.read_coded_numbering(field).ending is Ending.OPEN:
                yield from _closing_coded(title, field, last_year)
        for field in copy.fields_with("holdings-text"):
            yield from _closing_text(title, field, last_year)


def _closing_dates(title: Summary, field: Field, last_year: int) -> Iterator[Edit]:
    first = field.subfield("first-year")
    if not first or not field.definition or (dates.year_of(first) or 0) > last_year:
        return
    if not field.subfield("last-year"):
        written = field.format.write(field.definition.roles["last-year"], str(last_year))
        yield replacing(Place(title, field, Span(first.span.end, first.span.end)), written)
    for subfield in field.subfields:
        if subfield.code == _DATE_AS_PRINTED:
            # Brackets say that the year is not printed in the issue.
            year = f"[{last_year}]" if subfield.value.endswith("]-") else str(last_year)
            yield from _after_open_dash(title, field, subfield.value_span, year)


def _closing_coded(title: Summary, field: Field, last_year: int) -> Iterator[Edit]:
    numbering = dates.read_coded_numbering(field)
    if numbering.ending is not Ending.OPEN or not field.definition:
        return
    if any(years.earliest > last_year for years in numbering.dated):
        return
    runs_on, last = field.subfields[-1], field.definition.roles["last-year"]
    written = field.format.write(last, str(last_year))
    # PICA3 has two syntaxes here, `$j1995$6` and `/b1995-`, and the field keeps its own.
    if not field.format.is_plus:
        has_dollars = field.at(runs_on.span).lstrip().startswith("$")
        for marker in last.markers:
            if marker.is_dollar == has_dollars:
                written = marker.before + str(last_year)
    # The blank that stands as the value of `$6` goes with it.
    edit = replacing(Place(title, field, runs_on.span), written)
    yield edit._replace(end_column=len(field.raw) + 1)


def _closing_text(title: Summary, field: Field, last_year: int) -> Iterator[Edit]:
    for subfield in field.subfields:
        if subfield.code == "a":
            numbering = dates.read_numbering(subfield.value)
            if all(years.earliest <= last_year for years in numbering.dated):
                yield from _after_open_dash(title, field, subfield.value_span, str(last_year))


def _after_open_dash(title: Summary, field: Field, span: Span, year: str) -> Iterator[Edit]:
    """Yield the edit that makes `1995 - 2019` of `1995 -`, and `1995-2019` of `1995-`."""
    dash = _LAST_DASH.search(field.text, *span)
    if dash and dates.read_numbering(field.at(span)).ending is Ending.OPEN:
        gap_before_word = " " if field.text[dash.end() : span.end][:1].isalpha() else ""
        yield replacing(Place(title, field, Span(*dash.span(2))), dash[1] + year + gap_before_word)
