"""This module defines findings and their fixes, as reports, the server and the API get them.

Lines and columns count from 1, in code points, and an end is exclusive.
"""

from typing import NamedTuple, TypeVar

from picalint.engine.record_facts import RecordFacts
from picalint.engine.rule import Severity
from picalint.formats.source_map import FilePosition
from picalint.messages import printable


class Edit(NamedTuple):
    """An edit puts `text` in the place of a stretch of a file."""

    path: str
    line: int
    column: int
    end_line: int
    end_column: int
    text: str


class Fix(NamedTuple):
    """A fix is some edits to one file. A safe one changes spelling, never what the record says."""

    title: str
    safe: bool
    edits: tuple[Edit, ...]


class Correction(NamedTuple):
    """A correction shows a fixed field to people who type it. Findings in dumps have one too."""

    title: str
    safe: bool
    field: str
    """This is the field after the fix, or the one that it adds.

    It is empty if the fix removes it.
    """
    adds_field: bool = False
    other_record: str = ""
    """This is the IDN or title of the record to change, if that is not the finding's own."""


class Location(NamedTuple):
    """This is where the other end of a link stands."""

    path: str
    line: int
    column: int
    end_column: int
    idn: str | None
    source: str
    source_columns: tuple[int, int] | None = None
    in_file: FilePosition | None = None


class LinkOrigin(NamedTuple):
    """A link finding shows at whichever end is checked. These facts are the same at both."""

    path: str
    line: int
    """`path` and `line` are the place of the finding's `subject`."""
    ruling_path: str
    """A run over all files reports it in this file, whose configuration therefore decides."""
    others: "tuple[Finding, ...]" = ()
    """The finding also stands for these further faults of the same two records."""


class Finding(NamedTuple):
    """A finding is one fault at its place in a file, worded in the user's language."""

    path: str
    line: int
    column: int
    code: str
    end_column: int
    name: str
    severity: Severity
    text: str
    """This says what is wrong. `message` adds where the other end of a link is."""
    idn: str | None
    tag: str | None
    fix: Fix | None
    source: str
    """This is the line as it was typed."""
    subject: tuple[str, str]
    """A baseline knows the finding by this record and line, at whichever end of a link it shows."""
    related: Location | None = None
    about: str = ""
    """This tells it from others with its code and subject. It may be a missing tag."""
    origin: LinkOrigin | None = None
    source_columns: tuple[int, int] | None = None
    """In a file without a line for each field, `source` is the field, and these count in it."""
    pica3_tag: str = ""
    """Cataloguers type the field with this tag, whatever the format of the file."""
    record: RecordFacts | None = None
    correction: Correction | None = None
    in_file: FilePosition | None = None
    """Until the review ends, a finding in a transcribed record has the position in that text, and
    this is its position in the file."""

    @property
    def message(self) -> str:
        if not self.related:
            return self.text
        return f"{self.text} ({printable(self.related.path)}:{self.related.line})"

    @property
    def end_line(self) -> int:
        return self.line

    def moved(self, lines: int) -> "Finding":
        """Return the finding within a record as it is once that record has moved down."""
        fix, record = self.fix, self.record
        if fix:
            edits = (
                Edit(
                    it.path, it.line + lines, it.column, it.end_line + lines, it.end_column, it.text
                )
                for it in fix.edits
            )
            fix = Fix(fix.title, fix.safe, tuple(edits))
        if record:
            record = record._replace(line=record.line + lines)
        return self._replace(line=self.line + lines, fix=fix, record=record)

    def at_file_positions(self) -> "Finding":
        """Return the finding with the lines and columns of the files, at both ends of a link."""
        finding = _at_file_position(self)
        if self.related and self.related.in_file:
            return finding._replace(related=_at_file_position(self.related))
        return finding


_Located = TypeVar("_Located", Finding, Location)


def _at_file_position(located: _Located) -> _Located:
    if not located.in_file:
        return located
    line, column, end_column = located.in_file
    return located._replace(
        line=line,
        column=column,
        end_column=end_column,
        source_columns=(located.column, located.end_column),
        in_file=None,
    )


def position(finding: Finding) -> tuple[int, int, str]:
    """Return the key that sorts the findings of one file."""
    return finding.line, finding.column, finding.code
