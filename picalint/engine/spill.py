"""The scans of a run that is too large for memory, and their review."""

import heapq
from collections.abc import Container, Iterator
from itertools import groupby
from operator import attrgetter

from picalint.collection.summary import Summary
from picalint.collection.windows import StoredCollection
from picalint.engine.findings import Finding
from picalint.engine.floods import without_floods
from picalint.engine.problems import Problem
from picalint.engine.review import Review, link_problems, merged, without_repeats
from picalint.engine.rule import Rule
from picalint.engine.scans import ScannedFile
from picalint.engine.spool import Spool

_LINE = attrgetter("line")


class Spill:
    """Gives the findings of a review in memory, without ever holding all records or findings."""

    def __init__(self) -> None:
        self._findings: Spool[Finding] = Spool()
        self._collections: dict[str, StoredCollection] = {}
        """By the link space of their catalogues."""

    def take(self, path: str, file: ScannedFile) -> None:
        """Empties the file's scan. The parts of a file must come one after the other."""
        profile, scan = file.settings.profile, file.scan
        if profile.link_space not in self._collections:
            self._collections[profile.link_space] = StoredCollection(profile)
        self._collections[profile.link_space].add(path, scan.summaries)
        self._findings.add(path, scan.findings)
        file.scan.summaries.clear()
        file.scan.findings.clear()

    def summaries_of(self, path: str) -> Iterator[Summary]:
        for collection in self._collections.values():
            yield from collection.records_of(path)

    def findings(self, review: Review) -> Iterator[Finding]:
        """`review` is of the emptied files."""
        between: Spool[Finding] = Spool()
        for files, rules in review.catalogues():
            for finding in without_floods(
                self._between_records(review, files, rules), review.files
            ):
                between.add(finding.path, [finding])
        for path, file in review.files.items():
            if path not in review.checked:
                continue
            own = without_repeats(self._findings.of(path), file.settings)
            if silencer := review.silencers.get(path):
                kept: Spool[Finding] = Spool()
                kept.add(path, (it for it in own if not silencer.silences(it.code, it.line)))
                own = iter(kept)
                for complaint in silencer.complaints(review.sees_all_links):
                    between.add(path, [complaint])
            for _, in_line in groupby(heapq.merge(own, between.of(path), key=_LINE), _LINE):
                found = list(in_line)
                of_links = [it for it in found if it.origin]
                others = [it for it in found if not it.origin]
                yield from review.styled(merged(others, of_links, file.settings))

    def _between_records(
        self, review: Review, files: list[ScannedFile], rules: list[Rule]
    ) -> Iterator[Finding]:
        stored = self._collections[files[0].settings.profile.link_space]
        for window, collection in stored.windows(review.files, review.checked, review.references):
            problems = link_problems(collection, rules)
            yield from review.once_per_pair(it for it in problems if _belongs_to(window, it[1]))


def _belongs_to(window: Container[Summary], problem: Problem) -> bool:
    """To exactly one window. What both ends may find belongs to the same one, whichever does."""
    ends = [it.record for it in problem.places if not it.record.reference]
    if problem.is_mutual:
        ends.sort(key=attrgetter("path", "line"))
    return bool(ends) and ends[0] in window
