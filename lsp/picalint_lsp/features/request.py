"""What a request is about: its document, and the thing under the cursor."""

from dataclasses import dataclass

from lsprotocol import types

from picalint.collection.summary import Summary
from picalint.profiles.model import Profile
from picalint.records.field import Field, Format, Subfield
from picalint.records.spans import Span
from picalint_lsp.protocol.client import Client
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.targets import Targets
from picalint_lsp.workspace.workspace import Workspace


@dataclass(frozen=True, slots=True)
class Cursor:
    line: int
    field: Field
    offset: int
    """In the line as typed."""
    profile: Profile
    """The record's, which may be another than its file's."""

    def is_on(self, span: Span) -> bool:
        start, end = self.field.raw_span(span)
        return start <= self.offset < end or start < self.offset == end == len(self.field.raw)

    @property
    def subfield(self) -> Subfield | None:
        return next((it for it in self.field.subfields if self.is_on(it.span)), None)

    @property
    def link(self) -> Subfield | None:
        subfield = self.subfield
        return subfield if subfield and subfield.role == "link" and subfield.value else None


@dataclass(frozen=True, slots=True)
class Request:
    """Lines count from 0."""

    workspace: Workspace
    document: Document
    client: Client
    profile: Profile
    lang: str

    def cursor(self, position: types.Position) -> Cursor:
        line = position.line
        return Cursor(
            line, self.field_at(line), self.document.offset(position), self.profile_at(line)
        )

    def targets(self) -> Targets:
        return Targets(self.workspace, self.document)

    def field_at(self, line: int) -> Field:
        return self.form_at(line).read_field(self.document.line(line), self.profile_at(line))

    def form_at(self, line: int) -> Format:
        """WinIBW appends each download to the same file, in whichever form is on the screen."""
        block = self.document.scan.block_at(line + 1)
        is_within = block and line <= block.last_line
        return block.format if block and is_within else self.document.scan.format

    def profile_at(self, line: int) -> Profile:
        block = self.document.scan.block_at(line + 1)
        return block.profile if block and line < block.last_line else self.profile

    def record_at(self, line: int) -> Summary | None:
        block = self.document.scan.block_at(line + 1)
        return next(iter(block.scan.summaries), None) if block and line < block.last_line else None
