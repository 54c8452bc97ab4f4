"""This module runs the link rules, and chooses the end at which each finding shows."""

from collections.abc import Iterable, Iterator, Mapping, Set
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from picalint.collection.places import Place
from picalint.collection.summary import Summary
from picalint.engine.findings import Finding
from picalint.engine.floods import without_floods
from picalint.engine.follow_up_errors import between_sound_records
from picalint.engine.ignore_comments import Silencer
from picalint.engine.locating import link_finding
from picalint.engine.problems import Problem, for_the_catalogue
from picalint.engine.rule import Rule
from picalint.engine.settings import Settings
from picalint.engine.storage import Storage, Window

if TYPE_CHECKING:
    from picalint.collection.references import References

RuleProblems = Iterable[tuple[Rule, Problem]]


class LinkProblem(NamedTuple):
    rule: Rule
    problem: Problem
    place: Place
    """The finding shows at this end, which is the first one in a checked file."""


class LinkChecker:
    """A link checker finds the faults between records that show in the `checked` files."""

    def __init__(
        self,
        storage: Storage,
        checked: Set[str],
        silencers: Mapping[str, Silencer],
        references: "References | None",
    ) -> None:
        self._storage = storage
        self._files = storage.files
        self._checked = checked
        self._silencers = silencers
        self._references = references

    def findings(self) -> Iterator[Finding]:
        for paths in self._link_spaces():
            if rules := self._rules_for(paths):
                batches = self._problem_batches(paths, rules)
                found = (it for batch in batches for it in self._findings_of(batch))
                yield from without_floods(found, self._files)

    def _problem_batches(self, paths: list[str], rules: list[Rule]) -> Iterator[RuleProblems]:
        """Yield the problems of one link space. All between the same two records come together."""
        for window in self._storage.windows(paths, self._checked, self._references):
            yield problems_in(window, rules)

    def _link_spaces(self) -> Iterator[list[str]]:
        """Group the paths by the catalogues that share IDNs. Skip groups with no checked file."""
        by_space: dict[str, list[str]] = {}
        for path, file in self._files.items():
            by_space.setdefault(file.settings.profile.link_space, []).append(path)
        return (paths for paths in by_space.values() if not self._checked.isdisjoint(paths))

    def _rules_for(self, paths: list[str]) -> list[Rule]:
        """A checked file may be the far end of a link that another configuration judges."""
        settings = {self._files[path].settings for path in paths}
        settings |= {one.for_catalogue(name) for one in settings for name in one.profile.companions}
        rules = {rule for one in settings for rule in one.enabled if rule.link_checks}
        return sorted(rules, key=attrgetter("code"))

    def _findings_of(self, batch: RuleProblems) -> Iterator[Finding]:
        problems = [
            LinkProblem(rule, problem, place)
            for rule, problem in batch
            if (place := self._place_to_report(rule, problem))
        ]
        for group in _by_pair(problems):
            # Of several faults between two records, the first that shows at its own link is kept.
            kept, *rest = sorted(group, key=lambda it: it.place is not it.problem.places[0])
            others = tuple(self._finding(it, ruling=group[0].problem) for it in rest)
            yield self._finding(kept, ruling=group[0].problem, others=others)

    def _place_to_report(self, rule: Rule, problem: Problem) -> Place | None:
        """A comment at one end silences both, whichever files a commit touches."""
        silenced = [
            silencer.silences(rule.code, place.line)
            for place in problem.places
            if (silencer := self._silencers.get(place.record.path))
        ]
        place = next((it for it in problem.places if it.record.path in self._checked), None)
        if place and not any(silenced) and rule.code in self._ruling_settings(problem).severities:
            return place
        return None

    def _ruling_settings(self, problem: Problem) -> Settings:
        """A link is held to the rules of the catalogue that its own record is from."""
        settings = self._files[_ruling_path(problem)].settings
        source = problem.places[0].record
        return settings if source.is_foreign else settings.for_catalogue(source.profile.name)

    def _finding(
        self, found: LinkProblem, ruling: Problem, others: tuple[Finding, ...] = ()
    ) -> Finding:
        """`ruling` is the problem that a run over all files reports for the two records."""
        rule, problem, place = found
        severity = self._ruling_settings(ruling).severities[rule.code]
        lang = self._files[place.record.path].settings.lang
        if problem.repair and problem.repair.at and problem.repair.at.record.reference:
            problem = for_the_catalogue(problem, problem.repair.title)
        return link_finding(rule, problem, place, severity, lang, _ruling_path(ruling), others)


def problems_in(window: Window, rules: list[Rule]) -> RuleProblems:
    """Run the link rules, and yield the problems that belong to the window's judged records."""
    judged, collection = window
    for rule in rules:
        for check in rule.link_checks:
            for problem in check(collection):
                if judged is not None and owner_of(problem) not in judged:
                    continue
                if sound := between_sound_records(problem):
                    yield rule, sound


def owner_of(problem: Problem) -> Summary | None:
    """Return the one record of the files that a problem belongs to, even if both ends find it."""
    ends = [place.record for place in problem.places if not place.record.reference]
    if problem.is_mutual:
        # An end without a link to the other may be judged without that one at hand.
        idns = {place.record.idn for place in problem.places}
        ends.sort(key=lambda end: (not _links_to(end, idns - {end.idn}), end.path, end.line))
    return ends[0] if ends else None


def _links_to(record: Summary, idns: set[str | None]) -> bool:
    return any(link.target in idns for link in record.all_links)


def _by_pair(problems: list[LinkProblem]) -> Iterable[list[LinkProblem]]:
    """Group the problems of one rule between the same two records."""
    groups: dict[object, list[LinkProblem]] = {}
    for number, found in enumerate(problems):
        ends = tuple(place.record for place in found.problem.places[:2])
        pair: object = ends if len(ends) == 2 else number
        if found.problem.is_mutual:
            pair = frozenset(ends)
        groups.setdefault((found.rule, pair), []).append(found)
    return groups.values()


def _ruling_path(problem: Problem) -> str:
    """Return the file whose configuration judges the problem."""
    return next(place.record.path for place in problem.places if not place.record.reference)
