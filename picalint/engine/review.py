"""The review is the last step of a check. The command, the API and the server all end in it."""

import heapq
from collections.abc import Callable, Iterable, Iterator, Set
from typing import TYPE_CHECKING

from picalint.engine.findings import Finding, position
from picalint.engine.ignore_comments import Silencer
from picalint.engine.link_checks import LinkChecker
from picalint.engine.scans import in_style, needs_styling
from picalint.engine.settings import Settings
from picalint.engine.storage import Storage

if TYPE_CHECKING:
    from picalint.collection.references import References


class Review:
    """A review joins the findings within records with those between them, in `checked` files.

    The storage holds the whole collection in the order of its paths. `sees_all_links` says that no
    file of it is missing, so that a comment on a link rule can be known to silence nothing.
    `link_checker` lets an editor bring one that remembers earlier reviews.
    """

    def __init__(
        self,
        storage: Storage,
        checked: Set[str],
        *,
        sees_all_links: bool,
        references: "References | None" = None,
        link_checker: Callable[..., LinkChecker] = LinkChecker,
    ) -> None:
        self._storage = storage
        self._files = storage.files
        self._checked = checked
        self._sees_all_links = sees_all_links
        self._silencers = {
            path: Silencer(path, file.scan.suppressions, file.settings)
            for path, file in self._files.items()
            if file.scan.suppressions
        }
        self._links = link_checker(storage, checked, self._silencers, references)

    def findings(self) -> Iterator[Finding]:
        """Yield the findings as users see them, file by file and in the order of their lines."""
        between = self._storage.new_list()
        superseded: set[tuple[str, int, str]] = set()
        for finding in self._links.findings():
            between.add(finding.path, [finding])
            if code := self._files[finding.path].settings.rules[finding.code].supersedes:
                superseded.add((finding.path, finding.line, code))
        for path, file in self._files.items():
            if path not in self._checked:
                continue
            parts = self._within_records(path), between.of(path), self._about_comments(path)
            for finding in _without_repeats(heapq.merge(*parts, key=position), file.settings):
                if (path, finding.line, finding.code) not in superseded:
                    yield self._with_usable_fix(finding).at_file_positions()

    def _within_records(self, path: str) -> Iterable[Finding]:
        findings = self._storage.findings_of(path)
        if silencer := self._silencers.get(path):
            return (it for it in findings if not silencer.silences(it.code, it.line))
        return findings

    def _about_comments(self, path: str) -> list[Finding]:
        """Whether a comment is needed is known only once it has met every finding of its file."""
        if not (silencer := self._silencers.get(path)):
            return []
        for finding in self._storage.findings_of(path):
            silencer.silences(finding.code, finding.line)
        return list(silencer.complaints(self._sees_all_links))

    def _with_usable_fix(self, finding: Finding) -> Finding:
        """A fix is written in the style of its file. A file such as a dump takes none."""
        if not (fix := finding.fix):
            return finding
        file = self._files[fix.edits[0].path]
        if not file.scan.takes_fixes:
            return finding._replace(fix=None)
        return finding._replace(fix=in_style(fix, file)) if needs_styling(fix) else finding


def _without_repeats(findings: Iterable[Finding], settings: Settings) -> Iterator[Finding]:
    """Of a rule that speaks once for each file, keep the first finding about each thing."""
    seen = set()
    for finding in findings:
        if settings.rules[finding.code].once_per_file:
            if (finding.code, finding.about) in seen:
                continue
            seen.add((finding.code, finding.about))
        yield finding
