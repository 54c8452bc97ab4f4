"""These rules check that a title ends when another takes its place."""

from picalint.collection.collection import Collection, Pair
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
        if not links or not links[0].label:
            continue
        pairs = [
            it for link in links[:_MOST_SUCCESSORS] if (it := collection.pair_of(record, link))
        ]
        if not _is_open(record) or _may_go_on(record, links[0]):
            continue
        if any(_starts_earlier(pair.target, record) for pair in pairs):
            continue
        message = Text(
            "{title} has `{label}`, but is still open: give it its last year",
            "{title} hat `{label}`, ist aber nicht abgeschlossen: letztes Jahr ergänzen",
        ).format(title=record.name, label=links[0].label.name)
        yield between((at_dates(record), *(at_idn(pair.target) for pair in pairs)), message)


@LNK014.on_links
def open_by_its_successor(collection: Collection) -> Problems:
    """Report from the later title what the check above can't see or may not report."""
    for pair in collection.pairs:
        later, link, earlier, _ = pair
        if earlier.last_year or later.reference or not link.label or not _has_ended_target(pair):
            continue
        if earlier.reference:
            # Without a link back, the reference is simply older than the change.
            is_due = any(back.label and back.label.ends for back in pair.back_links)
        else:
            is_due = not pair.back_links and not any(
                it.label and it.label.ends for it in earlier.links
            )
        if is_due and _is_open(earlier) and not _starts_earlier(later, earlier):
            if not _may_go_on(later, link):
                message = Text(
                    "{later} is `{label}` {earlier}, which is still open: give that its last year",
                    "{later} ist `{label}` {earlier}; dieser Titel ist aber nicht abgeschlossen:"
                    " dort letztes Jahr ergänzen",
                ).format(later=later.name, label=link.label.name, earlier=earlier.name)
                yield between((at_link(later, link), at_dates(earlier)), message)


def _has_ended_target(pair: Pair) -> bool:
    label = pair.link.label
    reciprocal = pair.source.profile.labels.get(label.reciprocal) if label else None
    return reciprocal is not None and reciprocal.ends


def _is_open(record: Summary) -> bool:
    """Tell whether a serial says that it goes on. In a sketchy record, 1100 alone doesn't."""
    if not record.first_year or not record.is_serial or record.life.ending is not Ending.OPEN:
        return False
    if numberings := numberings_of(record.record):
        return any(numbering.ending is Ending.OPEN for numbering in numberings)
    return record.record.claims_rda and record.has_own_dates


def _may_go_on(record: Summary, link: Link) -> bool:
    """Tell whether a title may have been resumed, so that it both precedes and follows another."""
    if not link.label:
        return False
    others = (it.label for it in record.links if it.label and it.target == link.target)
    if link.target and any(it.direction not in ("", link.label.direction) for it in others):
        return True
    return bool(link.years) and not link.years.endswith("-") and "-" in link.years


def _starts_earlier(later: Summary, earlier: Summary) -> bool:
    """Tell whether the directions seem to be swapped, which LNK007 reports."""
    return 0 < (later.first_year or 0) < (earlier.first_year or 0)


LNK015 = Rule(
    "LNK015",
    "succession-overlap",
    Severity.WARNING,
    summary=Text(
        "A title ends years after its continuation began.",
        "Ein Titel endet Jahre nach dem Beginn seiner Fortsetzung.",
    ),
    reason=Text(
        "A continuation starts where the earlier title ends, give or take two years. If they"
        " overlap for longer, the new record kept the first year of the old one, a year is"
        " mistyped, or the later title split off: `Abgespalten von`.",
        "Eine Fortsetzung beginnt, wo der frühere Titel endet, mit zwei Jahren Spielraum."
        " Überschneiden sie sich länger, hat der neue Datensatz das Anfangsjahr des alten behalten,"
        " ein Jahr ist vertippt, oder der spätere Titel ist ein Ableger: `Abgespalten von`.",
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


@LNK015.on_links
def succession_overlap(collection: Collection) -> Problems:
    for pair in collection.pairs:
        source, link, target, back_links = pair
        if not link.label or not link.label.continues:
            continue
        earlier, later = (source, target) if link.label.direction == "s" else (target, source)
        if not _overlap(earlier, later) or _may_go_on(source, link):
            continue
        # Any other link back is a fault of its own, or tells a longer story.
        if any(not back.label or back.label.name != link.label.reciprocal for back in back_links):
            continue
        if any(_may_go_on(target, back) for back in back_links):
            continue
        message = Text(
            "{earlier} ends in {last}, but its continuation {later} starts as early as {first}",
            "{earlier} endet {last}, aber die Fortsetzung {later} beginnt schon {first}",
        ).format(
            earlier=earlier.name, last=earlier.last_year, later=later.name, first=later.first_year
        )
        yield between((at_dates(later), at_dates(earlier)), message)._replace(is_mutual=True)


def _overlap(earlier: Summary, later: Summary) -> bool:
    if not earlier.last_year or not later.first_year or _starts_earlier(later, earlier):
        return False
    if earlier.last_year - later.first_year <= _LONGEST_OVERLAP:
        return False
    # A printed title may be continued by the online edition that it has had for years.
    if earlier.physical_form != later.physical_form:
        return False
    if not all(title.is_serial and title.has_own_dates for title in (earlier, later)):
        return False
    # If a numbering tells another story than 1100, the fault is within that record.
    starts = [it.first.distance(later.first_year) for it in numberings_of(later.record) if it.first]
    ends = [it.last.distance(earlier.last_year) for it in numberings_of(earlier.record) if it.last]
    return all(abs(distance) <= _LONGEST_OVERLAP for distance in starts + ends)
