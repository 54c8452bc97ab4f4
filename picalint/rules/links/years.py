"""These rules compare the years in `$n` and those of the two titles that a link joins."""

from functools import lru_cache

from picalint.collection.collection import Collection, Pair
from picalint.collection.places import at_both_ends, at_idn, at_years
from picalint.collection.summary import Summary
from picalint.engine.problems import Problem, Repair, between
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.records.relationships.links import Link
from picalint.records.relationships.periods import Period, read_period

# The issues of one year may appear in the next, or in the year before.
_TOLERANCE = 1
_LONGEST_GAP = 3
_PRINT_AND_ONLINE = ("A", "O")
_ARTICLE = "s"

_EXAMPLE = (
    "0100 300000014\n0500 Abxz\n1100 1990$b2019\n4000 Seewind\n"
    "4242 Supplement$n2005-2019!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n1100 2005\n4000 Gezeitenkalender\n"
    "4241 Supplement zu$n{years}!300000014!"
)

LNK012 = Rule(
    "LNK012",
    "years-differ",
    Severity.WARNING,
    summary=Text(
        "The two ends of a link give different years.",
        "Die beiden Enden einer Verknüpfung nennen verschiedene Jahre.",
    ),
    reason=Text(
        "The years in `$n` say when the relationship held, which is the same for both titles. Often"
        " only one end was closed. An end without years agrees with any.",
        "Die Jahre in `$n` sagen, wann die Beziehung galt, und das ist für beide Titel dasselbe."
        " Oft wurde nur ein Ende abgeschlossen. Ein Ende ohne Jahre passt zu jedem anderen.",
    ),
    fix=Text(
        "Unsafe: corrects the end that the years of the titles contradict, if there is one.",
        "Unsicher: berichtigt das Ende, dem die Erscheinungsjahre widersprechen, wenn es eines"
        " gibt.",
    ),
    wrong=_EXAMPLE.format(years="2005-"),
    right=_EXAMPLE.format(years="2005-2019"),
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)


@LNK012.on_links
def years_differ(collection: Collection) -> Problems:
    for pair in collection.pairs:
        back = _dated_answer(pair)
        if not back or not _disagree(pair.link, back):
            continue
        source, link, target, _ = pair
        message = Text(
            "The link from {source} says `{years}`, but the link back from {target} says `{other}`",
            "Die Verknüpfung von {source} nennt `{years}`, die Gegenverknüpfung von {target} aber"
            " `{other}`",
        ).format(source=source.name, years=link.years, target=target.name, other=back.years)
        places = at_years(source, link), at_years(target, back)
        repair = _agreement(pair, back)
        if repair and repair.at and repair.at.record is target:
            places = places[1], places[0]
        yield between(places, message, repair)._replace(is_mutual=True)


def _dated_answer(pair: Pair) -> Link | None:
    """Return the link back if it and the link are the only ones of their kind that give years."""
    source, link, target, _ = pair
    if not link.years or not link.label or not source.idn:
        return None
    own = _dated_links(source).get((link.target, link.label.name), {})
    answers = _dated_links(target).get((source.idn, link.label.reciprocal), {})
    return next(iter(answers.values())) if len(own) == len(answers) == 1 else None


@lru_cache(maxsize=256)
def _dated_links(record: Summary) -> dict[tuple[str, str], dict[str, Link]]:
    """Return a record's links that give years, by target and label and then by those years."""
    found: dict[tuple[str, str], dict[str, Link]] = {}
    for link in record.links:
        if link.years and link.label:
            found.setdefault((link.target, link.label.name), {}).setdefault(link.years, link)
    return found


def _disagree(link: Link, back: Link) -> bool:
    period, other = read_period(link.years), read_period(back.years)
    if not period or not other:
        return False
    if not (link.label and link.label.direction):
        return period.contradicts(other)
    # In a title history, a range may be the life of either title. A single year dates the change.
    if not period.first or not other.first or (period.last, other.last) != (period[0], other[0]):
        return False
    gaps = (period.first.distance(year) for year in (other.first.earliest, other.first.latest))
    return all(abs(gap) > _TOLERANCE for gap in gaps)


