"""The last step of a check: link rules over all files, then the ignore comments."""

from collections.abc import Iterable, Iterator, Set
from typing import TYPE_CHECKING

from picalint.collection.collection import Collection
from picalint.collection.places import Place
from picalint.engine.findings import Finding, position
from picalint.engine.floods import without_floods
from picalint.engine.follow_up_errors import between_sound_records
from picalint.engine.ignore_comments import Silencer
from picalint.engine.locating import link_finding
from picalint.engine.problems import Problem, for_the_catalogue
from picalint.engine.rule import Rule
from picalint.engine.scans import ScannedFile, in_style, needs_styling
from picalint.engine.settings import Settings

if TYPE_CHECKING:
    from picalint.collection.references import References

Found = tuple[Rule, Problem]


class Review:
    """`files` are the collection, in order; findings are reported in the `checked` ones."""

    def __init__(
        self,
        files: dict[str, ScannedFile],
        checked: Set[str],
        *,
        sees_all_links: bool,
        with_fixes: bool = True,
        references: "References | None" = None,
    ) -> None:
        self.files = files
        self.checked = checked
        self.sees_all_links = sees_all_links
        self.with_fixes = with_fixes
        self.references = references
        self.silencers = {
            path: Silencer(path, file.scan.suppressions, file.settings)
            for path, file in files.items()
            if file.scan.suppressions
        }

    def findings(self) -> list[Finding]:
        between: dict[str, list[Finding]] = {}
        for files, rules in self.catalogues():
            found = self.once_per_pair(link_problems(self._collection(files), rules))
            for finding in without_floods(found, self.files):
                between.setdefault(finding.path, []).append(finding)
        findings: list[Finding] = []
        for path, file in self.files.items():
            if path not in self.checked:
                continue
            own, more = file.scan.findings, between.get(path, [])
            if silencer := self.silencers.get(path):
                own = [it for it in own if not silencer.silences(it.code, it.line)]
                more += silencer.complaints(self.sees_all_links)
            findings += without_repeats(
                merged(own, more, file.settings) if more else own, file.settings
            )
        return self.styled(findings)

    def styled(self, findings: list[Finding]) -> list[Finding]:
        if not self.with_fixes:
            return findings
        return [
            it._replace(fix=in_style(it.fix, self.files))
            if it.fix and needs_styling(it.fix)
            else it
            for it in findings
        ]

    def catalogues(self) -> Iterator[tuple[list[ScannedFile], list[Rule]]]:
        """The files of each, and its link rules. An IDN means something only in its catalogue."""
        by_space: dict[str, list[ScannedFile]] = {}
        for file in self.files.values():
            by_space.setdefault(file.settings.profile.link_space, []).append(file)
        checked = (self.files[path] for path in self.checked if path in self.files)
        in_use = {file.settings.profile.link_space for file in checked}
        for space, files in by_space.items():
            if space not in in_use:
                continue
            # A checked file may be the far end of a link that another configuration judges.
            settings = {file.settings for file in files}
            settings |= {
                one.for_catalogue(name) for one in settings for name in one.profile.companions
            }
            enabled = {it for one in settings for it in one.enabled}
            rules = sorted((it for it in enabled if it.link_checks), key=lambda it: it.code)
            if rules:
                yield files, rules

    def _collection(self, files: list[ScannedFile]) -> Collection:
        local = [it for file in files for it in file.scan.summaries]
        if not self.references:
            return Collection(local)
        checked = [it for it in local if it.path in self.checked]
        return self.references.collection(local, checked, files[0].settings.profile)

    def once_per_pair(self, problems: Iterator[Found]) -> Iterator[Finding]:
        """Of several between two records, the first that is reported at its own link is kept."""
        by_pair: dict[object, list[tuple[Found, Place]]] = {}
        for found in problems:
            rule, problem = found
            ends = tuple(it.record for it in problem.places[:2])
            if place := self._spot_for(found):
                key = frozenset(ends) if problem.is_mutual else ends if ends[1:] else len(by_pair)
                by_pair.setdefault((rule, key), []).append((found, place))
        for group in by_pair.values():
            ruling = group[0][0]
            kept, *rest = sorted(group, key=lambda it: it[1] is not it[0][1].places[0])
            yield self._finding(*kept, ruling, tuple(self._finding(*it, ruling) for it in rest))

    def _spot_for(self, found: Found) -> Place | None:
        """Silenced at one end is silenced at both, whichever files a commit touches."""
        rule, problem = found
        if self.silencers:
            places = [(self.silencers.get(it.record.path), it.line) for it in problem.places]
            if sum(silencer.silences(rule.code, line) for silencer, line in places if silencer):
                return None
        place = next((it for it in problem.places if it.record.path in self.checked), None)
        if place and rule.code in self._ruling_settings(problem).severities:
            return place
        return None

    def _ruling_settings(self, problem: Problem) -> Settings:
        """A link is held to the rules of the catalogue that its own record is from."""
        settings = self.files[_ruling_path(problem)].settings
        source = problem.places[0].record
        return settings if source.is_foreign else settings.for_catalogue(source.profile.name)

    def _finding(
        self, found: Found, place: Place, ruling: Found, others: tuple[Finding, ...] = ()
    ) -> Finding:
        """`ruling` is the problem that a run over all files reports."""
        rule, problem = found
        path = _ruling_path(ruling[1])
        severity = self._ruling_settings(ruling[1]).severities[rule.code]
        lang = self.files[place.record.path].settings.lang
        if problem.repair and problem.repair.at and problem.repair.at.record.reference:
            problem = for_the_catalogue(problem, problem.repair.title)
        if not self.with_fixes:
            problem = problem._replace(repair=None)
        return link_finding(rule, problem, place, severity, lang, path, others)


def _ruling_path(problem: Problem) -> str:
    """The file whose configuration judges the problem."""
    return next(it.record.path for it in problem.places if not it.record.reference)


def link_problems(collection: Collection, rules: list[Rule]) -> Iterator[Found]:
    for rule in rules:
        for check in rule.link_checks:
            for problem in check(collection):
                if sound := between_sound_records(problem):
                    yield rule, sound


def merged(own: list[Finding], more: list[Finding], settings: Settings) -> list[Finding]:
    """In order, and without those that a link finding stands for."""
    superseded = {(it.line, code) for it in more if (code := settings.rules[it.code].supersedes)}
    findings = sorted(own + more, key=position)
    return (
        [it for it in findings if (it.line, it.code) not in superseded] if superseded else findings
    )


def without_repeats(findings: Iterable[Finding], settings: Settings) -> Iterator[Finding]:
    """Of a rule that speaks once for each file, keep the first finding about each thing."""
    seen = set()
    for finding in findings:
        if settings.rules[finding.code].once_per_file:
            if (finding.code, finding.about) in seen:
                continue
            seen.add((finding.code, finding.about))
        yield finding
