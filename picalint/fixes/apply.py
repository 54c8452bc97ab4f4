"""This module fixes texts in memory, round by round, until nothing changes."""

from collections import Counter
from collections.abc import Callable, Container, Iterator

from picalint.engine.checker import checker_for
from picalint.engine.findings import Finding
from picalint.engine.rule import Phase
from picalint.engine.scans import ScannedFile
from picalint.fixes.changes import Change, ChangedLines, changed_lines, composed
from picalint.fixes.edits import compatible_fixes, edited

# Fixes settle within a few rounds. This stops a plugin whose fix never does.
MOST_ROUNDS = 50


def is_applicable(finding: Finding, unsafe: bool, writable: Container[str]) -> bool:
    fix = finding.fix
    return fix is not None and (fix.safe or unsafe) and fix.edits[0].path in writable


def stage_of(finding: Finding, files: dict[str, ScannedFile]) -> Phase:
    """Return when a fix is due. Typos go first and all together, as they can hide other faults."""
    phase = files[finding.path].settings.rules[finding.code].phase
    return max(phase, Phase.STRUCTURE)


class Fixer:
    """A fixer applies fixes to texts, and keeps the scans in `files` in step with them."""

    def __init__(
        self,
        files: dict[str, ScannedFile],
        review: Callable[[], list[Finding]],
        read: Callable[[str], str | None],
        writable: set[str],
    ) -> None:
        """`review` gives the present findings, and `read` a file's text, or None if that fails."""
        self.files = files
        self.review = review
        self.read = read
        self.writable = set(writable)
        self.texts: dict[str, str] = {}
        self.counts: Counter[str] = Counter()
        """This counts the fixes that were made in each file."""
        self._originals: dict[str, str] = {}
        self._changes: dict[str, list[Change]] = {}

    def run(self, unsafe: bool) -> list[Finding]:
        """Fix until nothing changes, and return the findings that remain."""
        findings = self.review()
        for _ in range(MOST_ROUNDS):
            by_path = self._next_round(findings, unsafe)
            if not by_path:
                break
            if unread := [path for path in by_path if path not in self.texts]:
                # Scanned again as read, so that no edit meets a text it wasn't made for.
                for path in unread:
                    self._load(path)
            else:
                for path, fixable in by_path.items():
                    fixes = compatible_fixes(fixable)
                    self.counts[path] += len(fixes)
                    edits = (edit for fix in fixes for edit in fix.edits)
                    text, changes = edited(self.texts[path], edits)
                    self._changes[path] = composed(self._changes[path], changes)
                    self._scan(path, text)
            findings = self.review()
        return findings

    def changed_lines(self, path: str) -> Iterator[ChangedLines]:
        """Yield the lines that differ from the text that was first read or set."""
        return changed_lines(self._originals[path], self.texts[path], self._changes[path])

    def set_text(self, path: str, text: str) -> None:
        self._originals[path], self._changes[path] = text, []
        self._scan(path, text)

    def _scan(self, path: str, text: str) -> None:
        self.texts[path] = text
        settings, earlier = self.files[path]
        scan = checker_for(settings).scan_text(path, text, earlier)
        self.files[path] = ScannedFile(settings, scan)

    def undo(self, path: str, original: str) -> None:
        self.set_text(path, original)
        del self.counts[path]

    def _load(self, path: str) -> None:
        text = self.read(path)
        if text is None:
            self.writable.discard(path)
        else:
            self.set_text(path, text)

    def _next_round(self, findings: list[Finding], unsafe: bool) -> dict[str, list[Finding]]:
        fixable = [it for it in findings if is_applicable(it, unsafe, self.writable)]
        first = min((stage_of(it, self.files) for it in fixable), default=0)
        by_path: dict[str, list[Finding]] = {}
        for finding in fixable:
            if finding.fix and stage_of(finding, self.files) == first:
                by_path.setdefault(finding.fix.edits[0].path, []).append(finding)
        return by_path
