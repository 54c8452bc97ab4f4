"""After an edit in an editor, the link rules judge only the records that it can have affected.

`collection/needed_records.py` says which records need each other, and a change affects only those.
So this cache knows no rule. It changes no result: a test compares it with a full review.
"""

from collections.abc import Iterator, Mapping, Set
from dataclasses import replace
from typing import NamedTuple

from picalint.collection.mutable_collection import ChangingCollection
from picalint.collection.places import Place
from picalint.collection.references import References
from picalint.collection.summary import Summary
from picalint.engine.findings import Finding
from picalint.engine.ignore_comments import Silencer
from picalint.engine.link_checks import (
    LinkChecker,
    LinkProblem,
    RuleProblems,
    owner_of,
    problems_in,
)
from picalint.engine.problems import Problem
from picalint.engine.rule import Rule
from picalint.engine.scans import ScannedFile
from picalint.engine.storage import Storage


class LinkCache:
    """This remembers the link problems of one link space, as far as they show in watched files."""

    def __init__(self) -> None:
        self.touched: set[str] = set()
        """The link findings of these files may have changed. Whoever renews them empties this."""
        self._start_anew([], None)

    def _start_anew(self, rules: list[Rule], references: References | None) -> None:
        self._rules, self._references = rules, references
        self._collection = ChangingCollection(references)
        self._files: dict[str, ScannedFile] = {}
        self._records: dict[str, list[Summary]] = {}
        self._watched: set[str] = set()
        # Each judged record has an entry here, with the problems that belong to it.
        self._problems: dict[Summary, list[tuple[Rule, Problem]]] = {}
        self._owners_by_path: dict[str, set[Summary]] = {}
        self.findings: dict[int, dict[object, _CachedFinding]] = {}
        """This maps the `id` of each problem to the findings that were made of it."""

    def problems_in(
        self,
        checked: Set[str],
        files: dict[str, ScannedFile],
        rules: list[Rule],
        references: References | None,
    ) -> RuleProblems:
        """Catch up with the files, and return the problems that have an end in a checked one."""
        if rules != self._rules or references is not self._references:
            self._start_anew(rules, references)
        changed = [path for path, file in files.items() if self._files.get(path) is not file]
        changed += self._files.keys() - files.keys()
        affected: set[Summary] = set()
        self._touch(changed)
        for path in changed:
            affected |= self._replace_file(path, files.get(path))
        for path in checked - self._watched:
            self._watched.add(path)
            affected.update(self._records[path])
        self._judge_again(affected)
        owners = {owner for path in checked for owner in self._owners_by_path.get(path, ())}
        in_order = sorted(owners, key=lambda record: (record.path, record.line))
        return [found for owner in in_order for found in self._problems[owner]]

    def _touch(self, changed: list[str]) -> None:
        """A finding names its other end's line, and a comment at either end can silence it."""
        owners = {owner for path in changed for owner in self._owners_by_path.get(path, ())}
        for owner in owners:
            self.touched |= self._paths_of(owner)

    def _replace_file(self, path: str, file: ScannedFile | None) -> set[Summary]:
        """Take in a file's new scan, and return the records that must be judged because of it."""
        old = self._records.pop(path, [])
        before = self._files.pop(path, None)
        new = file.scan.summaries if file else []
        start = end = 0
        if file and before and file.settings is before.settings:
            start, end = _unchanged_ends(old, new)
        removed = old[start : len(old) - end]
        # These are copies, because the cache changes their lines.
        added = [replace(record) for record in new[start : len(new) - end]]
        records = [*old[:start], *added, *old[len(old) - end :]]
        if file:
            self._files[path], self._records[path] = file, records
        for record, scanned in zip(records, new, strict=True):
            # The cached problems refer to this very object, and so they move with it.
            object.__setattr__(record, "line", scanned.line)

        affected = self._relying_on(removed)
        for record in removed:
            self._forget(record)
            self._collection.remove(record)
        for record in added:
            self._collection.add(record)
        affected |= self._relying_on(added)
        if old[:1] != records[:1]:  # A rule may speak only at a file's first record.
            affected.update(old[:1], records[:1])
        affected = {record for record in affected if record in self._problems}
        return affected.union(added) if path in self._watched else affected

    def _relying_on(self, records: list[Summary]) -> set[Summary]:
        """Return the records whose problems may depend on one of these."""
        if not self._problems or not records:
            return set()
        return self._collection.affected_by(records)

    def _judge_again(self, affected: set[Summary]) -> None:
        # Where several files have changed, a record of one may have gone since another named it.
        affected = {record for record in affected if record in self._collection}
        # A record of any file may own a problem that shows at its other end, in a watched file.
        watched = [record for record in affected if record.path in self._watched]
        affected |= self._collection.neighbours(watched) - self._problems.keys()
        if not affected:
            return
        for record in affected:
            self._forget(record)
            self._problems[record] = []
        judged = list(affected)
        first_in_files = {self._records[record.path][0] for record in judged}
        profile = self._files[judged[0].path].settings.profile
        collection = self._collection.window(judged, first_in_files, profile)
        for rule, problem in problems_in((affected, collection), self._rules):
            if owner := owner_of(problem):
                self._problems[owner].append((rule, problem))
        for record in affected:
            for path in self._paths_of(record):
                self._owners_by_path.setdefault(path, set()).add(record)
                self.touched.add(path)

    def _forget(self, record: Summary) -> None:
        if record not in self._problems:
            return
        for path in self._paths_of(record):
            self._owners_by_path[path].remove(record)
            self.touched.add(path)
        for _, problem in self._problems.pop(record):
            self.findings.pop(id(problem), None)

    def _paths_of(self, owner: Summary) -> set[str]:
        """Return the files in which the problems of a record have an end."""
        return {end.record.path for _, it in self._problems[owner] for end in _ends_of(it)}


