"""Records by their titles: outline, search and folding."""

import unicodedata
from collections.abc import Iterable, Iterator
from itertools import islice

from lsprotocol import types

from picalint.messages import Text, printable
from picalint.reading.summary import Summary
from picalint.rules.spots import at_idn
from picalint_lsp.features.navigation import location_of
from picalint_lsp.features.request import Request
from picalint_lsp.protocol.positions import Columns
from picalint_lsp.workspace.workspace import Workspace

_MOST_MATCHES = 200
_KIND = types.SymbolKind.Struct
_NO_TITLE = Text("(no title)", "(ohne Titel)")


def name_of(record: Summary, lang: str) -> str:
    return printable(record.title).strip() or record.idn or _NO_TITLE.get(lang)


def find_records(query: str, records: Iterable[Summary]) -> Iterator[Summary]:
    """The first of those whose title or IDN holds every word, in any case and normal form."""
    words = _folded(query).split()

    def matches(record: Summary) -> bool:
        text = _folded(f"{record.details.title_line[5:]} {record.idn or ''}")
        return all(word in text for word in words)

    return islice(filter(matches, records), _MOST_MATCHES)


def _folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()


def document_symbols(
    request: Request, params: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    document = request.document
    symbols = []
    for record in request.workspace.scanned(document).scan.summaries:
        last = record.last_line - 1
        whole = types.Range(
            document.position(record.line - 1, 0), document.position(last, len(document.line(last)))
        )
        tags = record.tags
        title = record.line - 1 + (tags.index("4000") if "4000" in tags else 0)
        symbols.append(
            types.DocumentSymbol(
                name_of(record, request.lang),
                _KIND,
                whole,
                selection_range=document.range(title, 0, len(document.line(title))),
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
        for record in find_records(query, records)
    ]


def folding_ranges(request: Request, params: types.FoldingRangeParams) -> list[types.FoldingRange]:
    return [
        types.FoldingRange(block.line - 1, block.line - 1 + block.text.count("\n"))
        for block in request.document.scan.blocks
        if "\n" in block.text
    ]
