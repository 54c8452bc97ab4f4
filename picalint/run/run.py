"""A run scans a project's files, reviews them, and perhaps fixes them."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Literal

from picalint.collection.summary import Summary
from picalint.engine.findings import Finding
from picalint.engine.review import Review
from picalint.engine.scans import ScannedFile
from picalint.engine.storage import Storage
from picalint.errors import PicalintError, with_count
from picalint.formats.chunks import Chunk, chunks_of
from picalint.formats.encoding import Encoding
from picalint.formats.reader import Reader
from picalint.formats.splitting import with_line_feeds
from picalint.project.files import FileContent, encode_like, read_content, write_atomically
from picalint.project.plugins import take_failures
from picalint.project.reading import failures_named, open_reader
from picalint.project.resolver import Project, Resolver
from picalint.run.baseline_coverage import Coverage
from picalint.run.batches import Source, chunks_in
from picalint.run.scanning import Progress, scan_sources
from picalint.run.sources import Sources

if TYPE_CHECKING:
    from picalint.collection.online import OnlineCatalogues
    from picalint.collection.references import References
    from picalint.fixes.apply import Fixer
    from picalint.project.baseline import Baseline
    from picalint.run.working_copies import WorkingCopies


class Run:
    """A run notes in `errors` each file that can't be read or written, and goes on."""

    def __init__(self, resolver: Resolver, online: "OnlineCatalogues | None" = None) -> None:
        self.resolver = resolver
        self.online = online
        self.references: References | None = None
        self.storage = Storage({})
        self.checked: set[str] = set()
        self.errors: list[PicalintError] = []
        self.unread: list[PicalintError] = []
        """These errors are about files that only the link rules wanted."""
        self.originals: dict[str, FileContent] = {}
        """These are the texts given in place of a file, and the files read for fixing."""
        self.unsure: dict[str, Encoding] = {}
        """These are the files whose encoding is only guessed."""
        self._fixed_texts: dict[str, str] = {}
        self.baselines: dict[str, Baseline] = {}
        self._baseline_paths: dict[str, str | None] = {}
        """This names the baseline of each file, if it has one."""
        self.hidden = 0
        """The baselines accepted this many findings in the last review."""
        self.covers_roots = False
        self._has_collection = False
        self._sources: list[Source] = []
        self._plugin_failures: dict[str, PicalintError] = {}

    @property
    def files(self) -> dict[str, ScannedFile]:
        """These are the checked files and their neighbours, in the order of their paths."""
        return self.storage.files

    def scan(
        self,
        paths: Iterable[str],
        *,
        content: FileContent | None = None,
        force_exclude: bool = False,
        collection: Literal["for rules", "always", "never"] = "for rules",
        jobs: int | None = 1,
        progress: Progress | None = None,
        may_use_disk: bool = False,
        copies: "WorkingCopies | None" = None,
    ) -> None:
        """Read and check the files at these paths. `content` stands in for the one file named.

        With `may_use_disk`, a large run goes on in temporary files, and nothing can be fixed.
        With `copies`, the checked files are kept there as they are read, and their fixes are
        meant for those copies.
        """
        found = Sources(self.resolver)
        found.add_checked(paths, force_exclude)
        if collection != "never":
            self._has_collection = found.add_collection(always=collection == "always")
        self.covers_roots = found.covers_roots
        sources = found.in_order()
        if sources and (collection == "always" or any(it.has_link_rules for it in found.projects)):
            self._open_references(found.projects)
        if not content and collection == "for rules":
            sources = self._with_wanted_link_spaces(sources)
        piped = {
            it.path: self._chunks_of(it, content) for it in sources if content and it.is_checked
        }
        for source in sources:
            if copies and source.is_checked:
                chunks = piped.get(source.path) or chunks_in(source, self.resolver)
                piped[source.path] = copies.record(source.path, chunks)
        self._sources = sources
        self.storage, errors, self._plugin_failures = scan_sources(
            sources,
            self.resolver,
            jobs=jobs,
            progress=progress,
            piped=piped,
            may_use_disk=may_use_disk,
        )
        self.errors += found.errors
        self.unread += found.unread
        for source in sources:
            if source.path in errors:
                (self.errors if source.is_checked else self.unread).append(errors[source.path])
            elif source.path in self.files:
                self._note_scanned(source)
        if self.references:
            from picalint.run.references import consult

            self.unread += consult(self.references, self.files, self.summaries_of, self.checked)

    def scan_again(self, chunks: Mapping[str, Iterator[Chunk]], jobs: int | None) -> None:
        """Scan the same files once more, with these chunks in the place of the checked ones."""
        sources = [source for source in self._sources if source.path in self.files]
        self.storage = Storage({})  # The old scans must not take memory beside the new ones.
        self.storage, errors, failures = scan_sources(
            sources, self.resolver, jobs=jobs, piped=chunks, may_use_disk=True
        )
        self._plugin_failures |= failures
        for path, error in errors.items():
            if path in self.checked:
                raise error

    def _with_wanted_link_spaces(self, sources: list[Source]) -> list[Source]:
        """A neighbour is of no use if its catalogue shares no IDNs with that of a checked file."""
        checked = [source for source in sources if source.is_checked]
        # Looking ahead pays only for the few files of a commit, and a pipe can be read only once.
        if len(checked) > len(sources) / 2 or not all(os.path.isfile(it.path) for it in checked):
            return sources
        spaces = set()
        for source in checked:
            with suppress(PicalintError), open_reader(source.path, self._encoding) as reader:
                spaces.add(
                    self.resolver.settings_for(source.absolute, reader.head).profile.link_space
                )
        wanted = frozenset(spaces)
        return [it if it.is_checked else it._replace(link_spaces=wanted) for it in sources]

    def _chunks_of(self, source: Source, content: FileContent) -> Iterator[Chunk]:
        """Yield the chunks of standard input. Its text is kept if it can take fixes."""
        if content.chunks:
            yield from content.chunks
            return
        self._keep(source.path, content)
        reader = Reader(content.text)
        with failures_named(source.path):
            profile = self.resolver.settings_for(source.absolute, reader.head).profile
            yield from chunks_of(reader, profile)

    def _note_scanned(self, source: Source) -> None:
        path, scan = source.path, self.files[source.path].scan
        if scan.encoding.is_unsure:
            self.unsure[path] = scan.encoding
        if source.is_checked:
            self.checked.add(path)
            self.errors += scan.errors(path)
        elif scan.damage:
            self.unread.append(with_count(scan.errors(path)[0], scan.damage_count))

    @property
    def _encoding(self) -> str | None:
        return self.resolver.options.encoding

    def _open_references(self, projects: set[Project]) -> None:
        ordered = sorted(projects, key=lambda project: project.root or "")
        if (paths := [it for project in ordered for it in project.references]) or self.online:
            # Most runs need no SQLite.
            from picalint.run.references import configured_profile, open_references

            self.references = open_references(
                paths,
                self.online,
                profile=configured_profile(ordered),
                encoding=self._encoding,
                left_out=self.unread.append,
            )

    def project_of(self, path: str) -> Project:
        return self.resolver.project_of(os.path.dirname(os.path.abspath(path)))

    def summaries_of(self, path: str) -> Iterable[Summary]:
        return self.storage.summaries_of(path)

    def load_baselines(self, given: str | None = None) -> None:
        """A link finding belongs to the baseline of the file in which a full run reports it."""
        self._baseline_paths = {it: given or self.project_of(it).baseline for it in self.files}
        for path in sorted({self._baseline_paths[it] or "" for it in self.checked} - {""}):
            self.baselines[path] = _read_baseline(path)

    def review(self) -> list[Finding]:
        """Return the findings in the checked files that no baseline accepts."""
        findings = list(self._reviewed())
        if self.unsure:
            from picalint.fixes.unsure_encoding import without_guessed_fixes

            findings = without_guessed_fixes(
                findings, self.unsure, self._lines, lambda it: self.files[it].settings.lang
            )
        new = self._unaccepted(findings) if any(self._baseline_paths.values()) else findings
        self.hidden = len(findings) - len(new)
        return new

    def findings(self) -> Iterable[Finding]:
        """Return what `review` does, but leave those of a large run on disk."""
        # A baseline is matched with all findings at once, and a guessed text is read whole.
        if self.unsure or any(self._baseline_paths.values()):
            return self.review()
        return self.storage.kept(self._reviewed())

    def _reviewed(self) -> Iterator[Finding]:
        sees_all = self.coverage().knows_all
        review = Review(
            self.storage, self.checked, sees_all_links=sees_all, references=self.references
        )
        return review.findings()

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

    def plugin_failures(self) -> list[PicalintError]:
        return list((take_failures() | self._plugin_failures).values())

    def fix(self, unsafe: bool) -> tuple["Fixer", list[Finding]]:
        """Fix the files in memory.

        Return the fixer with the new texts, and the remaining findings.
        """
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
        return encode_like(path, self.originals[path], text, self._encoding)

    def write(self, fixer: "Fixer") -> bool:
        """Return whether every file was written. One that wasn't counts as not fixed."""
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
                self._keep(path, read_content(path, self._encoding))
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
