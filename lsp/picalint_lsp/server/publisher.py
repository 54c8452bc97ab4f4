"""This module decides when diagnostics are sent, and sends them."""

import asyncio
from collections.abc import Callable

from lsprotocol import types

from picalint.project.plugins import take_failures
from picalint_lsp.features.diagnostics import DiagnosticWriter
from picalint_lsp.features.status import status_of
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.reviewer import Reviewer
from picalint_lsp.workspace.workspace import Workspace

# Just long enough to take a backlog of edits as one.
_DEBOUNCE_SECONDS = 0.002


class Publisher:
    def __init__(
        self,
        workspace: Workspace,
        reviewer: Reviewer,
        send: Callable[[types.PublishDiagnosticsParams], object],
    ) -> None:
        self.workspace = workspace
        self.reviewer = reviewer
        self.send = send
        self.report: Callable[[object], None] | None = None
        """This sends a document's status. It is None if the editor shows no status."""
        self._statuses: dict[Document, object] = {}
        self.held: set[Document] = set()
        """The first diagnostics of these documents wait a moment for their collection."""
        self._due: dict[Document, None] = {}
        self._edited: set[Document] = set()
        self._sent: dict[Document, types.PublishDiagnosticsParams] = {}
        self._timer: asyncio.TimerHandle | None = None

    def schedule(self, first: Document | None = None) -> None:
        """Make all open documents due, as after a change on disk or in the settings."""
        documents = [*([first] if first else []), *self._due, *self.workspace.documents.values()]
        self._due = dict.fromkeys(documents)
        self._wait(_DEBOUNCE_SECONDS)

    def schedule_edited(self, document: Document) -> None:
        """Make this document due. Its review will tell which others the edit has affected."""
        self._edited.add(document)
        self._due = {document: None, **self._due}
        self._wait(_DEBOUNCE_SECONDS)

    def withdraw(self, document: Document) -> None:
        self._edited.discard(document)
        self._due.pop(document, None)
        self._sent.pop(document, None)
        self._statuses.pop(document, None)
        self.held.discard(document)
        self.send(types.PublishDiagnosticsParams(uri=document.uri, diagnostics=[]))

    def _wait(self, seconds: float) -> None:
        if not self._timer and self._due:
            self._timer = asyncio.get_running_loop().call_later(seconds, self._publish_next)

    def _publish_next(self) -> None:
        """Publish one document and then pause, so that requests are answered in between."""
        self._timer = None
        document = next(iter(self._due), None)
        if document:
            del self._due[document]
            self._wait(_DEBOUNCE_SECONDS)
            if document not in self.held:
                self._publish(document)

    def _publish(self, document: Document) -> None:
        workspace = self.workspace
        findings = self.reviewer.findings(document)
        if document in self._edited:
            self._edited.remove(document)
            self._due |= dict.fromkeys(self.reviewer.affected_by(document))
            self._wait(_DEBOUNCE_SECONDS)
        writer = DiagnosticWriter(document, workspace)
        params = types.PublishDiagnosticsParams(
            uri=document.uri, version=document.version, diagnostics=list(map(writer.one, findings))
        )
        if params != self._sent.get(document):
            self._sent[document] = params
            self.send(params)
        status = status_of(document, workspace) if self.report else None
        if self.report and status != self._statuses.get(document):
            self._statuses[document] = status
            self.report(status)
        damage = document.scan.file.scan.errors(document.name)[:1] if document.scan.file else []
        for failure in [*take_failures().values(), *damage]:
            workspace.projects.complain(failure)