def _agreement(pair: Pair, back: Link) -> Repair | None:
    """Return the repair that gives the contradicted end the years of the other."""
    ends = [(pair.source, pair.link), (pair.target, back)]
    wrong = [end for end in ends if _is_contradicted(end[1], pair)]
    # An issue's number belongs to one of the titles, so it is neither replaced nor copied.
    if len(wrong) != 1 or "," in pair.link.years + back.years:
        return None
    record, link = wrong[0]
    years = back.years if link is pair.link and record is pair.source else pair.link.years
    place = at_years(record, link)
    if place.field.prefix:
        return None
    title = Text("Write `{text}` in record {idn}", "`{text}` in Datensatz {idn} schreiben")
    return Repair(title.format(text=years, idn=record.idn), False, ((place.span, years),), place)


def _is_contradicted(link: Link, pair: Pair) -> bool:
    period, titles = read_period(link.years), (pair.source, pair.target)
    if not period or not _is_bound_to_lives(link, pair.source):
        return False
    if not period.last and any(it.has_own_dates and it.life.last for it in titles):
        return True
    return any(_outside_life(period, title) for title in titles)


LNK013 = Rule(
    "LNK013",
    "years-outside-title",
    Severity.WARNING,
    summary=Text(
        "The years in `$n` lie outside those of a title.",
        "Die Jahre in `$n` liegen außerhalb des Erscheinungsverlaufs.",
    ),
    reason=Text(
        "A relationship holds only while both titles appear. The years are mistyped, or came along"
        " with a copy of an earlier record. A title's years are those of 1100, 4024 and 4025, with"
        " one year to spare. Title histories and reproductions are not judged, and a range may"
        " stay open.",
        "Eine Beziehung gilt nur, solange beide Titel erscheinen. Die Jahre sind vertippt oder"
        " stammen aus der Kopie eines früheren Datensatzes. Maßgeblich sind 1100, 4024 und 4025,"
        " mit einem Jahr Spielraum. Titelgeschichte und Reproduktionen werden nicht beurteilt, und"
        " eine Zeitspanne darf offen bleiben.",
    ),
    wrong="0500 Abxz\n1100 2016\n4000 Seewind\n4242 Supplement$n2005-!300000022!",
    right="0500 Abxz\n1100 2016\n4000 Seewind\n4242 Supplement$n2016-!300000022!",
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)

_BEFORE_START = Text(
    "`{years}` reaches back to {year}, but {title} starts only in {limit}",
    "`{years}` reicht bis {year} zurück, aber {title} beginnt erst {limit}",
)
_AFTER_END = Text(
    "`{years}` reaches up to {year}, but {title} ends in {limit}",
    "`{years}` reicht bis {year}, aber {title} endet schon {limit}",
)


@LNK013.on_links
def years_outside_title(collection: Collection) -> Problems:
    for source, link in collection.all_links():
        period = read_period(link.years) if link.years else None
        if period and _is_bound_to_lives(link, source):
            yield from _outside_either(source, link, period, collection.pair_of(source, link))


def _outside_either(source: Summary, link: Link, period: Period, pair: Pair | None) -> Problems:
    back = _dated_answer(pair) if pair else None
    if back and _disagree(link, back):
        return
    # What a reference says about its own years is no fault of the record that it links to.
    titles = [] if source.reference else [source]
    titles += [pair.target] if pair else []
    for title in titles:
        if outside := _outside_life(period, title):
            wording, year, limit = outside
            message = wording.format(years=link.years, year=year, title=title.name, limit=limit)
            yield _at_years(source, link, message, pair, back, title)
            return


def _at_years(
    source: Summary, link: Link, message: Text, pair: Pair | None, back: Link | None, title: Summary
) -> Problem:
    here = at_years(source, link)
    if pair and back:
        return between((here, at_years(pair.target, back)), message)._replace(is_mutual=True)
    return between((here,) if title is source else (here, at_idn(title)), message)


