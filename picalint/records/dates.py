"""This module reads a title's years of publication (1100) and of numbering (4024 and 4025).

A numbering in 4025 is free text, so its parser leaves out whatever it is unsure of.
"""

import re
import time
from enum import Enum
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from picalint.records.field import Field, Subfield
from picalint.records.record import Record
from picalint.records.spans import Span

# A number outside these years is unknown, of another calendar, or no year at all.
_YEAR = r"(?:1[5-9][0-9]{2}|20[0-9]{2})"
_YEARS = re.compile(rf"(?<![0-9])({_YEAR})(?:\]?/\[?([0-9]{{4}}|[0-9]{{2}}))?(?![0-9])")
_ISSUE_WORD = re.compile(r"(?i)\b(?:nr|no|nummer|number|heft|h|issue|stück|n°)\.? *\[?$")
_SEPARATORS = re.compile(r"\([^()]*\)|[;=–—-]")
_CEASED = re.compile(
    r"(?i)[;,. ]*(?:damit +)?(?:ersch(?:einen|\.)? *eingest(?:ellt|\.)?"
    r"|mehr nicht ersch(?:ienen|\.)?)[. ]*$"
)
_OPEN_END = re.compile(r"(?i)[–—-] *(?:nachgewiesen|\[\?\])?[. ]*$")
_DOUBT = re.compile(r"(?i)nachgewiesen|\?")
_LONGEST_NUMBERING = 2000
# The subfields of a coded numbering that have no value.
_NEXT_RUN = "0"
_RUNS_ON = "6"
_TEXT = "a"
# The second character of the record type of a journal and of a series.
_SERIAL_KINDS = ("b", "d")
# Titles are announced, and dated, a few years ahead.
_MOST_YEARS_AHEAD = 5


class Ending(Enum):
    """This says how a statement of years ends."""

    OPEN = "open"
    CLOSED = "closed"
    UNSURE = "unsure"


class Years(NamedTuple):
    """These are the years of one issue. `1921/30(1934)` reaches from 1921 to 1934."""

    earliest: int
    latest: int
    span: Span
    """This is where the years stand in the text that was read."""

    def distance(self, year: int) -> int:
        """Return how far a year lies after these (positive) or before them (negative)."""
        if year < self.earliest:
            return year - self.earliest
        return max(0, year - self.latest)


class Numbering(NamedTuple):
    """This is what a numbering says about its years."""

    first: Years | None = None
    """These are the years of the first issue, if the numbering gives them."""
    last: Years | None = None
    """These are the years of the last issue, if the numbering is not open and gives them."""
    ending: Ending = Ending.UNSURE
    dated: tuple[Years, ...] = ()
    """These are the years of every issue that is named, in the order of the text."""
    backwards: tuple[Years, Years] | None = None
    """These are the start and the end of a run that ends before it starts."""
    has_ceased: bool = False
    """This is true if it says in words that publication has ceased."""
    is_in_doubt: bool = False
    """This is true if it names only the issues that are known, so that there may be others."""


class Life(NamedTuple):
    """These are the years in which a title appeared, as widely as its fields allow."""

    first: int | None
    last: int | None
    ending: Ending
    """It is `OPEN` or `CLOSED` only if no field says otherwise."""


def years_in(text: str, start: int = 0, end: int | None = None) -> Years | None:
    """Return the years in a stretch of text, without numbers such as `Nr. 1850`."""
    found: list[int] = []
    positions: list[int] = []
    for match in _YEARS.finditer(text, start, len(text) if end is None else end):
        if _ISSUE_WORD.search(text, max(start, match.start() - 10), match.start()):
            continue
        found += (int(match[1]), _end_of_span(match[1], match[2]))
        positions += match.span()
    if not found:
        return None
    return Years(min(found), max(found), Span(positions[0], positions[-1]))


def _end_of_span(first: str, second: str | None) -> int:
    """Return the last year of `1999/00` or `1998/2001`. In `2016/03`, `03` is an issue."""
    year = int(first)
    if not second:
        return year
    last = int(first[: 4 - len(second)] + second)
    if len(second) == 2 and last < year:
        last += 100
    return last if year <= last <= year + 50 else year


@lru_cache(maxsize=4096)
def read_numbering(text: str) -> Numbering:
    """Read the text of 4025, such as `1.1950 - 20.1969; N.F. 1.1970 -`."""
    if len(text) > _LONGEST_NUMBERING:
        return Numbering()
    ceased = _CEASED.search(text)
    if ceased:
        text = text[: ceased.start()]
    runs = [[years_in(text, *piece) for piece in run] for run in _split_runs(text)]
    is_open = _OPEN_END.search(text) is not None
    last_run = runs[-1]
    if is_open:
        ending = Ending.OPEN
    elif ceased or (len(last_run) > 1 and last_run[0] and last_run[-1]):
        ending = Ending.CLOSED
    else:
        ending = Ending.UNSURE
    return Numbering(
        first=_first_issue(runs[0]),
        last=None if is_open else last_run[-1],
        ending=ending,
        dated=tuple(years for run in runs for years in run if years),
        backwards=_backwards(runs),
        has_ceased=ceased is not None,
        is_in_doubt=_DOUBT.search(text) is not None,
    )


def _split_runs(text: str) -> list[list[Span]]:
    """Cut the text at `;` into runs, and each run at its dashes. Parentheses stay whole.

    A parallel numbering after a whole run, as in `1971 - 1972 = Nr. 1501-1700`, is left out.
    """
    runs: list[list[Span]] = [[]]
    start, is_parallel = 0, False
    for separator in _SEPARATORS.finditer(text):
        sign = separator[0]
        if sign.startswith("(") or (sign == "=" and not runs[-1]):
            continue
        if not is_parallel:
            runs[-1].append(Span(start, separator.start()))
        start = separator.end()
        is_parallel = sign != ";" and (is_parallel or sign == "=")
        if sign == ";":
            runs.append([])
    if not is_parallel:
        runs[-1].append(Span(start, len(text)))
    return runs


