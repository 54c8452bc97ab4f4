"""The workspace joins open documents and saved files, and gives a document's findings."""

import os
from bisect import bisect_right
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from picalint.collection.references import References
from picalint.engine.findings import Finding, position
from picalint.engine.link_cache import CachedLinkChecker, LinkCache
from picalint.engine.link_checks import LinkChecker
from picalint.engine.review import Review
from picalint.engine.scans import Scan, ScannedFile
from picalint.engine.storage import Storage
from picalint.errors import PicalintError, about
from picalint.project.patterns import below
from picalint.rules.links.targets import LNK009
from picalint.rules.syntax.unsavable import can_hold, unsavable_characters
from picalint_lsp.protocol.uris import key_of
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.projects import Projects
from picalint_lsp.workspace.saved_files import SavedFiles


class _CacheKey(NamedTuple):
    """The documents with one key see the same records, and so share a cache of link problems."""

    root: str | None
    link_space: str
    references: tuple[str, ...]
    outsider: Document | None
    """This document, such as an excluded file, sees the collection but is not seen by it."""

    def sees_files_of(self, other: "_CacheKey") -> bool:
        is_same_collection = (self.root, self.link_space) == (other.root, other.link_space)
        return is_same_collection and not other.outsider


class Workspace:
    def __init__(self, projects: Projects) -> None:
        self.projects = projects
        self.documents: dict[str, Document] = {}
        self.saved: dict[str, SavedFiles] = {}
        """This maps each root folder to the record files under it."""
        self.references: dict[tuple[str, ...], References] = {}
        """This maps the paths that a project names to its references, once they are open."""
        self._link_caches: dict[_CacheKey, LinkCache] = {}
        self._cache_keys: dict[Document, _CacheKey] = {}
        self._changed_collection: set[Document] = set()
        """These documents have left one collection for another, as with a new catalogue."""

    def document(self, uri: str) -> Document | None:
        return self.documents.get(key_of(uri))

    def open_at(self, name: str) -> Document | None:
        """Return the open document that findings and summaries call by this name."""
        return self.documents.get(name) or self.documents.get(os.path.normcase(name))

    def lines_of(self, name: str) -> list[str]:
        document = self.open_at(name)
        return document.lines if document else []

    def root_of(self, document: Document) -> str | None:
        return self.projects.root_of(self.projects.folder_of(document))

    def roots(self) -> list[str]:
        of_folders = map(self.projects.root_of, self.projects.folders)
        roots = [*map(self.root_of, self.documents.values()), *of_folders]
        return list(dict.fromkeys(filter(None, roots)))

    def references_of(self, document: Document) -> References | None:
        return self.references.get(self.projects.of(document).references)

    def scanned(self, document: Document) -> ScannedFile:
        settings = self.projects.settings(document)
        try:
            return document.scan.update(document.lines, document.line_end, settings)
        except PicalintError as error:
            self.projects.complain(about(document.name, error.text))
            return ScannedFile(settings, Scan())

    def files(self, root: str | None, document: Document | None = None) -> dict[str, ScannedFile]:
        """Return the files under a root, with open documents in the place of their saved text."""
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

    def files_to_review(self, document: Document) -> dict[str, ScannedFile]:
        """Return the document's collection. A new tab may copy any file, so it stands alone."""
        return self.files(self._link_root(document), document)

    def findings(self, document: Document) -> list[Finding]:
        """Return what `picalint check` finds in the document, and what saving would lose."""
        key = self._cache_key(document)
        if self._cache_keys.get(document, key) != key:
            self._changed_collection.add(document)
        self._cache_keys[document] = key
        link_checker = partial(CachedLinkChecker, self._link_caches.setdefault(key, LinkCache()))
        return self.findings_in(
            document, document.lines, self.files_to_review(document), link_checker
        )

    def affected_by(self, document: Document) -> list[Document]:
        """Return the other documents whose findings an edit of this one may have changed."""
        if document in self._changed_collection:
            self._changed_collection.remove(document)
            return [other for other in self.documents.values() if other is not document]
        key = self._cache_keys[document]
        cache = self._link_caches[key]
        touched, cache.touched = cache.touched, set()
        return [
            other
            for other, other_key in self._cache_keys.items()
            if other is not document
            if other.name in touched or (other_key != key and other_key.sees_files_of(key))
        ]

    def close(self, document: Document) -> None:
        del self.documents[document.key]
        self._cache_keys.pop(document, None)
        self._changed_collection.discard(document)
        for key in self._link_caches.keys() - self._cache_keys.values():
            # A folder's cache stays for the next document that is opened in it.
            if key.outsider or key.root not in self.saved or key.references not in self.references:
                del self._link_caches[key]

    def forget_links(self) -> None:
        """Have all links judged anew, because the online catalogue knows more than before."""
        self._link_caches = {key: LinkCache() for key in self._link_caches}

    def _cache_key(self, document: Document) -> _CacheKey:
        root = self._link_root(document)
        return _CacheKey(
            root=root,
            link_space=self.projects.settings(document).profile.link_space,
            references=self.projects.of(document).references,
            outsider=None if self._belongs_to(root, document) else document,
        )

    def findings_in(
        self,
        document: Document,
        lines: list[str],
        files: dict[str, ScannedFile],
        link_checker: Callable[..., LinkChecker] = LinkChecker,
    ) -> list[Finding]:
        """Return the findings that the document has with these lines, whose scan is in `files`."""
        findings = self._checked(document, files, link_checker)
        findings = [self._without_unsavable_fix(finding) for finding in findings]
        settings, codec = files[document.name].settings, document.encoding.codec
        lost = list(unsavable_characters(document.name, lines, codec, settings))
        return sorted(findings + lost, key=position) if lost else findings

    def _without_unsavable_fix(self, finding: Finding) -> Finding:
        """Withhold a fix that would write a character which its file's encoding lacks."""
        for edit in finding.fix.edits if finding.fix else ():
            target = self.open_at(edit.path)
            if target and not can_hold(target.encoding.codec, edit.text):
                return finding._replace(fix=None, correction=None)
        return finding

    def _checked(
        self,
        document: Document,
        files: dict[str, ScannedFile],
        link_checker: Callable[..., LinkChecker],
    ) -> list[Finding]:
        root, project = self._link_root(document), self.projects.of(document)
        if document.path and project.is_reference(document.path):
            return []
        saved, references = self.saved.get(root or ""), self.references_of(document)
        lacks_reference = bool(project.references) and not references
        sees_all = saved is not None and saved.is_whole and not lacks_reference
        review = Review(
            Storage(files),
            {document.name},
            sees_all_links=sees_all,
            references=references,
            link_checker=link_checker,
        )
        findings = list(review.findings())
        if (root and not saved) or lacks_reference:
            findings = [finding for finding in findings if finding.code != LNK009.code]
        baseline = self.projects.baseline(document)
        return baseline.unaccepted(findings) if baseline else findings

    def place_of(self, path: str, line: int, column: int, end: int) -> tuple[int, int, int] | None:
        """Return where a part of a transcript stands in its file, or None for any other file."""
        opened = self.open_at(path)
        saved = (it.files[path] for it in self.saved.values() if path in it.files)
        file = self.scanned(opened) if opened else next(saved, None)
        summaries = file.scan.summaries if file else []
        after = bisect_right(summaries, line, key=lambda summary: summary.line)
        return summaries[after - 1].position_in_file(line, column, end) if after else None

    def _link_root(self, document: Document) -> str | None:
        return self.root_of(document) if document.path else None

    def _belongs_to(self, root: str | None, document: Document) -> bool:
        saved = self.saved.get(root or "")
        is_saved = saved and saved.name_of(document.name, document.real_path)
        return bool(is_saved) or self._is_new_in(document, root)

    def _is_new_in(self, document: Document, root: str | None) -> bool:
        """Return whether the document is a record file of this root that was never saved."""
        path, project = document.path, self.projects.of(document)
        if not root or not path or not below(path, root):
            return False
        is_wanted = project.includes(path, document.head) and not project.excludes(path)
        return is_wanted and (root not in self.saved or not os.path.exists(path))
