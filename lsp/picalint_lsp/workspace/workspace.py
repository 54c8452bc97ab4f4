"""Open documents and files on disk together, and what the engine finds in them."""

import os
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from picalint.collection.summary import Summary
from picalint.engine.findings import Finding
from picalint.engine.review import Review
from picalint.engine.scans import Scan, ScannedFile
from picalint.engine.settings import Settings
from picalint.errors import PicalintError, about
from picalint.project.baseline import Baseline, read_baseline
from picalint.project.discovery import Finder
from picalint.project.patterns import below
from picalint.project.resolver import Project, Resolver
from picalint.rules.targets import LNK009
from picalint_lsp.protocol.uris import key_of
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.saved import SavedFiles
from picalint_lsp.workspace.searching import with_words

_MOST_MATCHES = 200
# The ZDB lives in one system with the GND, and links to it by the same numbers.
_AUTHORITIES = {"zdb": "gnd", "gnd": "gnd"}


class Workspace:
    def __init__(self, resolver: Resolver, complain: Callable[[PicalintError], None]) -> None:
        self.resolver = resolver
        self.complain = complain
        self.folders: list[str] = []
        self.documents: dict[str, Document] = {}
        self.saved: dict[str, SavedFiles] = {}
        self._last_sound: dict[str, Project] = {}
        self._baselines: dict[str, Baseline | None] = {}
        self._finder = Finder(resolver)
        self._roots: dict[str, str] = {}

    def document(self, uri: str) -> Document | None:
        return self.documents.get(key_of(uri))

    def open_at(self, name: str) -> Document | None:
        """By what findings and summaries call it."""
        return self.documents.get(name) or self.documents.get(os.path.normcase(name))

    def read_configuration_anew(self, resolver: Resolver | None = None) -> None:
        self.resolver = resolver or self.resolver.renewed()
        self._finder = Finder(self.resolver)
        self._baselines = {}

    def project(self, folder: str | None) -> Project:
        """While a configuration is broken, the last sound one stays in force."""
        if folder is None:
            return self.resolver.without_root
        try:
            self._last_sound[folder] = self.resolver.project_of(folder)
        except PicalintError as error:
            self.complain(error)
        return self._last_sound.get(folder, self.resolver.without_root)

    def folder_of(self, document: Document) -> str | None:
        """An untitled buffer counts as lying in the first workspace folder."""
        return os.path.dirname(document.path) if document.path else next(iter(self.folders), None)

    def settings(self, document: Document) -> Settings:
        project = self.project(self.folder_of(document))
        return project.settings_for(document.path) if document.path else project.settings

    def root_of(self, folder: str | None) -> str | None:
        """The root of the collection, else the workspace folder."""
        if root := self.project(folder).root:
            with suppress(PicalintError):  # While a configuration is broken, the last one holds.
                self._roots[root] = self._finder.collection_root(root) or root
            return self._roots.get(root, root)
        around = (it for it in self.folders if folder and (it == folder or below(folder, it)))
        return next(around, None)

    def roots(self) -> list[str]:
        folders = [*map(self.folder_of, self.documents.values()), *self.folders]
        return list(dict.fromkeys(filter(None, map(self.root_of, folders))))

    def scanned(self, document: Document) -> ScannedFile:
        settings = self.settings(document)
        try:
            return document.scan.update(document.lines, document.line_end, settings)
        except PicalintError as error:
            self.complain(about(document.name, error.text))
            return ScannedFile(settings, Scan())

    def files(self, root: str | None, document: Document | None = None) -> dict[str, ScannedFile]:
        """The collection under a root, with open documents in the place of their files."""
        saved = self.saved.get(root or "")
        files = dict(saved.files) if saved else {}
        count = len(files)
        for other in self.documents.values():
            saved_as = saved.name_of(other.name, other.real_path) if saved else None
            if other is document or saved_as or self._is_new_in(other, root):
                if saved_as and saved_as != other.name:
                    count -= files.pop(saved_as, None) is not None
                files[other.name] = self.scanned(other)
        return files if len(files) == count else dict(sorted(files.items()))

    def linkable(self, document: Document) -> list[Summary]:
        """The records of the document's catalogue and of its authority file."""
        files = self.files(self.root_of(self.folder_of(document)), document)
        own = self.settings(document).profile.name
        wanted = (own, _AUTHORITIES.get(own))
        scans = (file.scan for file in files.values() if file.settings.profile.name in wanted)
        return [it for scan in scans for it in scan.summaries]

    def targets(self, document: Document, idns: set[str]) -> dict[str, Summary]:
        records = reversed(self.linkable(document)) if idns else ()
        return {it.idn: it for it in records if it.idn and it.idn in idns}

    def target(self, document: Document, idn: str) -> Summary | None:
        return self.targets(document, {idn}).get(idn)

    def search(
        self, document: Document, typed: str, hint: str, of_authorities: bool
    ) -> list[Summary]:
        """Those with the words of the hint come first, and each IDN once."""
        records = [
            it
            for it in self.linkable(document)
            if not it.is_foreign and it.profile.is_authority == of_authorities
        ]
        queries = dict.fromkeys([f"{typed} {hint}".strip(), typed])
        found: dict[str | None, Summary] = {}
        for query in queries:
            for record in islice(with_words(query, records), _MOST_MATCHES):
                found.setdefault(record.idn, record)
        return list(found.values())

    def lines_of(self, name: str) -> list[str]:
        document = self.open_at(name)
        return document.lines if document else []

    def profile_source(self, document: Document) -> str:
        return "configured"

    def files_to_review(self, document: Document) -> dict[str, ScannedFile]:
        """An untitled buffer may be a copy of any file, so it is checked by itself."""
        return self.files(self._link_root(document), document)

    def findings(
        self, document: Document, files: dict[str, ScannedFile], with_fixes: bool = True
    ) -> list[Finding]:
        """What `picalint check` gives for this document's file."""
        root = self._link_root(document)
        saved = self.saved.get(root or "")
        sees_all = saved is not None and saved.is_whole
        review = Review(
            files,
            {document.name},
            sees_all_links=sees_all,
            with_fixes=with_fixes,
        )
        findings = review.findings()
        if root and not saved:
            findings = [finding for finding in findings if finding.code != LNK009.code]
        if baseline := self._baseline(self.project(self.folder_of(document))):
            findings = baseline.unaccepted(findings)
        return findings

    def _link_root(self, document: Document) -> str | None:
        return self.root_of(self.folder_of(document)) if document.path else None

    def _is_new_in(self, document: Document, root: str | None) -> bool:
        """A record file of this root that has not been saved yet."""
        if not root or not document.path or not below(document.path, root):
            return False
        project = self.project(self.folder_of(document))
        is_wanted = project.includes(
            document.path, "\n".join(document.lines[:200])
        ) and not project.excludes(document.path)
        return is_wanted and (root not in self.saved or not os.path.exists(document.path))

    def _baseline(self, project: Project) -> Baseline | None:
        if project.baseline and project.baseline not in self._baselines:
            self._baselines[project.baseline] = None
            try:
                self._baselines[project.baseline] = read_baseline(project.baseline)
            except PicalintError as error:
                self.complain(error)
        return self._baselines.get(project.baseline or "")