def _first_issue(run: list[Years | None]) -> Years | None:
    """The first of several dashes may lie within an issue's years, as in `2001-2010 (2012)-`."""
    first, second = (*run, None)[:2]
    if len(run) > 2 and first and second and first.earliest <= second.latest:
        return Years(first.earliest, second.latest, Span(first.span.start, second.span.end))
    return first


def _backwards(runs: list[list[Years | None]]) -> tuple[Years, Years] | None:
    for run in runs:
        for start, end in pairwise(filter(None, run)):
            if end.latest < start.earliest:
                return start, end
    return None


def read_text_numbering(field: Field) -> Numbering:
    """Read a field such as 4025. The spans of the result are those in the field's text."""
    for subfield in field.subfields:
        if subfield.code == _TEXT:
            return read_subfield_numbering(field, subfield)
    return Numbering()


def read_subfield_numbering(field: Field, subfield: Subfield) -> Numbering:
    """Read a subfield as a numbering. The spans of the result are those in the field's text."""
    start, end = subfield.value_span
    return read_numbering(" " * start + field.text[start:end])


def read_coded_numbering(field: Field) -> Numbering:
    """Read a field such as 4024 or 7120, whose years have subfields of their own."""
    dated: list[tuple[Subfield, Years]] = []
    for subfield in field.with_role("first-year", "last-year"):
        if years := years_in(field.text, *subfield.value_span):
            dated.append((subfield, years))
    last_run = _last_run(field)
    roles = {subfield.role for subfield in last_run}
    if last_run and last_run[-1].code == _RUNS_ON and not last_run[-1].value.strip():
        ending = Ending.OPEN
    elif "last-year" in roles or "last-volume" in roles:
        ending = Ending.CLOSED
    else:
        ending = Ending.UNSURE
    first = last = None
    if dated and dated[0][0].role == "first-year":
        first = dated[0][1]
    if dated and ending is Ending.CLOSED and dated[-1][0].role == "last-year":
        last = dated[-1][1] if dated[-1][0] in last_run else None
    backwards = None
    for (_, start), (subfield, end) in pairwise(dated):
        if subfield.role == "last-year" and end.latest < start.earliest:
            backwards = start, end
    return Numbering(first, last, ending, tuple(years for _, years in dated), backwards)


def _last_run(field: Field) -> list[Subfield]:
    run: list[Subfield] = []
    for subfield in field.subfields:
        if subfield.code == _NEXT_RUN:
            run = []
        else:
            run.append(subfield)
    return run


def year_of(subfield: Subfield | None) -> int | None:
    """Return the year of a subfield of 1100, unless it is unknown, as `0000` and `19XX` are."""
    if subfield and re.fullmatch(_YEAR, subfield.value):
        return int(subfield.value)
    return None


def is_in_future(year: int) -> bool:
    """Tell whether a year lies too far ahead for anything to be dated with it yet."""
    return year > time.gmtime().tm_year + _MOST_YEARS_AHEAD


def is_serial(record: Record) -> bool:
    """Tell whether the record is that of a journal, a newspaper or a series."""
    return record.type[1:2] in _SERIAL_KINDS


def may_be_reproduction(record: Record) -> bool:
    """Tell whether 1100 may give the years of a reproduction, and not those of its original."""
    profile = record.profile
    codes = [it.value for field in record.fields_with("codes") for it in field.subfields]
    if profile.tag_of["reproduction-date"] in record.lines_by_tag:
        return True
    if profile.words.digitised in codes or record.type.startswith("E"):
        return True
    if any(profile.fields[tag].forms for tag in record.lines_by_tag if tag in profile.fields):
        return True
    for tag, labels in profile.relationships.items():
        for line in record.lines_by_tag.get(tag, ()):
            if labels.is_for_reproductions and (" von" in line.text or record.type[:1] != "A"):
                return True
    return any(it.code == "r" for field in record.fields_with("dates") for it in field.subfields)


def life_of(record: Record) -> Life:
    """Return the years of a title, from 1100, 4024 and 4025 together.

    A title that has only a first year in 1100 counts as open, which makes sense for serials only.
    """
    years: list[int] = []
    endings: set[Ending] = set()
    knows_first = knows_last = False
    for field in record.fields_with("dates"):
        first, last = year_of(field.subfield("first-year")), year_of(field.subfield("last-year"))
        years += filter(None, (first, last))
        knows_first, knows_last = first is not None, last is not None
        if last:
            endings.add(Ending.CLOSED)
        elif first and not field.subfield("last-year"):
            endings.add(Ending.OPEN)
    for numbering in numberings_of(record):
        years += [year for it in numbering.dated for year in (it.earliest, it.latest)]
        knows_first = knows_first or numbering.first is not None
        knows_last = knows_last or numbering.last is not None
        endings.add(numbering.ending)
    endings.discard(Ending.UNSURE)
    ending = endings.pop() if len(endings) == 1 else Ending.UNSURE
    return Life(
        first=min(years) if knows_first else None,
        last=max(years) if knows_last and ending is Ending.CLOSED else None,
        ending=ending,
    )


def numberings_of(record: Record) -> list[Numbering]:
    """Return what a record's 4024 and 4025 say."""
    coded = [read_coded_numbering(it) for it in record.fields_with("coded-numbering")]
    return coded + [read_text_numbering(it) for it in record.fields_with("numbering")]
