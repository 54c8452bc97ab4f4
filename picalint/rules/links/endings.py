"""These rules check that a title ends when another takes its place."""

from functools import lru_cache

from picalint.collection.collection import Collection, Pair, TitleChange
from picalint.collection.places import at_dates, at_idn, at_link
from picalint.collection.summary import Summary
from picalint.engine.problems import between
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.records.dates import Ending, numberings_of
from picalint.records.relationships.links import Link

# The last volume of a yearbook may come out well after its successor has begun.
_LONGEST_OVERLAP = 2
_MOST_SUCCESSORS = 20

LNK014 = Rule(
    "LNK014",
    "open-predecessor",
    Severity.WARNING,
    summary=Text(
        "A title has a successor, but is still open.",
        "Ein Titel hat einen Nachfolger, ist aber nicht abgeschlossen.",
    ),
    reason=Text(
        "A title that was continued, split, merged, absorbed or replaced has ended, so 1100, 4024"
        " and 4025 get their last year. One that goes on has a label with `Teilweise`, and its"
        " offshoot `Abgespalten von`.",
        "Ein Titel, der fortgesetzt, gesplittet, vereinigt oder ersetzt wurde oder in einem anderen"
        " aufging, ist beendet; 1100, 4024 und 4025 erhalten also ihr letztes Jahr. Erscheint er"
        " weiter, hat er eine Kennzeichnung mit `Teilweise`, und sein Ableger `Abgespalten von`.",
    ),
    wrong="0500 Abxz\n1100 1962\n4000 Ebbe\n4025 1962-\n4244 s#Fortgesetzt durch!300000022!",
    right="0500 Abxz\n1100 1962$b2015\n4000 Ebbe\n4025 1962-2015\n"
    "4244 s#Fortgesetzt durch!300000022!",
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)


@LNK014.on_links
def open_with_successor(collection: Collection) -> Problems:
    """Report a title that names its successor, whether or not that is known."""
    for record in collection.records:
        if record.last_year or record.reference:
            continue
        links = [link for link in record.links if link.label and link.label.ends]
        # A link to the record itself is reported as that.
        links = [link for link in links if link.target != record.idn]
        if not links or not links[0].label:
            continue
        found = (collection.pair_of(record, link) for link in links[:_MOST_SUCCESSORS])
        pairs = [pair for pair in found if pair]
        if not all(map(_is_undisputed, pairs)) or _may_go_on(record, links[0], collection):
            continue
        if not _is_open(record):
            continue
        message = Text(
            "{title} has `{label}`, but is still open: add its last year, or correct the label",
            "{title} hat `{label}`, ist aber nicht abgeschlossen: letztes Jahr ergänzen oder"
            " Kennzeichnung berichtigen",
        ).format(title=record.name, label=links[0].label.name)
        yield between((at_dates(record), *(at_idn(pair.target) for pair in pairs)), message)


@LNK014.on_links
def open_by_its_successor(collection: Collection) -> Problems:
    """Report from the later title what the check above can't see or may not report."""
    for pair in collection.pairs:
        later, link, earlier, back_links = pair
        if not link.label or link.label.direction != "f" or earlier.last_year or later.reference:
            continue
        change = pair.title_change
        if not change or not change.ends_earlier or not _is_undisputed(pair):
            continue
        if earlier.reference and not back_links:
            continue  # The reference is simply older than the change.
        if not earlier.reference and any(it.label and it.label.ends for it in earlier.links):
            continue
        if _is_open(earlier) and not _may_go_on(later, link, collection):
            message = Text(
                "{later} has `{label}` for {earlier}, which is still open: add its last year",
                "{later} hat `{label}` für {earlier}; dieser Titel ist aber nicht abgeschlossen:"
                " dort letztes Jahr ergänzen",
            ).format(later=later.name, label=link.label.name, earlier=earlier.name)
            yield between((at_link(later, link), at_dates(earlier)), message)


def _is_undisputed(pair: Pair) -> bool:
    """Tell whether neither the link back nor the years contradict the label, as others report."""
    change = pair.title_change
    return change is not None and not change.is_backwards


