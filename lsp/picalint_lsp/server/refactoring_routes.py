"""This module answers the requests that rename an IDN or derive a record.

VS Code would open a closed file in the wrong encoding, so its extension has requests of its own.
Every other editor gets plain edits, and is asked for a year with a message.
"""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from picalint.errors import PicalintError
from picalint.messages import Text
from picalint_lsp.features import related_records, rename
from picalint_lsp.features.collection_edits import with_plain_edits
from picalint_lsp.features.request import Request
from picalint_lsp.server.connection import Server

_YEARS_TO_OFFER = 12
_WHICH_YEAR = Text(
    "In which year does the successor start?", "In welchem Jahr beginnt der Nachfolger?"
)
_FILL_THE_GAPS = Text(
    "The new record stands below the old one: replace each `++` in it.",
    "Der neue Datensatz steht unter dem alten: Ersetzen Sie darin jedes `++`.",
)
_NOT_EDITABLE = Text(
    "picalint changes only files with one field in each line, such as PICA3 and PICA Plain",
    "picalint ändert nur Dateien mit einem Feld je Zeile, etwa PICA3 und PICA Plain",
)


class RefactoringRoutes:
    def __init__(self, server: Server, request_for: Callable[[str], Request | None]) -> None:
        self.server = server
        self.request_for = request_for

    @asynccontextmanager
    async def request(self, uri: str) -> AsyncIterator[Request]:
        """Give the request about a document, and turn a refusal into an error with its reason."""
        await self.server.watcher.wait_briefly()
        request = self.request_for(uri)
        try:
            if not request:
                raise PicalintError(_NOT_EDITABLE)
            yield request
        except PicalintError as error:
            message = error.text.get(request.lang if request else self.server.projects.lang)
            raise JsonRpcException(message, types.LSPErrorCodes.RequestFailed.value) from None

    def show(self, kind: types.MessageType, sentences: list[Text], lang: str) -> None:
        if sentences:
            message = " ".join(["picalint:", *(it.get(lang) for it in sentences)])
            self.server.window_show_message(types.ShowMessageParams(kind, message))

    async def ask_for_year(self, years: list[int], lang: str) -> int | None:
        choices = [types.MessageActionItem(str(year)) for year in years]
        question = types.ShowMessageRequestParams(
            types.MessageType.Info, _WHICH_YEAR.get(lang), choices
        )
        answer = await self.server.window_show_message_request_async(question)
        return int(answer.title) if answer in choices and answer else None


def add_refactorings(server: Server, request_for: Callable[[str], Request | None]) -> None:
    routes = RefactoringRoutes(server, request_for)
    _add_renaming(server, routes)
    _add_deriving(server, routes)


def _add_renaming(server: Server, routes: RefactoringRoutes) -> None:
    @server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
    async def prepare(params: types.PrepareRenameParams) -> types.Range:
        async with routes.request(params.text_document.uri) as request:
            return rename.prepare_rename(request, params.position)

    @server.feature(types.TEXT_DOCUMENT_RENAME)
    async def in_any_editor(params: types.RenameParams) -> types.WorkspaceEdit:
        async with routes.request(params.text_document.uri) as request:
            renamed = rename.rename(with_plain_edits(request), params.position, params.new_name)
        routes.show(types.MessageType.Warning, renamed.warnings, request.lang)
        return renamed.edits.as_workspace_edit()

    @server.feature("picalint/rename")
    async def in_vs_code(params: Any) -> Any:
        async with routes.request(params.uri) as request:
            position = types.Position(params.line, params.character)
            renamed = rename.rename(request, position, params.newName)
        remarks = [it.get(request.lang) for it in renamed.warnings]
        return {"files": renamed.edits.as_argument(), "remarks": remarks}


def _add_deriving(server: Server, routes: RefactoringRoutes) -> None:
    @server.feature("picalint/derivations")
    async def offers(params: Any) -> Any:
        async with routes.request(params.uri) as request:
            return related_records.offers(request, params.line)

    @server.feature("picalint/derive")
    async def in_vs_code(params: Any) -> Any:
        year, last_year = getattr(params, "year", None), getattr(params, "lastYear", None)
        async with routes.request(params.uri) as request:
            new = related_records.insertion(
                request, params.line, params.name, year, last_year, as_snippet=True
            )
        remarks = [it.get(request.lang) for it in new.remarks]
        return {"files": new.edits.as_argument(), "remarks": remarks}

    @server.command(related_records.COMMAND)
    async def in_any_editor(*arguments: Any) -> None:
        match arguments:
            case [{"uri": str(uri), "line": int(line), "name": str(name)} as given] if all(
                isinstance(given.get(key), int | None) for key in ("year", "lastYear")
            ):
                await _derive(routes, uri, line, name, given.get("year"), given.get("lastYear"))
            case _:
                raise JsonRpcInvalidParams("Give uri, line and name, and any years as numbers")


async def _derive(
    routes: RefactoringRoutes,
    uri: str,
    line: int,
    name: str,
    year: int | None,
    last_year: int | None,
) -> None:
    async with routes.request(uri) as request:
        years = related_records.years_to_choose(request, line, name, _YEARS_TO_OFFER)
    if years and year is None:
        year = await routes.ask_for_year(years, request.lang)
        if year is None:
            return
    async with routes.request(uri) as request:
        new = related_records.insertion(
            with_plain_edits(request), line, name, year, last_year, as_snippet=False
        )
    edit = types.ApplyWorkspaceEditParams(new.edits.as_workspace_edit())
    if (await routes.server.workspace_apply_edit_async(edit)).applied:
        routes.show(types.MessageType.Info, [_FILL_THE_GAPS, *new.remarks], request.lang)
