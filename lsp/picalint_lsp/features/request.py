"""What a request is about: its document, and the thing under the cursor."""

import re
from typing import NamedTuple

from lsprotocol import types

from picalint.profiles.model import Profile
from picalint.reading.summary import Summary
from picalint.syntax.fields import Field, Span, Token
from picalint.syntax.identifiers import IDN
from picalint.syntax.relationships import LINK, parse_relationship
from picalint_lsp.protocol.client import Client
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.workspace import Workspace


class Request(NamedTuple):
    workspace: Workspace
    document: Document
    client: Client
    profile: Profile
    lang: str

    def cursor(self, position: types.Position) -> "Cursor":
        field = Field(self.document.line(position.line))
        return Cursor(position.line, field, self.document.offset(position))

    def record_at(self, line: int) -> Summary | None:
        """`line` counts from 0."""
        block = self.document.scan.block_at(line + 1)
        record = next(iter(block.scan.summaries), None) if block else None
        return record if record and line < record.last_line else None

    def is_title_field(self, line: int) -> bool:
        record = self.record_at(line)
        return record is not None and record.tags[line + 1 - record.line] >= "0"


class Cursor(NamedTuple):
    line: int
    field: Field
    offset: int
    """In the line as typed."""

    def is_on(self, span: Span) -> bool:
        start, end = self.field.raw_span(span)
        return start <= self.offset < end or start < self.offset == end == len(self.field.raw)


def link_under(cursor: Cursor, profile: Profile) -> Token | None:
    """The IDN of the link that the cursor is on, with the span of the whole link."""
    field = cursor.field
    if field.tag in profile.relationships:
        parts = parse_relationship(field).parts
        links = [Token(part.value.upper(), part.span) for part in parts if part.code == LINK]
    else:
        links = [Token(it[1], Span(*it.span())) for it in re.finditer(f"!({IDN})!", field.text)]
    return next((link for link in links if link.value and cursor.is_on(link.span)), None)
