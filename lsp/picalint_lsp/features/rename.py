"""Renaming an IDN replaces it in its record and in every link of the collection."""

from typing import NamedTuple

from lsprotocol import types

from picalint.collection.places import Place
from picalint.errors import PicalintError
from picalint.messages import Text
from picalint.records.identifiers import is_idn
from picalint.refactoring.renaming import idn_at, idns_in_line, renaming
from picalint_lsp.features.collection_edits import (
    CollectionEdits,
    collection_edits,
    listed,
    records_of,
    short_name,
)
from picalint_lsp.features.request import Request

_NO_IDN_HERE = Text(
    "Only an IDN can be renamed: put the cursor on that of a record or a link",
    "Nur eine IDN lässt sich umbenennen: Setzen Sie den Cursor auf die eines Datensatzes oder einer"
    " Verknüpfung",
)
_STILL_READING = Text(
    "picalint is still reading the folder, and would miss links: try again in a moment",
    "picalint liest den Ordner noch und würde Verknüpfungen übersehen: Versuchen Sie es gleich"
    " noch einmal",
)
_MISREAD = Text(
    "The file is open in the wrong encoding: reopen it in its own first",
    "Die Datei ist in der falschen Kodierung geöffnet: Öffnen Sie sie zuerst in ihrer eigenen",
)
_LEFT = Text(
    "These files can't be changed, and still have {idn}: {files}.",
    "Diese Dateien lassen sich nicht ändern und enthalten weiter {idn}: {files}.",
)
_UNREAD = Text(
    "These files can't be read, and may still have {idn}: {files}.",
    "Diese Dateien lassen sich nicht lesen und enthalten vielleicht weiter {idn}: {files}.",
)


class Renamed(NamedTuple):
    edits: CollectionEdits
    warnings: list[Text]


def prepare_rename(request: Request, position: types.Position) -> types.Range:
    """Return the range of the IDN under the cursor, or raise `PicalintError` if there is none."""
    place = _idn_under_cursor(request, position)
    return request.document.range(position.line, *place.field.raw_span(place.span))


def rename(request: Request, position: types.Position, typed: str) -> Renamed:
    """Return the edits for the whole collection. A refusal raises `PicalintError`."""
    workspace, document = request.workspace, request.document
    old, new = idn_at(_idn_under_cursor(request, position)), typed.strip().upper()
    root = workspace.root_of(document) if document.path else None
    if root and root not in workspace.saved:
        raise PicalintError(_STILL_READING)
    files = workspace.files_to_review(document)
    known = request.targets().with_idns({new}).get(new) if is_idn(new) else None
    in_reference = known if known and known.reference else None
    edits = renaming(old, typed, records_of(files, request), in_reference)
    renamed = Renamed(collection_edits(request, files, edits), [])
    if renamed.edits.left:
        renamed.warnings.append(_LEFT.format(idn=old, files=listed(renamed.edits.left)))
    if root and edits:
        saved = workspace.saved[root]
        unread = [path for path in saved.stamps if path not in saved.files and path not in files]
        unread += [path for path, file in files.items() if file.scan.damage_count]
        if unread:
            names = [short_name(request, path) for path in unread]
            renamed.warnings.append(_UNREAD.format(idn=old, files=listed(names)))
    return renamed


def _idn_under_cursor(request: Request, position: types.Position) -> Place:
    if request.document.encoding.better:
        raise PicalintError(_MISREAD)
    record, offset = request.record_at(position.line), request.document.offset(position)
    if record:
        for place in idns_in_line(record, position.line + 1 - record.line):
            start, end = place.field.raw_span(place.span)
            if start <= offset <= end:
                return place
    raise PicalintError(_NO_IDN_HERE)