def _is_bound_to_lives(link: Link, source: Summary) -> bool:
    """Tell whether both titles must appear in the years of a link. A successor need not."""
    if not link.label or link.label.direction:
        return False
    return not source.profile.relationships[link.tag].is_for_reproductions


def _outside_life(period: Period, title: Summary) -> tuple[Text, int, int] | None:
    """Return the wording, the year of the note, and the year of the title that it goes beyond."""
    start, end = period.first or period.last, period.last or period.first
    if not start or not end or not title.is_serial:
        return None
    # The summary has the years of 1100. The title's whole life is only wider, and costs more.
    is_early = title.first_year and start.latest < title.first_year - _TOLERANCE
    is_late = title.last_year and end.earliest > title.last_year + _TOLERANCE
    if not (is_early or is_late) or not title.has_own_dates:
        return None
    life = title.life
    if is_early and life.first and start.latest < life.first - _TOLERANCE:
        return _BEFORE_START, start.earliest, life.first
    if is_late and life.last and end.earliest > life.last + _TOLERANCE:
        return _AFTER_END, end.latest, life.last
    return None


_APART = (
    "0100 300000014\n0500 Abxz\n1100 {years}\n4000 Seewind\n4242 Supplement!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n1100 2016\n4000 Gezeitenkalender\n4241 Supplement zu!300000014!"
)

LNK022 = Rule(
    "LNK022",
    "never-concurrent",
    Severity.WARNING,
    summary=Text(
        "Two titles that belong together never appeared at the same time.",
        "Zwei Titel, die zusammengehören, sind nie gleichzeitig erschienen.",
    ),
    reason=Text(
        "A supplement, a parallel edition or an article appears while its journal does. If more"
        " than three years lie between them, the link most likely leads to an earlier or later"
        " title of that journal. Reproductions, microforms and discs are not judged.",
        "Eine Beilage, eine parallele Ausgabe oder ein Aufsatz erscheint, solange die Zeitschrift"
        " erscheint. Liegen mehr als drei Jahre dazwischen, führt die Verknüpfung wahrscheinlich zu"
        " einem früheren oder späteren Titel der Zeitschrift. Reproduktionen, Mikroformen und"
        " Datenträger werden nicht beurteilt.",
    ),
    wrong=_APART.format(years="1950$b1970"),
    right=_APART.format(years="1971"),
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)


@LNK022.on_links
def never_concurrent(collection: Collection) -> Problems:
    for pair in collection.pairs:
        source, link, target, back_links = pair
        if not link.label or not link.label.concurrent:
            continue
        # With years in `$n`, LNK013 says more exactly what is wrong.
        if link.years or any(back.years for back in back_links):
            continue
        for earlier, later in (source, target), (target, source):
            if gap := _gap_between(earlier, later):
                message = Text(
                    "{earlier} ends in {last}, but {later} starts only in {first}; is an earlier"
                    " or later title meant?",
                    "{earlier} endet {last}, aber {later} beginnt erst {first}; ist ein früherer"
                    " oder späterer Titel gemeint?",
                ).format(earlier=earlier.name, last=gap[0], later=later.name, first=gap[1])
                yield between(at_both_ends(pair), message)._replace(is_mutual=True)


def _gap_between(earlier: Summary, later: Summary) -> tuple[int, int] | None:
    """Return the last year of one title and the first of another, if they lie far apart."""
    is_article = earlier.record_type[1:2] == _ARTICLE
    last = earlier.last_year or (earlier.first_year if is_article else None)
    if not last or not later.first_year or later.first_year - last <= _LONGEST_GAP:
        return None
    for title in earlier, later:
        if not title.is_serial and title.record_type[1:2] != _ARTICLE:
            return None
        if title.physical_form not in _PRINT_AND_ONLINE or not title.has_own_dates:
            return None
    last, first = last if is_article else earlier.life.last, later.life.first
    return (last, first) if last and first and first - last > _LONGEST_GAP else None
