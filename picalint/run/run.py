"""One run over a project's files: scan them, review them, perhaps fix them."""

import os
from collections.abc import Iterable
from itertools import islice
from typing import TYPE_CHECKING, Literal

from picalint.collection.summary import Summary
from picalint.engine.checker import checker_for
from picalint.engine.findings import Finding
from picalint.engine.review import Review
from picalint.engine.scans import ScannedFile
from picalint.errors import PicalintError
from picalint.formats.encoding import Encoding
from picalint.formats.splitting import with_line_feeds
from picalint.project.files import FileContent, encode_like, read_content, write_atomically
from picalint.project.plugins import take_failures
from picalint.project.resolver import Project, Resolver
from picalint.run.baseline_coverage import Coverage
from picalint.run.overflow import Overflow
from picalint.run.scanning import Progress, scan_sources
from picalint.run.source_maps import Layout, in_their_files, without_fixes
from picalint.run.sources import Sources

if TYPE_CHECKING:
    from picalint.collection.online import Catalogue
    from picalint.collection.references import References
    from picalint.engine.spill import Spill
    from picalint.fixes.apply import Fixer
    from picalint.project.baseline import Baseline

_FINDINGS_AT_ONCE = 1000


class Run:
    """Files that can't be read or written end up in `errors`; the others go on."""

    def __init__(self, resolver: Resolver, catalogue: "Catalogue | None" = None) -> None:
        self.resolver = resolver
        self.catalogue = catalogue
        self.references: References | None = None
        self.files: dict[str, ScannedFile] = {}
        self.checked: set[str] = set()
        self.errors: list[PicalintError] = []
        self.unread: list[PicalintError] = []
        """About files that only the link rules wanted."""
        self.originals: dict[str, FileContent] = {}
        """Texts given in place of a file, and files read for fixing."""
        self.unsure: dict[str, Encoding] = {}
        """The files whose encoding is only guessed."""
        self.layouts: dict[str, Layout] = {}
        """Of the files that get no fixes: normalized, XML or gzipped."""
        self._fixed_texts: dict[str, str] = {}
        self.baselines: dict[str, Baseline] = {}
        self._baseline_paths: dict[str, str | None] = {}
        """For each file."""
        self.hidden = 0
        """How many findings the baselines accepted in the last review."""
        self.covers_roots = False
        self._spill: Spill | None = None
        self._has_collection = False
        self._plugin_failures: dict[str, PicalintError] = {}

    def scan(
        self,
        paths: Iterable[str],
        *,
        content: FileContent | None = None,
        force_exclude: bool = False,
        collection: Literal["for rules", "always", "never"] = "for rules",
        jobs: int | None = 1,
        progress: Progress | None = None,
        for_baseline: bool = True,
        may_spill: bool = False,
    ) -> None:
        """`content` stands in for the one file named. With `for_baseline`, one may be used.

        With `may_spill`, large scans leave `files` for the disk, and nothing can be fixed.
        """
        found = Sources(self.resolver)
        found.add_checked(paths, force_exclude)
        if collection != "never":
            self._has_collection = found.add_collection(always=collection == "always")
        self.covers_roots = found.covers_roots
        sources = found.in_order()
        if sources and (collection == "always" or any(it.has_link_rules for it in found.projects)):
            self._open_references(found.projects)
        keeps_summaries = (
            not may_spill or for_baseline or collection == "always" or found.needs_summaries()
        )
        chunks = content.chunks if content else None
        piped = {it.path: chunks for it in sources if chunks and it.is_checked}
        on_disk = [it for it in sources if piped or not (content and it.is_checked)]
        overflow = Overflow(may_spill=may_spill, keeps_summaries=keeps_summaries)
        files, errors, self._plugin_failures, self.unsure, self.layouts = scan_sources(
            on_disk, self.resolver, jobs, progress, piped, overflow, keeps_summaries
        )
        self._spill = overflow.spill
        self.errors += found.errors
        self.unread += found.unread
        for path, absolute, is_checked, _ in sources:
            if path in self.layouts and is_checked:
                self.errors += self.layouts[path].errors(path)
            elif path in self.layouts and path not in errors:
                self.unread += self.layouts[path].first_error(path)
            if content and is_checked and not piped:
                self._keep(path, content)
                settings = self.resolver.settings_for(absolute, content.text)
                files[path] = ScannedFile(
                    settings, checker_for(settings).scan_text(path, content.text)
                )
                if self._spill:
                    self._spill.take(path, files[path])
            if path in errors:
                (self.errors if is_checked else self.unread).append(errors[path])
                continue
            self.files[path] = files[path]
            if is_checked:
                self.checked.add(path)
        if self.references:
            from picalint.run.references import consult

            self.unread += consult(self.references, self.files, self.summaries_of, self.checked)

    def _open_references(self, projects: set[Project]) -> None:
        ordered = sorted(projects, key=lambda project: project.root or "")
        if (paths := [it for project in ordered for it in project.references]) or self.catalogue:
            # Most runs need no SQLite.
            from picalint.run.references import configured_profile, open_references

            self.references = open_references(
                paths,
                self.catalogue,
                profile=configured_profile(ordered),
                encoding=self.resolver.options.encoding,
                left_out=self.unread.append,
            )

    def project_of(self, path: str) -> Project:
        return self.resolver.project_of(os.path.dirname(os.path.abspath(path)))

    def summaries_of(self, path: str) -> Iterable[Summary]:
        return self._spill.summaries_of(path) if self._spill else self.files[path].scan.summaries

    def load_baselines(self, given: str | None = None) -> None:
        """A link finding belongs to the baseline of the file in which a full run reports it."""
        self._baseline_paths = {it: given or self.project_of(it).baseline for it in self.files}
        for path in sorted({self._baseline_paths[it] or "" for it in self.checked} - {""}):
            self.baselines[path] = _read_baseline(path)

    def review(self) -> list[Finding]:
        review = self._review()
        found = list(self._spill.findings(review)) if self._spill else review.findings()
        return self._finished(found)

    def findings(self) -> Iterable[Finding]:
        """As `review`, but a large run's stay on disk. They can be read more than once."""
        # A baseline is matched with all findings at once, and a guessed text is read whole.
        if not self._spill or self.unsure or any(self._baseline_paths.values()):
            return self.review()
        from picalint.engine.spool import Spool

        kept: Spool[Finding] = Spool()
        found = self._spill.findings(self._review())
        while some := list(islice(found, _FINDINGS_AT_ONCE)):
            kept.add("", self._finished(some))
        return kept

    def _review(self) -> Review:
        sees_all = self.coverage().knows_all
        return Review(self.files, self.checked, sees_all_links=sees_all, references=self.references)

    def _finished(self, findings: list[Finding]) -> list[Finding]:
        if self.layouts:
            findings = without_fixes(findings, self.layouts)
        if self.unsure:
            from picalint.fixes.unsure_encoding import without_guessed_fixes

            findings = without_guessed_fixes(
                findings, self.unsure, self._lines, lambda it: self.files[it].settings.lang
            )
        new = self._unaccepted(findings) if any(self._baseline_paths.values()) else findings
        self.hidden = len(findings) - len(new)
        return in_their_files(new, self.layouts, self.files) if self.layouts else new

    def line_in_file(self, path: str, line: int) -> int:
        """Of a line as summaries count it."""
        layout = self.layouts.get(path)
        return layout.place(self.files[path].scan, line, 1, 1)[0] if layout else line

    def _unaccepted(self, findings: list[Finding]) -> list[Finding]:
        def baseline_of(finding: Finding) -> str | None:
            origin = finding.origin
            return self._baseline_paths[origin.ruling_path if origin else finding.path]

        for path in filter(None, {*self.baselines, *map(baseline_of, findings)}):
            baseline = self.baselines.get(path) or _read_baseline(path)
            own = [it for it in findings if baseline_of(it) == path]
            findings = baseline.unaccepted(findings, own)
        return findings

    def coverage(self) -> Coverage:
        leaves_out = self.errors or self.resolver.options.overrides.exclude
        return Coverage(
            self.files,
            self.summaries_of,
            self.checked,
            checks_all=self.covers_roots and not leaves_out,
            knows_all=self._has_collection and not leaves_out and not self.unread,
        )

    def stale_entries(self) -> int:
        """How many findings the baselines list that the last review no longer had."""
        unmet = [it for it in self.baselines.values() if it.unmet.total()]
        return sum(baseline.stale(self.coverage().judge_for(baseline)) for baseline in unmet)

    def plugin_failures(self) -> list[PicalintError]:
        return list((take_failures() | self._plugin_failures).values())

    def fix(self, unsafe: bool) -> tuple["Fixer", list[Finding]]:
        """Fixes in memory. Returns the new texts and the findings that remain in them."""
        from picalint.fixes.apply import Fixer

        fixer = Fixer(self.files, self.review, self.read, self.checked)
        self._fixed_texts = fixer.texts
        return fixer, fixer.run(unsafe)

    def changed(self, fixer: "Fixer") -> dict[str, str]:
        texts = fixer.texts
        return {
            it: texts[it]
            for it in self.files
            if it in texts and texts[it] != self.originals[it].text
        }

    def encode(self, path: str, text: str) -> bytes:
        return encode_like(path, self.originals[path], text, self.resolver.options.encoding)

    def write(self, fixer: "Fixer") -> bool:
        """Returns whether every file was written. One that wasn't counts as not fixed."""
        errors_before = len(self.errors)
        for path, text in self.changed(fixer).items():
            try:
                write_atomically(path, self.encode(path, text), self.originals[path].data)
            except PicalintError as error:
                self.errors.append(error)
                fixer.undo(path, self.originals[path].text)
        return len(self.errors) == errors_before

    def read(self, path: str) -> str | None:
        if path not in self.originals:
            try:
                self._keep(path, read_content(path, self.resolver.options.encoding))
            except PicalintError as error:
                self.errors.append(error)
                return None
        return self.originals[path].text

    def _keep(self, path: str, content: FileContent) -> None:
        self.originals[path] = content
        if content.encoding.is_unsure:
            self.unsure[path] = content.encoding

    def _lines(self, path: str) -> list[str]:
        text = self._fixed_texts[path] if path in self._fixed_texts else self.read(path)
        return with_line_feeds(text or "").split("\n")


def _read_baseline(path: str) -> "Baseline":
    from picalint.project.baseline import read_baseline

    return read_baseline(path)
