"""This module lists records by their titles, for the outline, the search and folding."""

from itertools import islice

from lsprotocol import types

from picalint.collection.places import at_idn
from picalint.messages import printable
from picalint_lsp.features.descriptions import name_of
from picalint_lsp.features.navigation import location_of
from picalint_lsp.features.request import Request
from picalint_lsp.protocol.positions import Columns
from picalint_lsp.workspace.link_targets import with_words
from picalint_lsp.workspace.workspace import Workspace

_MOST_MATCHES = 200
_KIND = types.SymbolKind.Struct


def document_symbols(
    request: Request, params: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    document = request.document
    symbols = []
    for record in request.workspace.scanned(document).scan.summaries:
        first, last = record.line - 1, record.last_line - 1
        end = document.position(last, len(document.line(last)))
        symbols.append(
            types.DocumentSymbol(
                name_of(record, request.lang),
                _KIND,
                types.Range(document.position(first, 0), end),
                selection_range=document.range(first, 0, len(document.line(first))),
                detail=printable(f"{record.record_type} {record.idn or ''}".strip()),
            )
        )
    if request.client.nests_symbols:
        return symbols
    return [
        types.SymbolInformation(types.Location(document.uri, it.range), it.name, it.kind)
        for it in symbols
    ]


def workspace_symbols(
    workspace: Workspace, columns: Columns, query: str
) -> list[types.SymbolInformation]:
    files = {it.name: workspace.scanned(it) for it in workspace.documents.values()}
    for root in workspace.roots():
        files |= workspace.files(root)
    records = (record for file in files.values() for record in file.scan.summaries)
    return [
        types.SymbolInformation(
            location_of(at_idn(record), workspace, columns),
            name_of(record, files[record.path].settings.lang),
            _KIND,
            container_name=record.idn,
        )
        for record in islice(with_words(query, records), _MOST_MATCHES)
    ]


def folding_ranges(request: Request, params: types.FoldingRangeParams) -> list[types.FoldingRange]:
    blocks = (it for it in request.document.scan.blocks if "\n" in it.text)
    return [types.FoldingRange(block.line - 1, block.last_line - 1) for block in blocks]
