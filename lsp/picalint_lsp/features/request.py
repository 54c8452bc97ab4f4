"""A request is about one document, and often about the thing under the cursor."""

from dataclasses import dataclass

from lsprotocol import types

from picalint.collection.summary import Summary
from picalint.profiles.model import Profile
from picalint.records.field import Field, Format, Subfield
from picalint.records.spans import Span
from picalint_lsp.protocol.client import Client
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.link_targets import Targets
from picalint_lsp.workspace.reviewer import Reviewer
from picalint_lsp.workspace.workspace import Workspace


@dataclass(frozen=True, slots=True)
class Cursor:
    line: int
    field: Field
    offset: int
    """This counts characters in the line as it is typed."""
    profile: Profile
    """This is the record's profile, which may differ from its file's."""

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
    """This holds what every feature needs to answer about a document. Lines count from 0."""

    workspace: Workspace
    reviewer: Reviewer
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
        return self.format_at(line).read_field(self.document.line(line), self.profile_at(line))

    def format_at(self, line: int) -> Format:
        """Return the format of this line's record, since WinIBW mixes formats in one file."""
        block = self.document.scan.block_at(line + 1)
        is_within = block and line <= block.last_line
        return block.record.format if block and is_within else self.document.scan.format

    def profile_at(self, line: int) -> Profile:
        block = self.document.scan.block_at(line + 1)
        return block.record.profile if block and line < block.last_line else self.profile

    def record_at(self, line: int) -> Summary | None:
        block = self.document.scan.block_at(line + 1)
        return self.document.scan.summary_of(block) if block and line < block.last_line else None
