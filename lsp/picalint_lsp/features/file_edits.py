"""This module turns the engine's edits into the protocol's, also for files that are not open."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

from lsprotocol import types

from picalint.engine.findings import Edit
from picalint.errors import PicalintError
from picalint.project.files import read_content
from picalint.rules.syntax.unsavable import can_hold
from picalint_lsp.features.request import Request
from picalint_lsp.protocol.uris import uri_of
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.encodings import may_be_misread, name_in_vs_code
from picalint_lsp.workspace.saved_files import stamp_of


class FileEdits(NamedTuple):
    """These are edits that the editor can make in one file without destroying a character."""

    document: Document
    edits: list[types.TextEdit]
    encoding: str | None
    """This is VS Code's name of a closed file's encoding, and None for an open document."""

    def as_workspace_edit(self) -> types.WorkspaceEdit:
        return types.WorkspaceEdit(changes={self.document.uri: self.edits})

    def as_argument(self) -> dict[str, object]:
        """Return what the extension needs to open the file, check its text, and edit it."""
        text = "\n".join(self.document.lines).encode("utf-8", "replace")
        return {
            "uri": self.document.uri,
            "encoding": self.encoding,
            "sha256": hashlib.sha256(text).hexdigest(),
            "edits": self.edits,
        }


def file_edits(request: Request, edits: Sequence[Edit]) -> FileEdits | None:
    """Translate edits that are all in one file. Return None if making them could do harm."""
    document, encoding = request.workspace.open_at(edits[0].path), None
    if document is None:
        if not (closed := _closed_file(request, edits)):
            return None
        document, encoding = closed
    elif document.encoding.better:
        return None
    text_edits = [
        types.TextEdit(
            range=types.Range(
                start=document.position(edit.line - 1, edit.column - 1),
                end=document.position(edit.end_line - 1, edit.end_column - 1),
            ),
            new_text=edit.text,
        )
        for edit in edits
    ]
    return FileEdits(document, text_edits, encoding)


def _closed_file(request: Request, edits: Sequence[Edit]) -> tuple[Document, str] | None:
    """Return the file as a document with its encoding, if an editor will get it back whole.

    For an edit, an editor opens and saves the whole file. Left to itself, it does so in UTF-8.
    """
    path = edits[0].path
    try:
        content = read_content(path, None)
        content.text.encode("utf-8")  # This fails for a byte that is no character.
    except (PicalintError, UnicodeError):
        return None
    # In a file that has changed since it was checked, the edit might miss its line.
    stamps = [saved.stamps.get(path) for saved in request.workspace.saved.values()]
    if any(stamp not in (None, stamp_of(path)) for stamp in stamps):
        return None
    encoding = content.encoding
    name = name_in_vs_code(encoding)
    if name is None or may_be_misread(encoding):
        return None
    if not all(can_hold(encoding.codec, edit.text) for edit in edits):
        return None
    is_self_evident = encoding.codec == "utf-8" or bool(encoding.mark)
    if not is_self_evident and not request.client.edit_command:
        return None
    return Document(uri_of(path), 0, content.text, request.document.columns), name