def _is_open(record: Summary) -> bool:
    """Tell whether a serial says that it goes on. In a sketchy record, 1100 alone doesn't."""
    if not record.first_year or not record.is_serial or record.life.ending is not Ending.OPEN:
        return False
    if numberings := numberings_of(record.record):
        return any(numbering.ending is Ending.OPEN for numbering in numberings)
    return record.record.claims_rda and record.has_own_dates


def _may_go_on(record: Summary, link: Link, collection: Collection) -> bool:
    """Tell whether a title may have been resumed, so that it both precedes and follows another."""
    if not link.label:
        return False
    others = (it.label for it in collection.links(record, link.target) if it.label)
    if link.target and any(it.direction not in ("", link.label.direction) for it in others):
        return True
    return bool(link.years) and not link.years.endswith("-") and "-" in link.years


LNK015 = Rule(
    "LNK015",
    "succession-overlap",
    Severity.WARNING,
    summary=Text(
        "A title goes on for years after another took its place.",
        "Ein Titel erscheint noch Jahre, nachdem ein anderer an seine Stelle trat.",
    ),
    reason=Text(
        "A continuation starts where the earlier title ends, give or take two years. If they"
        " overlap for longer, the new record kept the first year of the old one, a year is"
        " mistyped, or the later title split off: `Abgespalten von`. Likewise, a title doesn't"
        " outlive the one that absorbed it.",
        "Eine Fortsetzung beginnt, wo der frühere Titel endet, mit zwei Jahren Spielraum."
        " Überschneiden sie sich länger, hat der neue Datensatz das Anfangsjahr des alten behalten,"
        " ein Jahr ist vertippt, oder der spätere Titel ist ein Ableger: `Abgespalten von`. Ebenso"
        " überlebt kein Titel den, in dem er aufging.",
    ),
    wrong="0100 300000014\n0500 Abxz\n1100 1962$b2015\n4000 Ebbe\n"
    "4244 s#Fortgesetzt durch!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n1100 1962\n4000 Flut\n4244 f#Fortsetzung von!300000014!",
    right="0100 300000014\n0500 Abxz\n1100 1962$b2015\n4000 Ebbe\n"
    "4244 s#Fortgesetzt durch!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n1100 2016\n4000 Flut\n4244 f#Fortsetzung von!300000014!",
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)


_STARTS_TOO_EARLY = Text(
    "{earlier} ends in {last}, but its successor {later} starts as early as {year}",
    "{earlier} endet {last}, aber der Nachfolger {later} beginnt schon {year}",
)
_ENDS_TOO_EARLY = Text(
    "{earlier} ends in {last}, but its successor {later} ends as early as {year}",
    "{earlier} endet {last}, aber der Nachfolger {later} endet schon {year}",
)


@LNK015.on_links
def succession_overlap(collection: Collection) -> Problems:
    for pair in collection.pairs:
        change = pair.title_change
        if not change or not change.ends_earlier or change.is_backwards:
            continue
        earlier, later = change.earlier, change.later
        year = later.first_year if change.starts_later else later.last_year
        if not year or not earlier.last_year or earlier.last_year - year <= _LONGEST_OVERLAP:
            continue
        links = [(pair.source, pair.link), *((pair.target, back) for back in pair.back_links)]
        if _has_comparable_years(change) and not any(_may_go_on(*it, collection) for it in links):
            message = (_STARTS_TOO_EARLY if change.starts_later else _ENDS_TOO_EARLY).format(
                earlier=earlier.name, last=earlier.last_year, later=later.name, year=year
            )
            yield between((at_dates(later), at_dates(earlier)), message)._replace(is_mutual=True)


def _has_comparable_years(change: TitleChange) -> bool:
    titles = change.earlier, change.later
    # A printed title may be continued by the online edition that it has had for years.
    if change.earlier.physical_form != change.later.physical_form:
        return False
    return all(it.is_serial and it.has_own_dates and has_sure_years(it) for it in titles)


@lru_cache(maxsize=256)
def has_sure_years(title: Summary) -> bool:
    """Tell whether the numberings agree with 1100. If not, the fault is within the record."""
    for numbering in numberings_of(title.record):
        ends = (numbering.first, title.first_year), (numbering.last, title.last_year)
        if any(
            years and year and abs(years.distance(year)) > _LONGEST_OVERLAP for years, year in ends
        ):
            return False
    return True
