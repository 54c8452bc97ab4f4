"""These rules look at a whole copy, and at the copies of one record together."""

import re
from collections.abc import Iterator

from picalint.engine.problems import Problem
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records import dates
from picalint.records.dates import Ending, Life
from picalint.records.holdings import Copy
from picalint.records.intact import intact_fields, only_field
from picalint.records.record import Record
from picalint.rules.fields.markers import FLD003
from picalint.rules.records.dates import (
    IN_FUTURE,
    Statement,
    compare_numberings,
    shown,
    statement_of,
)
from picalint.rules.records.gates import may_have_holdings
from picalint.rules.records.structure import REC003

# A library may file an issue under the year before or after the one that the title gives it.
_SLACK_IN_YEARS = 1
_DATE_ALONE = re.compile(r"(?:70[0-9]{2} |E[0-9]{3} |208@\S* [$ƒ]a)[0-9]{2}-[0-9]{2}-[0-9]{2}")
_UNKNOWN_LIFE = Life(first=None, last=None, ending=Ending.UNSURE)


@REC003.on_holdings()
def repeated_field_of_copy(copy: Copy, profile: Profile) -> Problems:
    """Without a copy's first line, it isn't sure that two fields belong to the same copy."""
    if copy.number is None:
        return
    repeated = [
        copy.field(lines[1].index)
        for tag, lines in copy.lines_by_tag.items()
        if len(lines) > 1 and tag in profile.single_tags and profile.is_holdings(tag)
    ]
    repeated = sorted((it for it in repeated if not it.is_empty), key=lambda field: field.index)
    if len(repeated) > 1:
        message = Text(
            "A second {tag}, and more: is the first line of another copy missing?",
            "Ein zweites {tag} und weitere: Fehlt die erste Zeile eines anderen Exemplars?",
        )
    else:
        message = Text(
            "Field {tag} stands only once in a copy: keep one, or start another copy",
            "Feld {tag} steht in einem Exemplar nur einmal: eines behalten oder ein weiteres"
            " Exemplar beginnen",
        )
    for field in repeated[:1]:
        yield Problem(field, field.tag_span, message.format(tag=field.tag))


@FLD003.on_holdings()
def missing_selection_key(copy: Copy, profile: Profile) -> Problems:
    for line in copy.lines:
        if not _DATE_ALONE.fullmatch(line.text):
            continue
        field = copy.field(line.index)
        message = Text(
            "Field {tag} has a date, but lacks the selection key after it",
            "Feld {tag} hat ein Datum, aber der Selektionsschlüssel dahinter fehlt",
        )
        yield Problem(field, field.value_span, message.format(tag=field.tag))


REC020 = Rule(
    "REC020",
    "holdings-dates",
    Severity.WARNING,
    summary=Text(
        "Holdings lie outside the title's years, or disagree with themselves.",
        "Ein Bestand liegt außerhalb der Jahre des Titels oder widerspricht sich selbst.",
    ),
    reason=Text(
        "Interlibrary loan goes by these years. After a title split, the old title's holdings must"
        " be closed, and the new one's start with it. The coded holdings in 7120 must also agree"
        " with the same in words, in 8032 of the ZDB or 7121 of K10plus. A title of which only some"
        " issues are known (`nachgewiesen`, `[?]`) is not compared.",
        "Die Fernleihe richtet sich nach diesen Jahren. Nach einem Titelsplit ist der Bestand am"
        " alten Titel abzuschließen, und der am neuen beginnt mit diesem. Der normierte Bestand in"
        " 7120 muss außerdem zur Angabe in Worten passen, in 8032 der ZDB oder 7121 von K10plus."
        " Ein Titel, von dem nur einzelne Ausgaben bekannt sind (`nachgewiesen`, `[?]`), wird nicht"
        " verglichen.",
    ),
    wrong="1100 1962$b2015\n7001 23-12-16 : x\n7120 $d1$j1962$n57$k2018",
    right="1100 1962$b2015\n7001 23-12-16 : x\n7120 $d1$j1962$n54$k2015",
    basis=Basis.INFERENCE,
)


@REC020.on_record(may_have_holdings)
def holdings_dates(record: Record, profile: Profile) -> Problems:
    """A fault of the title would show in every copy, so each kind is reported once."""
    life = sure_life(record)
    reported: set[str] = set()
    for copy in record.holdings:
        coded = statement_of(only_field(copy, "coded-holdings"), is_coded=True)
        text = statement_of(only_field(copy, "holdings-text"), is_coded=False)
        held = [it for it in (coded, text) if it]
        outside = [problem for it in held for problem in _outside(it, life)]
        if outside and (not outside[0].about or outside[0].about not in reported):
            reported.add(outside[0].about)
            yield outside[0]
        elif coded and text and not outside:
            yield from list(compare_numberings(coded, text))[:1]


