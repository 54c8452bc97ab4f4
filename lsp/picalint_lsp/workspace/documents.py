"""This module keeps the text of an open document.

pygls keeps one too, but cuts it with `str.splitlines`, so that its edits land on the wrong line
after U+0085, U+2028 or a form feed.
"""

import os

from lsprotocol import types

from picalint.formats.detect import detect_format
from picalint.formats.reader import Reader
from picalint.formats.splitting import line_end_of, with_line_feeds
from picalint.profiles.detection import SAMPLE_LENGTH
from picalint_lsp.protocol.positions import Columns
from picalint_lsp.protocol.uris import key_of, path_of
from picalint_lsp.workspace.encodings import DocumentEncoding
from picalint_lsp.workspace.scanning import DocumentScan

_BYTE_ORDER_MARK = "\ufeff"
_HEAD_LINES = SAMPLE_LENGTH // 8


class Document:
    def __init__(self, uri: str, version: int, text: str, columns: Columns) -> None:
        self.uri = uri
        """The URI is kept as the client spells it."""
        self.key = key_of(uri)
        self.path = path_of(uri)
        self.real_path = os.path.realpath(self.path) if self.path else None
        self.name = self.path or uri
        """Findings and summaries call the document by this name."""
        self.version = version
        self.columns = columns
        self.scan = DocumentScan(self.name)
        self.encoding = DocumentEncoding(self.path)
        self._head: str | None = None
        self._set_text(text)

    def look_at_encoding(self) -> None:
        self.encoding.compare_with_disk("\n".join(self.lines))

    @property
    def head(self) -> str:
        """Return the start of the text, which is enough to tell its catalogue."""
        if self._head is None:
            self._head = (
                Reader("\n".join(self.lines)).head if self.is_transcribed else self._start()
            )
        return self._head[:SAMPLE_LENGTH]

    @property
    def is_transcribed(self) -> bool:
        """Tell whether the rules see the text as PICA Plain, as with XML. It gets no fixes then."""
        return detect_format(self._start()).is_transcribed

    def _start(self) -> str:
        return "\n".join(self.lines[:_HEAD_LINES])[:SAMPLE_LENGTH]

    def line(self, number: int) -> str:
        return self.lines[number] if number < len(self.lines) else ""

    def offset(self, position: types.Position) -> int:
        mark = self.mark if position.line == 0 else ""
        units = self.columns.from_client(mark + self.line(position.line), position.character)
        return max(units - len(mark), 0)

    def position(self, number: int, offset: int) -> types.Position:
        """Return the client's position. A line past the last means the end of the text."""
        if number >= len(self.lines):
            number, offset = len(self.lines) - 1, len(self.lines[-1])
        return types.Position(number, self.column(number, offset))

    def column(self, number: int, offset: int) -> int:
        if number == 0 and self.mark:
            return self.columns.to_client(self.mark + self.lines[0], offset + 1)
        return self.columns.to_client(self.lines[number], offset)

    def range(self, number: int, start: int, end: int) -> types.Range:
        return types.Range(self.position(number, start), self.position(number, end))

    def apply(self, change: types.TextDocumentContentChangeEvent) -> None:
        if isinstance(change, types.TextDocumentContentChangeWholeDocument):
            self._set_text(change.text)
            return
        (first, start), (last, end) = sorted(
            map(self._place, (change.range.start, change.range.end))
        )
        typed = with_line_feeds(change.text)
        new_lines = (self.lines[first][:start] + typed + self.lines[last][end:]).split("\n")
        self.scan.note_change()
        self.lines[first : last + 1] = new_lines
        self._head = None

    def _place(self, position: types.Position) -> tuple[int, int]:
        if position.line >= len(self.lines):
            return len(self.lines) - 1, len(self.lines[-1])
        return position.line, self.offset(position)

    def _set_text(self, text: str) -> None:
        # Most editors keep a byte order mark to themselves. Where one doesn't, it is no text.
        self.mark = _BYTE_ORDER_MARK if text.startswith(_BYTE_ORDER_MARK) else ""
        self.line_end = line_end_of(text)
        self.lines = with_line_feeds(text[len(self.mark) :]).split("\n")
        self._head = None
        self.scan.note_change()
