"""This module says which function answers which method of the protocol."""

import os
from collections.abc import Callable
from typing import Any

from lsprotocol import types

from picalint_lsp.completion import items
from picalint_lsp.completion.labels import label_table
from picalint_lsp.completion.templates import templates
from picalint_lsp.features import (
    actions,
    hover,
    navigation,
    related_records,
    semantic_tokens,
    symbols,
)
from picalint_lsp.features.other_format import other_format
from picalint_lsp.features.request import Request
from picalint_lsp.features.status import catalogue_name, recognised_format
from picalint_lsp.protocol.uris import path_of
from picalint_lsp.server.connection import Server
from picalint_lsp.server.refactoring_routes import add_refactorings

_DOCUMENT_REQUESTS: list[tuple[str, Callable[[Request, Any], Any], object]] = [
    (
        types.TEXT_DOCUMENT_COMPLETION,
        items.complete,
        types.CompletionOptions(trigger_characters=items.TRIGGERS),
    ),
    (
        types.TEXT_DOCUMENT_CODE_ACTION,
        actions.code_actions,
        types.CodeActionOptions(
            code_action_kinds=[types.CodeActionKind.QuickFix, related_records.KIND, actions.FIX_ALL]
        ),
    ),
    (
        types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE,
        semantic_tokens.semantic_tokens,
        semantic_tokens.LEGEND,
    ),
    (types.TEXT_DOCUMENT_HOVER, hover.hover, None),
    (types.TEXT_DOCUMENT_DEFINITION, navigation.definition, None),
    (types.TEXT_DOCUMENT_REFERENCES, navigation.references, None),
    (types.TEXT_DOCUMENT_INLAY_HINT, navigation.inlay_hints, None),
    (types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, symbols.document_symbols, None),
    (types.TEXT_DOCUMENT_FOLDING_RANGE, symbols.folding_ranges, None),
]


def create_server() -> Server:
    server = Server()
    _follow_the_editor(server)
    add_refactorings(server, lambda uri: _request(server, uri))
    for method, handler, options in _DOCUMENT_REQUESTS:
        server.feature(method, options)(_for_open_document(server, handler))

    @server.feature(types.WORKSPACE_SYMBOL)
    async def workspace_symbols(params: types.WorkspaceSymbolParams) -> Any:
        await server.watcher.wait_briefly()
        return symbols.workspace_symbols(server.records, server.columns, params.query)

    @server.feature("picalint/labels")
    def labels(params: Any) -> Any:
        request = _request(server, params.uri)
        return label_table(request, params.line) if request else []

    @server.feature("picalint/otherForm")
    def in_other_format(params: Any) -> Any:
        request = _request(server, params.uri)
        return request and other_format(request, params.line)

    @server.feature("picalint/recognise")
    def recognise(params: Any) -> Any:
        return {"form": recognised_format(server.projects, params.uri, params.text)}

    @server.feature("picalint/templates")
    def new_records(params: Any) -> Any:
        lang = server.projects.lang
        return [
            {
                "name": it.name,
                "profile": it.profile,
                "catalogue": catalogue_name(it.profile, lang),
                "description": it.description.get(lang),
                "snippet": it.snippet,
            }
            for it in templates()
        ]

    return server


def _request(server: Server, uri: str) -> Request | None:
    document = server.records.document(uri)
    if not document or document.is_transcribed:
        return None
    settings = server.records.scanned(document).settings
    return Request(
        workspace=server.records,
        reviewer=server.reviewer,
        document=document,
        client=server.client,
        profile=settings.profile,
        lang=settings.lang,
    )


def _for_open_document(server: Server, handler: Callable[[Request, Any], Any]) -> Any:
    async def answer(params: Any) -> Any:
        await server.watcher.wait_briefly()
        request = _request(server, params.text_document.uri)
        return handler(request, params) if request else None

    return answer


def _follow_the_editor(server: Server) -> None:
    @server.feature(types.INITIALIZE)
    def initialize(params: types.InitializeParams) -> None:
        server.initialize(params)

    @server.feature(types.INITIALIZED)
    def initialized(params: types.InitializedParams) -> None:
        server.initialized()

    @server.feature(types.SHUTDOWN)
    def shutdown(params: None) -> None:
        server.was_shut_down = True

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def did_save(params: types.DidSaveTextDocumentParams) -> None:
        server.watcher.refresh()

    @server.feature("picalint/encoding")
    def encoding_changed(params: Any) -> None:
        server.did_report_encoding(params.uri, params.encoding)

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def files_changed(params: types.DidChangeWatchedFilesParams) -> None:
        paths = (path_of(change.uri) or "" for change in params.changes)
        if not all(f"{os.sep}.git{os.sep}" in path for path in paths):
            server.watcher.refresh()

    @server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
    def folders_changed(params: types.DidChangeWorkspaceFoldersParams) -> None:
        server.read_folders()
        server.watcher.refresh()

    @server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
    def settings_changed(params: types.DidChangeConfigurationParams) -> None:
        if params.settings:
            server.configure(params.settings)
        server.watcher.refresh()