def sure_life(record: Record) -> Life:
    """Return the years of a serial, unless issues outside them may well exist."""
    if not dates.is_serial(record) or "?" in record.first_text("dates"):
        return _UNKNOWN_LIFE
    if any(it.is_in_doubt or it.backwards for it in dates.numberings_of(record)):
        return _UNKNOWN_LIFE
    # A reproduction's 1100 may be later than all that a library holds.
    if dates.may_be_reproduction(record) and not any(
        it.dated for it in dates.numberings_of(record)
    ):
        return _UNKNOWN_LIFE
    return dates.life_of(record)


def _outside(held: Statement, life: Life) -> Iterator[Problem]:
    for years in held.numbering.dated:
        if dates.is_in_future(years.earliest):
            yield Problem(held.field, years.span, IN_FUTURE.format(year=years.earliest))
        if life.first and years.latest < life.first - _SLACK_IN_YEARS:
            message = Text(
                "The holdings include {year}, but the title starts in {first}",
                "Der Bestand umfasst {year}, der Titel beginnt aber erst {first}",
            ).format(year=shown(years), first=life.first)
            yield Problem(held.field, years.span, message, about="start")
        if life.last and years.earliest > life.last + _SLACK_IN_YEARS:
            message = Text(
                "The holdings include {year}, but the title ends in {last}",
                "Der Bestand umfasst {year}, der Titel endet aber schon {last}",
            ).format(year=shown(years), last=life.last)
            yield Problem(held.field, years.span, message, about="end")
    if life.last and held.numbering.ending is Ending.OPEN:
        message = Text(
            "The holdings are open, but the title ends in {last}: close them",
            "Der Bestand ist offen, der Titel endet aber {last}: den Bestand abschließen",
        )
        yield Problem(held.field, held.span, message.format(last=life.last), about="open")


REC021 = Rule(
    "REC021",
    "duplicate-copy",
    Severity.ERROR,
    summary=Text(
        "Two copies have the same number, EPN or barcode.",
        "Zwei Exemplare haben dieselbe Nummer, EPN oder denselben Barcode.",
    ),
    reason=Text(
        "A library numbers its copies 7001, 7002 and so on, or E001 and E002 in K10plus. The"
        " catalogue takes a second copy with the same number for a change to the first. Usually"
        " a copy was pasted, and its numbers stayed.",
        "Eine Bibliothek zählt ihre Exemplare 7001, 7002 und so fort, in K10plus E001 und E002."
        " Ein zweites Exemplar mit derselben Nummer hält der Katalog für eine Änderung des ersten."
        " Meist wurde ein Exemplar kopiert, und seine Nummern blieben stehen.",
    ),
    wrong="7001 23-12-16 : x\n7100 Z 12\n7001 24-12-16 : x\n7100 Z 13",
    right="7001 23-12-16 : x\n7100 Z 12\n7002 24-12-16 : x\n7100 Z 13",
    basis=Basis.INFERENCE,
)


@REC021.on_record(may_have_holdings)
def duplicate_copy(record: Record, profile: Profile) -> Problems:
    for library in record.libraries:
        seen: set[tuple[object, ...]] = set()
        if len(library.copies) < 2:
            continue
        for copy in library.copies:
            numbers = dict(_numbers_of(copy))
            yield from [problem for number, problem in numbers.items() if number in seen][:1]
            seen.update(numbers)


def _numbers_of(copy: Copy) -> Iterator[tuple[tuple[object, ...], Problem]]:
    """Return what only one copy may have, each with the problem of having it again."""
    # Without a heading, the ZDB's libraries differ only in the link that each copy has to its own.
    owner = [link.value for field in copy.fields_with("owner") for link in field.with_role("link")]
    for field in copy.fields_with("copy-start"):
        message = Text(
            "The library already has a copy {tag}: give this one the next free number",
            "Die Bibliothek hat schon ein Exemplar {tag}: diesem die nächste freie Nummer geben",
        ).format(tag=field.tag)
        yield (copy.number, *owner), Problem(field, field.tag_span, message)
    for field in intact_fields(copy, "copy-number", "barcode"):
        message = Text(
            "`{number}` already stands in {tag} of another copy",
            "`{number}` steht schon in {tag} eines anderen Exemplars",
        ).format(number=field.at(field.value_span), tag=field.tag)
        yield (field.role, field.content), Problem(field, field.value_span, message)
