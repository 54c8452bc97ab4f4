"""These rules check that a title history runs forward in time."""

import re
from collections.abc import Iterator

from picalint.collection.collection import Collection
from picalint.collection.places import Place, at_both_ends, at_idn, at_link, relationship_of
from picalint.collection.succession import Step
from picalint.collection.summary import Summary
from picalint.engine.problems import between
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.rules.links.endings import has_sure_years

_NAMED_IN_MESSAGE = 5

LNK006 = Rule(
    "LNK006",
    "succession-cycle",
    Severity.WARNING,
    summary=Text("Continuations run in a circle.", "Fortsetzungen laufen im Kreis."),
    reason=Text(
        "A title that returns to an earlier name gets a new record, so `Fortgesetzt durch` and"
        " `Fortsetzung von` never lead back to their start. Splits and mergers may.",
        "Ein Titel, der zu einem früheren Namen zurückkehrt, erhält einen neuen Datensatz;"
        " `Fortgesetzt durch` und `Fortsetzung von` führen also nie zum Anfang zurück. Teilungen"
        " und Vereinigungen dürfen das.",
    ),
    wrong="0100 300000014\n0500 Abxz\n4000 Ebbe\n4244 f#Fortsetzung von!300000022!\n"
    "4244 s#Fortgesetzt durch!300000022!\n\n0100 300000022\n0500 Abxz\n4000 Flut\n"
    "4244 f#Fortsetzung von!300000014!\n4244 s#Fortgesetzt durch!300000014!",
    right="0100 300000014\n0500 Abxz\n4000 Ebbe\n4244 s#Fortgesetzt durch!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n4000 Flut\n4244 f#Fortsetzung von!300000014!",
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)


@LNK006.on_links
def succession_cycle(collection: Collection) -> Problems:
    for steps in collection.history.circles():
        # A title that was resumed says in `$n` when each step was made.
        if any(map(_years_in_note, steps)):
            continue
        members = list(dict.fromkeys(earlier.idn or "" for earlier, *_ in steps))
        named = ", ".join(members[:_NAMED_IN_MESSAGE])
        message = Text(
            "{count} titles continue each other in a circle: {idns}",
            "{count} Titel setzen einander im Kreis fort: {idns}",
        ).format(count=len(members), idns=named + (", …" if members[_NAMED_IN_MESSAGE:] else ""))
        yield between(tuple(_places(steps)), message)


LNK007 = Rule(
    "LNK007",
    "succession-dates",
    Severity.WARNING,
    summary=Text(
        "A continuation starts before the title that it continues.",
        "Eine Fortsetzung beginnt vor dem Titel, den sie fortsetzt.",
    ),
    reason=Text(
        "By 1100 the later title is the older one. Usually `f#` and `s#` are swapped.",
        "Laut 1100 ist der spätere Titel der ältere. Meist sind `f#` und `s#` vertauscht.",
    ),
    wrong="0100 300000014\n0500 Abxz\n1100 2005\n4000 Ebbe\n4244 s#Fortgesetzt durch!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n1100 1950\n4000 Flut\n4244 f#Fortsetzung von!300000014!",
    right="0100 300000014\n0500 Abxz\n1100 2005\n4000 Ebbe\n4244 f#Fortsetzung von!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n1100 1950\n4000 Flut\n4244 s#Fortgesetzt durch!300000014!",
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)


@LNK007.on_links
def succession_dates(collection: Collection) -> Problems:
    for steps in collection.history.against_time():
        earlier, later = steps[0][:2]
        years = [year for step in steps for year in _years_in_note(step)]
        is_resumed = any(year >= (earlier.first_year or 0) for year in years)
        if not is_resumed and (message := _starts_too_early(earlier, later)):
            yield between(tuple(_places(steps)), message)


@LNK007.on_links
def split_or_merger_dates(collection: Collection) -> Problems:
    """Report the other titles that begin with a change: those that a split or merger made."""
    for pair in collection.pairs:
        if not pair.link.label or pair.link.label.continues or pair.link.years:
            continue
        change = pair.title_change
        if not change or not change.is_backwards or any(back.years for back in pair.back_links):
            continue
        if message := _starts_too_early(change.earlier, change.later):
            yield between(at_both_ends(pair), message)._replace(is_mutual=True)


def _starts_too_early(earlier: Summary, later: Summary) -> Text | None:
    """Return the message, unless the first year of either title can't be trusted."""
    if not all(title.has_own_dates and has_sure_years(title) for title in (earlier, later)):
        return None
    return Text(
        "{later} starts in {later_year}, before {earlier} ({earlier_year}), which it continues",
        "{later} beginnt {later_year}, vor dem fortgesetzten Titel {earlier} ({earlier_year})",
    ).format(
        earlier=earlier.name,
        later=later.name,
        earlier_year=earlier.first_year,
        later_year=later.first_year,
    )


def _years_in_note(step: Step) -> list[int]:
    return [int(it) for it in re.findall("[0-9]{4}", relationship_of(*step[2:]).value("note"))]


def _places(steps: list[Step]) -> Iterator[Place]:
    """Yield the place of every link, and then that of the IDN of each record that has none."""
    yield from (at_link(source, link) for _, _, source, link in steps)
    sources = {source for _, _, source, _ in steps}
    ends = (record for step in steps for record in step[:2])
    yield from (at_idn(record) for record in dict.fromkeys(ends) if record not in sources)
