"""The server receives documents and settings here, and sends diagnostics and messages."""

import asyncio
from collections.abc import Coroutine
from contextlib import suppress
from functools import partial
from operator import is_not
from typing import Any, cast

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.protocol import lsp_method

from picalint import __version__
from picalint.errors import PicalintError
from picalint.project.plugins import load_rules
from picalint.project.resolver import Options, Resolver
from picalint_lsp.features.diagnostics import for_editor
from picalint_lsp.protocol.client import Client, read_client, read_settings
from picalint_lsp.protocol.json_rpc import StrictProtocol, tolerant_converter
from picalint_lsp.protocol.positions import Columns
from picalint_lsp.protocol.uris import key_of, path_of
from picalint_lsp.server.file_watcher import FileWatcher
from picalint_lsp.server.publisher import Publisher
from picalint_lsp.server.reference_loader import ReferenceLoader
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.projects import Projects
from picalint_lsp.workspace.reviewer import Reviewer
from picalint_lsp.workspace.workspace import Workspace


class _Protocol(StrictProtocol):
    """This takes the documents away from pygls, whose own copies are not safe to edit."""

    @lsp_method(types.TEXT_DOCUMENT_DID_OPEN)
    def lsp_text_document__did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        cast(Server, self._server).did_open(params.text_document)

    @lsp_method(types.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        cast(Server, self._server).did_change(params)

    @lsp_method(types.TEXT_DOCUMENT_DID_CLOSE)
    def lsp_text_document__did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        cast(Server, self._server).did_close(params.text_document.uri)


class Server(LanguageServer):
    client: Client
    columns: Columns
    watcher: FileWatcher

    def __init__(self) -> None:
        super().__init__(
            "picalint", __version__, protocol_cls=_Protocol, converter_factory=tolerant_converter
        )
        self.projects = Projects(Resolver(Options(), load_rules().rules), self.complain)
        self.records = Workspace(self.projects)
        self.reviewer = Reviewer(self.records)
        self.reference_loader = ReferenceLoader(self.records, self._after_answers, self._warn)
        self.publisher = Publisher(self.records, self.reviewer, self._send)
        self.was_shut_down = False
        self._shown: set[str] = set()
        self._still_broken: set[str] = set()
        self._warned: set[str] = set()
        self._sources: list[object] = []
        self._tasks: set[asyncio.Task[None]] = set()

    def initialize(self, params: types.InitializeParams) -> None:
        self.client = read_client(params)
        encoding = self.workspace.position_encoding or "utf-16"
        self.columns = Columns(getattr(encoding, "value", encoding))
        progress = self.work_done_progress if self.client.shows_progress else None
        self.watcher = FileWatcher(
            self.records, self.reference_loader, progress, self._after_reading
        )
        if self.client.shows_status:
            self.publisher.report = partial(self.protocol.notify, "picalint/document")
        self.read_folders()
        self.configure(params.initialization_options)

    def initialized(self) -> None:
        for error in load_rules().errors:
            self.complain(error)
        if self.client.watches_files:
            watchers = types.DidChangeWatchedFilesRegistrationOptions(
                [types.FileSystemWatcher("**/*")]
            )
            method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
            registration = types.Registration("picalint-files", method, watchers)
            self.client_register_capability(types.RegistrationParams([registration]))
        else:
            self._start(self.watcher.poll())
        self.watcher.refresh()

    def read_folders(self) -> None:
        uris = [*self.workspace.folders] or [self.workspace.root_uri or ""]
        self.projects.folders = [path for uri in uris if (path := path_of(uri))]

    def configure(self, settings: object) -> None:
        rules, folder = load_rules().rules, next(iter(self.projects.folders), None)
        try:
            with_house_rules = self.projects.in_folder(folder).rules
            given = read_settings(settings, self.client, with_house_rules, folder)
        except PicalintError as error:
            given = read_settings({}, self.client, rules, folder)
            self.complain(error)
        if given.options != self.projects.resolver.options:
            self.projects.read_anew(Resolver(given.options, rules))
        self.projects.chosen_profiles = given.chosen_profiles
        self.reference_loader.set_online(given.is_online, given.sru_url)

    def did_open(self, item: types.TextDocumentItem) -> None:
        if known := self.records.document(item.uri):
            self.publisher.held.add(known)
            self.reviewer.forget(known)
        document = Document(item.uri, item.version, item.text, self.columns)
        document.look_at_encoding()
        self.records.documents[document.key] = document
        # No client reports every change on disk, so opening a file is a time to look.
        self.watcher.refresh()
        self.publisher.held.add(document)
        self._start(self._release(document))

    def did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        if document := self.records.document(params.text_document.uri):
            for change in params.content_changes:
                document.apply(change)
            document.version = params.text_document.version
            # Reopening in another encoding comes as a change of the text.
            texts = (change.text for change in params.content_changes)
            if document.encoding.better or any(it[1:] and not it.isascii() for it in texts):
                document.look_at_encoding()
            self.publisher.schedule_edited(document)
            self.reference_loader.ask_soon()

    def did_report_encoding(self, uri: str, name: str) -> None:
        if document := self.records.document(uri):
            document.encoding.report(name)
            self.publisher.schedule(document)

    def did_close(self, uri: str) -> None:
        if document := self.records.documents.pop(key_of(uri), None):
            self.reviewer.forget(document)
            self.publisher.withdraw(document)
            self.watcher.refresh()

    def complain(self, error: PicalintError) -> None:
        """Show an error once, and again only if it was gone in between."""
        message = self._worded(error)
        self._still_broken.add(message)
        if message not in self._shown:
            self._shown.add(message)
            self.window_show_message(types.ShowMessageParams(types.MessageType.Error, message))

    def _warn(self, error: PicalintError) -> None:
        """Show a warning only once, since a catalogue that doesn't answer is tried repeatedly."""
        message = self._worded(error)
        if message not in self._warned:
            self._warned.add(message)
            self.window_show_message(types.ShowMessageParams(types.MessageType.Warning, message))

    def _worded(self, error: PicalintError) -> str:
        lang = self.projects.lang
        return f"picalint: {for_editor(error.text.get(lang), lang)}"

    def _after_reading(self) -> None:
        self._shown, self._still_broken = self._shown & self._still_broken, set()
        for note in self.projects.resolver.take_notes():
            self._warn(PicalintError(note))
        for document in self.records.documents.values():
            if document.encoding.has_changed_on_disk:
                document.look_at_encoding()
        self.publisher.schedule()
        self.reference_loader.ask_soon()
        sources = [*self.records.saved.values(), *self.records.references.values()]
        if any(map(is_not, sources, [*self._sources, None])):
            self._show_news()
        self._sources = sources

    def _after_answers(self) -> None:
        self.reviewer.forget_links()
        self._show_news()

    def _show_news(self) -> None:
        """Renew the diagnostics and hints, because other records are known than before."""
        self.publisher.schedule()
        if self.client.refreshes_hints and self.records.documents:
            self.workspace_inlay_hint_refresh(None)

    async def _release(self, document: Document) -> None:
        await self.watcher.wait_briefly()
        if document in self.publisher.held and self.records.document(document.uri) is document:
            self.publisher.held.discard(document)
            self.publisher.schedule(document)

    def _start(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    def _send(self, params: types.PublishDiagnosticsParams) -> None:
        with suppress(BrokenPipeError):  # The editor has gone, and the server ends with it.
            self.text_document_publish_diagnostics(params)
