"""The reviewer gives the findings of an open document, and knows which others an edit affects."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from picalint.engine.findings import Finding, position
from picalint.engine.link_cache import CachedLinkChecker, LinkCache
from picalint.engine.link_checks import LinkChecker
from picalint.engine.review import Review
from picalint.engine.scans import ScannedFile
from picalint.engine.storage import Storage
from picalint.rules.links.targets import LNK009
from picalint.rules.syntax.unsavable import can_hold, unsavable_characters
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.workspace import Workspace


class _View(NamedTuple):
    """The documents with one view see the same records, and so share a cache of link problems."""

    root: str | None
    link_space: str
    references: tuple[str, ...]
    outsider: Document | None
    """This document, such as an excluded file, sees the collection but is not seen by it."""


class Reviewer:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._caches: dict[_View, LinkCache] = {}
        self._views: dict[Document, _View] = {}
        self._with_new_view: set[Document] = set()
        """These documents have left one collection for another, as with a new catalogue."""

    def findings(self, document: Document) -> list[Finding]:
        """Return what `picalint check` finds in the document, and what saving would lose."""
        view = self._view_of(document)
        if self._views.get(document, view) != view:
            self._with_new_view.add(document)
        self._views[document] = view
        link_checker = partial(CachedLinkChecker, self._caches.setdefault(view, LinkCache()))
        files = self._workspace.files_to_review(document)
        return self.findings_in(document, document.lines, files, link_checker)

    def findings_in(
        self,
        document: Document,
        lines: list[str],
        files: dict[str, ScannedFile],
        link_checker: Callable[..., LinkChecker] = LinkChecker,
    ) -> list[Finding]:
        """Return the findings that the document has with these lines, whose scan is in `files`."""
        findings = self._as_in_the_command(document, files, link_checker)
        findings = [self._without_unsavable_fix(finding) for finding in findings]
        settings, codec = files[document.name].settings, document.encoding.codec
        lost = list(unsavable_characters(document.name, lines, codec, settings))
        return sorted(findings + lost, key=position) if lost else findings

    def affected_by(self, document: Document) -> list[Document]:
        """Return the others whose findings may have changed with the edit just reviewed."""
        others = {other: view for other, view in self._views.items() if other is not document}
        if document in self._with_new_view:
            self._with_new_view.remove(document)
            return list(others)
        own = self._views[document]
        cache = self._caches[own]
        touched, cache.touched = cache.touched, set()
        # Another view's cache has not seen the edit yet, and so can't tell.
        seeing = {
            view
            for view in set(others.values()) - {own}
            if view.link_space == own.link_space and self._workspace.belongs_to(view.root, document)
        }
        return [other for other, view in others.items() if other.name in touched or view in seeing]

    def forget(self, document: Document) -> None:
        """Forget a closed document. Its folder's cache stays for the next one that is opened."""
        self._views.pop(document, None)
        self._with_new_view.discard(document)
        for view in self._caches.keys() - self._views.values():
            has_folder = view.root in self._workspace.saved
            if view.outsider or not has_folder or view.references not in self._workspace.references:
                del self._caches[view]

    def forget_links(self) -> None:
        """Have all links judged anew, because the online catalogue's answers have changed."""
        self._caches = {view: LinkCache() for view in self._caches}

    def _view_of(self, document: Document) -> _View:
        workspace = self._workspace
        root = workspace.link_root(document)
        return _View(
            root=root,
            link_space=workspace.projects.settings(document).profile.link_space,
            references=workspace.projects.of(document).references,
            outsider=None if workspace.belongs_to(root, document) else document,
        )

    def _as_in_the_command(
        self,
        document: Document,
        files: dict[str, ScannedFile],
        link_checker: Callable[..., LinkChecker],
    ) -> list[Finding]:
        workspace = self._workspace
        root, project = workspace.link_root(document), workspace.projects.of(document)
        if document.path and project.is_reference(document.path):
            return []
        saved, references = workspace.saved.get(root or ""), workspace.references_of(document)
        lacks_reference = bool(project.references) and not references
        review = Review(
            Storage(files),
            {document.name},
            sees_all_links=saved is not None and saved.is_whole and not lacks_reference,
            references=references,
            link_checker=link_checker,
        )
        findings = list(review.findings())
        # A target may be in a file or a reference that is still being read.
        if (root and not saved) or lacks_reference:
            findings = [finding for finding in findings if finding.code != LNK009.code]
        baseline = workspace.projects.baseline(document)
        return baseline.unaccepted(findings) if baseline else findings

    def _without_unsavable_fix(self, finding: Finding) -> Finding:
        """Withhold a fix that would write a character which its file's encoding lacks."""
        if not finding.fix:
            return finding
        for edit in finding.fix.edits:
            target = self._workspace.open_at(edit.path)
            if target and not can_hold(target.encoding.codec, edit.text):
                return finding._replace(fix=None, correction=None)
        return finding
