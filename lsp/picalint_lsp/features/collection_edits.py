"""This module prepares a change that spans several files, and names those that it must leave."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from lsprotocol import types

from picalint.collection.summary import Summary
from picalint.engine.findings import Edit, Fix
from picalint.engine.scans import ScannedFile, in_style
from picalint.messages import Text, verbatim
from picalint.rules.syntax.unsavable import can_hold
from picalint_lsp.features.file_edits import FileEdits, file_edits
from picalint_lsp.features.request import Request

_MOST_NAMED = 20
_TAKES_NO_FIXES = Text("its format takes no fixes", "das Format erlaubt keine Korrekturen")
_READ_ONLY = Text("read-only", "schreibgeschützt")
_MISREAD = Text("reopen it in its encoding", "in ihrer Kodierung neu öffnen")
_LACKS_CHARACTERS = Text("save it as UTF-8 first", "zuerst als UTF-8 speichern")
_OPEN_FIRST = Text("open it first, in its encoding", "zuerst in ihrer Kodierung öffnen")
_FILE = Text("{name} ({reason})", "{name} ({reason})")
_MORE = Text("{count} more", "{count} weitere")


class CollectionEdits(NamedTuple):
    """These are the edits that an editor can make without harm, by file."""

    files: list[FileEdits]
    left: list[Text]
    """Each of these names a file that can't be changed, and the reason."""

    def as_workspace_edit(self) -> types.WorkspaceEdit:
        return types.WorkspaceEdit(changes={it.document.uri: it.edits for it in self.files})

    def as_argument(self) -> list[dict[str, object]]:
        return [file.as_argument() for file in self.files]


def records_of(files: Mapping[str, ScannedFile], request: Request) -> list[Summary]:
    """Return the records that share their IDNs with the catalogue of the request's document."""
    return [
        record
        for file in files.values()
        if file.settings.profile.link_space == request.profile.link_space
        for record in file.scan.summaries
    ]


def collection_edits(
    request: Request, files: Mapping[str, ScannedFile], edits: Iterable[Edit]
) -> CollectionEdits:
    """Translate edits to any of these files, in the line ends and umlauts of each."""
    by_path: dict[str, list[Edit]] = {}
    for edit in edits:
        by_path.setdefault(edit.path, []).append(edit)
    result = CollectionEdits([], [])
    for path, plain in by_path.items():
        styled = in_style(Fix(title="", safe=False, edits=tuple(plain)), files[path]).edits
        obstacle = _obstacle(request, path, files[path], styled)
        if not obstacle and (translated := file_edits(request, styled)):
            result.files.append(translated)
        else:
            name = short_name(request, path)
            result.left.append(_FILE.format(name=name, reason=obstacle or _OPEN_FIRST))
    return result


def _obstacle(request: Request, path: str, file: ScannedFile, edits: Iterable[Edit]) -> Text | None:
    document = request.workspace.open_at(path)
    if not file.scan.takes_fixes:
        return _TAKES_NO_FIXES
    if not document:
        return None if os.access(path, os.W_OK) else _READ_ONLY
    if document.encoding.better:
        return _MISREAD
    if not all(can_hold(document.encoding.codec, edit.text) for edit in edits):
        return _LACKS_CHARACTERS
    return None


def short_name(request: Request, path: str) -> Text:
    """Return a file's path from the root of the collection."""
    root = request.workspace.root_of(request.document)
    return verbatim(path.removeprefix(os.path.join(root, "")) if root else path)


def listed(names: list[Text]) -> Text:
    """Join the names of files for a message, which has room for only so many."""
    shown = names[:_MOST_NAMED]
    if len(names) > len(shown):
        shown.append(_MORE.format(count=len(names) - len(shown)))
    return Text(", ".join(it.en for it in shown), ", ".join(it.de for it in shown))


def with_plain_edits(request: Request) -> Request:
    """Return the request for an answer that the editor applies by itself, without our extension."""
    return replace(request, client=request.client._replace(edit_command=None))
