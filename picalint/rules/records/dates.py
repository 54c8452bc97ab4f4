"""These rules report years of a title that disagree, or that run backwards."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from picalint.engine.problems import Problem, Repair
from picalint.engine.rule import Basis, Problems, Rule, Severity, with_role
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records import dates
from picalint.records.dates import Ending, Numbering, Years
from picalint.records.field import Field, Subfield
from picalint.records.intact import only_field
from picalint.records.plain_dates import has_plain_dates
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.rules.fields.values import BACKWARDS, FLD008
from picalint.rules.records.codes import REC008

# A report appears after the year that it is about, and a calendar before it.
_MOST_YEARS_LATE = 5
_MOST_YEARS_EARLY = 2
_BARE_YEARS = re.compile(r"[\[\]0-9 –-]+")
# This finds `5.2016`, `Band 5 (2016)` and `5. Jahrgang, Heft 1 (Mai 2016)`, but not `Nr. 5.2016`.
_VOLUME_WITH_YEAR = re.compile(
    r"(?:^|[;-]) *(?:(?:Band|Bd\.|Jahrgang|Jg\.|Volume|Vol\.) )?([0-9]{1,3})"
    r"(?:\.|(?:\. Jahrgang)?(?:, \w+\.? [0-9/]+)? \((?:[^\W\d]+ )?)([0-9]{4})"
)
_PAGES = re.compile(r"([0-9]{1,5})-([0-9]{1,5})")
# These subfields give a period, by the role of their field.
PERIOD_CODES = {"earlier-title": ("b", "i"), "publication": ("h",), "place-in-host": ("h",)}

REC012 = Rule(
    "REC012",
    "dates-disagree",
    Severity.WARNING,
    summary=Text(
        "The years in 1100, 4024 and 4025 disagree.",
        "Die Jahre in 1100, 4024 und 4025 widersprechen sich.",
    ),
    reason=Text(
        "These fields tell the same story to searches, programs and readers. Usually a title was"
        " closed in one of them only, or a record was copied and one was forgotten. 1100 is also"
        " compared with its own `$n`, and in an article with 4070. An issue may appear up to five"
        " years after the year that it is about, or two years before it, and a reproduction has"
        " years of its own. An earlier title or publisher must lie within the title's years.",
        "Diese Felder sagen der Suche, den Programmen und den Lesenden dasselbe. Meist wurde ein"
        " Titel nur in einem davon abgeschlossen, oder beim Kopieren eines Datensatzes wurde eines"
        " vergessen. 1100 wird auch mit seinem `$n` verglichen, bei einem Aufsatz mit 4070. Eine"
        " Ausgabe darf bis zu fünf Jahre nach oder zwei Jahre vor ihrem Berichtsjahr erscheinen,"
        " und eine Reproduktion hat eigene Jahre. Ein früherer Titel oder Verlag muss in die Jahre"
        " des Titels fallen.",
    ),
    fix=Text(
        "Unsafe: adds the last year to a 1100 that alone was left open.",
        "Unsicher: ergänzt das letzte Jahr, wenn nur 1100 offen geblieben ist.",
    ),
    wrong="1100 1962\n4025 1962-2015 ; damit Erscheinen eingestellt",
    right="1100 1962$b2015\n4025 1962-2015 ; damit Erscheinen eingestellt",
    basis=Basis.INFERENCE,
)

_STARTS = Text(
    "{here} starts in {year}, but {there} in {other}: correct one of them",
    "{here} beginnt {year}, {there} aber {other}: eine der Angaben berichtigen",
)
_ENDS = Text(
    "{here} ends in {year}, but {there} in {other}: correct one of them",
    "{here} endet {year}, {there} aber {other}: eine der Angaben berichtigen",
)
_LEFT_OPEN = Text(
    "{here} is open, but {there} is closed: close both, or neither",
    "{here} ist offen, {there} aber abgeschlossen: beide abschließen oder keines",
)


class Statement(NamedTuple):
    """This is what one field or subfield says about years, with the name that messages give it."""

    name: str
    field: Field
    span: Span
    numbering: Numbering


def statement_of(field: Field | None, *, is_coded: bool) -> Statement | None:
    """Read a numbering. One that runs backwards has a finding of its own, and is left out."""
    if not field:
        return None
    read = dates.read_coded_numbering if is_coded else dates.read_text_numbering
    numbering = read(field)
    return None if numbering.backwards else Statement(field.tag, field, field.span, numbering)


def _may_have_faulty_dates(record: Record) -> bool:
    return not has_plain_dates(record)


@REC012.on_record(_may_have_faulty_dates)
def dates_disagree(record: Record, profile: Profile) -> Problems:
    """Report only the first disagreement, since one wrong year disagrees with all others."""
    for problem in _disagreements(record):
        return [problem]
    return []


def _disagreements(record: Record) -> Iterator[Problem]:
    coded = statement_of(only_field(record, "coded-numbering"), is_coded=True)
    text = statement_of(only_field(record, "numbering"), is_coded=False)
    published = _publication(only_field(record, "dates"))
    note = _note(published.field) if published else None
    if published and note:
        yield from _against_note(published, note, record)
    if text and text.numbering.has_ceased and text.numbering.ending is Ending.OPEN:
        message = Text(
            "{tag} says that the title has ceased, but is open: give the last issue",
            "Laut {tag} ist das Erscheinen eingestellt, doch die Zählung ist offen: die letzte"
            " Ausgabe angeben",
        )
        yield Problem(text.field, text.span, message.format(tag=text.name))
    if coded and text:
        yield from compare_numberings(coded, text)
    numbering = text if text and text.numbering.dated else coded or text
    numbering = numbering or statement_of(only_field(record, "place-in-host"), is_coded=True)
    if published and numbering:
        for problem in _against_numbering(published, numbering, note):
            if not dates.may_be_reproduction(record):
                yield problem


def _publication(field: Field | None) -> Statement | None:
    """Read 1100, unless its years are unknown, or faulty in themselves."""
    if not field:
        return None
    first, last = (field.subfield(role) for role in ("first-year", "last-year"))
    start, end = dates.year_of(first), dates.year_of(last)
    if not first or not start or (last and not end):
        return None
    if (end and end < start) or dates.is_in_future(end or start):
        return None
    numbering = Numbering(
        first=Years(start, start, first.value_span),
        last=Years(end, end, last.value_span) if last and end else None,
        ending=Ending.CLOSED if last else Ending.OPEN,
    )
    return Statement(field.tag, field, first.value_span, numbering)


def _note(field: Field) -> Statement | None:
    """Read the date as the title page gives it."""
    for subfield in field.subfields:
        if subfield.code == "n":
            numbering = dates.read_subfield_numbering(field, subfield)
            return Statement("`$n`", field, subfield.value_span, numbering)
    return None


def _against_note(published: Statement, note: Statement, record: Record) -> Iterator[Problem]:
    """Words beside a year, as in `[erschienen 1938]`, may explain a difference of one."""
    slack = 0 if _BARE_YEARS.fullmatch(note.field.at(note.span)) else 1
    ours, theirs = published.numbering, note.numbering
    if ours.first and theirs.first:
        earliest = min(years.earliest for years in theirs.dated)
        latest = max(years.latest for years in theirs.dated)
        if not earliest - slack <= ours.first.earliest <= latest + slack:
            yield _differ(_STARTS, published, ours.first, note, theirs.first)
    if ours.last and theirs.last and theirs.ending is Ending.CLOSED:
        if abs(theirs.last.distance(ours.last.latest)) > slack:
            yield _differ(_ENDS, published, ours.last, note, theirs.last)
    if ours.ending is Ending.CLOSED and theirs.ending is Ending.OPEN:
        yield _left_open(note, published)
    elif ours.ending is Ending.OPEN and theirs.ending is Ending.CLOSED:
        if dates.is_serial(record) and not theirs.is_in_doubt:
            yield _left_open(published, note)


def compare_numberings(coded: Statement, text: Statement) -> Iterator[Problem]:
    """Compare a coded numbering with the same in words, of a title or of holdings."""
    ours, theirs = coded.numbering, text.numbering
    if ours.first and theirs.first and not _overlap(ours.first, _starts(theirs)):
        yield _differ(_STARTS, coded, ours.first, text, theirs.first)
    if ours.ending is Ending.OPEN and theirs.ending is Ending.CLOSED:
        yield _left_open(coded, text)
    elif ours.ending is Ending.CLOSED and theirs.ending is Ending.OPEN:
        yield _left_open(text, coded)
    if ours.last and theirs.last and not _overlap(ours.last, _ends(theirs)):
        yield _differ(_ENDS, coded, ours.last, text, theirs.last)
    yield from _other_volume(coded, text)


def _other_volume(coded: Statement, text: Statement) -> Iterator[Problem]:
    """Compare the volumes of years that the text gives as simply as `Band 5 (2016)`."""
    in_words: dict[str, set[str]] = {}
    words = "".join(subfield.value for subfield in text.field.subfields if subfield.code == "a")
    for number, year in _VOLUME_WITH_YEAR.findall(words):
        in_words.setdefault(year, set()).add(number.lstrip("0"))
    numbers = {subfield.value.lstrip("0") for subfield in coded.field.subfields}
    for volume, year in pairwise(coded.field.subfields):
        others = in_words.get(year.value)
        if not others or not volume.role.endswith("-volume") or not volume.value.isdigit():
            continue
        if numbers.isdisjoint(others) and "=" not in words:
            message = Text(
                "{year} is volume {volume} in {here}, but {other} in {there}: correct one of them",
                "{year} ist in {here} Band {volume}, in {there} aber {other}: eine der Angaben"
                " berichtigen",
            ).format(
                year=year.value,
                volume=volume.value,
                here=coded.name,
                other=min(others),
                there=text.name,
            )
            yield Problem(coded.field, volume.value_span, message)


def _starts(numbering: Numbering) -> list[Years]:
    """Return the years that may count as the start, since runs need not be in order."""
    earliest = min(numbering.dated, key=lambda years: years.earliest)
    return [numbering.first or earliest, earliest]


def _ends(numbering: Numbering) -> list[Years]:
    return [numbering.dated[-1], max(numbering.dated, key=lambda years: years.latest)]


def _overlap(years: Years, others: list[Years]) -> bool:
    return any(it.earliest <= years.latest and years.earliest <= it.latest for it in others)


def _against_numbering(
    published: Statement, numbered: Statement, note: Statement | None
) -> Iterator[Problem]:
    """Where only the known issues are named, the title may start earlier and end later."""
    ours, theirs = published.numbering, numbered.numbering
    is_in_doubt = theirs.is_in_doubt or bool(note and note.numbering.is_in_doubt)
    if ours.first and theirs.first and not _is_near(ours.first, _starts(theirs)):
        if not (is_in_doubt and ours.first.earliest < theirs.first.earliest):
            yield _differ(_STARTS, published, ours.first, numbered, theirs.first)
    if ours.last and theirs.last and theirs.ending is Ending.CLOSED:
        may_end_later = is_in_doubt and ours.last.latest > theirs.last.latest
        if not _is_near(ours.last, _ends(theirs)) and not may_end_later:
            yield _differ(_ENDS, published, ours.last, numbered, theirs.last)
    if ours.ending is Ending.CLOSED and theirs.ending is Ending.OPEN:
        yield _left_open(numbered, published)
    elif ours.ending is Ending.OPEN and theirs.ending is Ending.CLOSED:
        if theirs.has_ceased or not is_in_doubt:
            repair = None if note else _add_last_year(published, theirs)
            yield _left_open(published, numbered)._replace(repair=repair)


def _is_near(published: Years, numbered: list[Years]) -> bool:
    distances = (years.distance(published.earliest) for years in numbered)
    return any(-_MOST_YEARS_EARLY <= distance <= _MOST_YEARS_LATE for distance in distances)


def _add_last_year(published: Statement, numbering: Numbering) -> Repair | None:
    field, first, last = published.field, published.numbering.first, numbering.last
    if not field.definition or not first or not last or last.latest < first.earliest:
        return None
    written = field.format.write(field.definition.roles["last-year"], str(last.latest))
    title = Text("Add `{text}`", "`{text}` ergänzen").format(text=written)
    end = Span(published.span.end, published.span.end)
    return Repair(title, safe=False, changes=((end, written),))


def _differ(
    message: Text, here: Statement, years: Years, there: Statement, other: Years
) -> Problem:
    message = message.format(
        here=here.name, year=shown(years), there=there.name, other=shown(other)
    )
    return Problem(here.field, years.span, message)


def shown(years: Years) -> str:
    """Return years as a message names them."""
    if years.earliest == years.latest:
        return str(years.earliest)
    return f"{years.earliest}/{years.latest}"


def _left_open(here: Statement, there: Statement) -> Problem:
    return Problem(here.field, here.span, _LEFT_OPEN.format(here=here.name, there=there.name))


@REC008.on_record(_may_have_faulty_dates)
def published_in_future(record: Record, profile: Profile) -> Problems:
    field = only_field(record, "dates")
    if not field:
        return
    first, last = field.subfield("first-year"), field.subfield("last-year")
    latest = last or first
    year = dates.year_of(latest)
    if latest and year and dates.is_in_future(year) and year >= (dates.year_of(first) or 0):
        yield Problem(field, latest.value_span, IN_FUTURE.format(year=year))


IN_FUTURE = Text("The year {year} lies in the future", "Das Jahr {year} liegt in der Zukunft")


@FLD008.on_record(_may_have_faulty_dates)
def numbering_runs_backwards(record: Record, profile: Profile) -> Problems:
    for field in record.fields_with("numbering"):
        yield from text_runs_backwards(field, profile)


@FLD008.on_field(where=with_role("holdings-text"), in_holdings=True)
def text_runs_backwards(field: Field, profile: Profile) -> Problems:
    for subfield in field.subfields:
        if subfield.code == "a":
            yield from _backwards(field, subfield)


@FLD008.on_record()
def period_runs_backwards(record: Record, profile: Profile) -> Problems:
    """Look at the years that an earlier title or publisher held for, and at an article's pages."""
    for role in PERIOD_CODES:
        for line in record.lines_by_tag.get(profile.tag_of[role], ()):
            if "-" not in line.text:
                continue
            field = record.field(line.index)
            for subfield in field.subfields:
                if subfield.code in PERIOD_CODES[role]:
                    yield from _backwards(field, subfield)


def _backwards(field: Field, subfield: Subfield) -> Iterator[Problem]:
    """The last page may be shortened, as in `158-61`."""
    if field.role == "place-in-host":
        pages = _PAGES.fullmatch(subfield.value)
        if pages and len(pages[1]) == len(pages[2]) and pages[2] < pages[1]:
            message = BACKWARDS.format(first=pages[1], last=pages[2])
            yield Problem(field, subfield.value_span, message)
    elif backwards := dates.read_subfield_numbering(field, subfield).backwards:
        first, last = backwards
        message = BACKWARDS.format(first=shown(first), last=shown(last))
        yield Problem(field, Span(first.span.start, last.span.end), message)