class _CachedFinding(NamedTuple):
    finding: Finding
    lines: list[int]
    """The ends of its problem stood in these lines when it was made."""


class CachedLinkChecker(LinkChecker):
    """This takes problems and findings from a cache. The checked files share one link space."""

    def __init__(
        self,
        cache: LinkCache,
        storage: Storage,
        checked: Set[str],
        silencers: Mapping[str, Silencer],
        references: References | None,
    ) -> None:
        super().__init__(storage, checked, silencers, references)
        self._cache = cache

    def _problem_batches(self, paths: list[str], rules: list[Rule]) -> Iterator[RuleProblems]:
        files = {path: self._files[path] for path in paths}
        yield self._cache.problems_in(self._checked, files, rules, self._references)

    def _finding(
        self, found: LinkProblem, ruling: Problem, others: tuple[Finding, ...] = ()
    ) -> Finding:
        """Making a finding parses its records again, so one that has only moved is reused."""
        if others or ruling is not found.problem:
            return super()._finding(found, ruling, others)
        made = self._cache.findings.setdefault(id(found.problem), {})
        ends = _ends_of(found.problem)
        lines = [end.line for end in ends]
        cached = made.get(found.place.record)
        if cached is None:
            cached = _CachedFinding(super()._finding(found, ruling), lines)
        elif cached.lines != lines:
            cached = _CachedFinding(_moved(cached, found, ends), lines)
        made[found.place.record] = cached
        return cached.finding


def _moved(cached: _CachedFinding, found: LinkProblem, ends: list[Place]) -> Finding:
    """Return the finding with each of its lines moved as far as the record that it lies in."""
    finding = cached.finding
    now = {(end.record.path, line): end.line for end, line in zip(ends, cached.lines, strict=True)}
    step = found.place.line - finding.line
    related, origin, fix, facts = finding.related, finding.origin, finding.fix, finding.record
    if related:
        related = related._replace(line=now[related.path, related.line])
    if origin:
        origin = origin._replace(line=now[origin.path, origin.line])
    if fix:
        # The place of a repair is the last of the ends.
        fix_step = ends[-1].line - cached.lines[-1]
        edits = (
            edit._replace(line=edit.line + fix_step, end_line=edit.end_line + fix_step)
            for edit in fix.edits
        )
        fix = fix._replace(edits=tuple(edits))
    return finding._replace(
        line=finding.line + step,
        related=related,
        origin=origin,
        fix=fix,
        record=facts._replace(line=facts.line + step) if facts else None,
    )


def _ends_of(problem: Problem) -> list[Place]:
    repaired = problem.repair.at if problem.repair else None
    return [end for end in (*problem.places, problem.other, repaired) if end]


def _unchanged_ends(old: list[Summary], new: list[Summary]) -> tuple[int, int]:
    """Return how many records at the start, and how many at the end, have at most moved."""
    most = min(len(old), len(new))
    start = end = 0
    while start < most and _is_unchanged(old[start], new[start]):
        start += 1
    while start + end < most and _is_unchanged(old[-1 - end], new[-1 - end]):
        end += 1
    return start, end


def _is_unchanged(old: Summary, new: Summary) -> bool:
    return (
        old.encoded_text == new.encoded_text
        and old.format is new.format
        and old.anchors == new.anchors
    )
