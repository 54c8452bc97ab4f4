"""Findings and their fixes. Lines and columns count from 1, in code points, the end exclusive."""

from typing import NamedTuple

from picalint.engine.record_facts import RecordFacts
from picalint.engine.rule import Severity


class Edit(NamedTuple):
    path: str
    line: int
    column: int
    end_line: int
    end_column: int
    text: str


class Fix(NamedTuple):
    title: str
    safe: bool
    edits: tuple[Edit, ...]


class Correction(NamedTuple):
    """What a fix makes of a field, for people who type it. Findings in dumps have it too."""

    title: str
    safe: bool
    field: str
    """The field as the fix leaves it, or the field that it adds. Empty if it removes the field."""
    adds_field: bool = False
    other_record: str = ""
    """The IDN or title of the record to change, if that is not the finding's own."""


class Location(NamedTuple):
    """The other end of a link."""

    path: str
    line: int
    column: int
    end_column: int
    idn: str | None
    source: str
    source_columns: tuple[int, int] | None = None


class LinkOrigin(NamedTuple):
    """What holds for a link finding at whichever end it shows."""

    path: str
    line: int
    """With `path`, the place of the finding's `subject`."""
    ruling_path: str
    """Where a run over all files reports it. That file's configuration decides."""
    others: "tuple[Finding, ...]" = ()
    """Further faults of the same two records, for which this finding stands."""


class Finding(NamedTuple):
    path: str
    line: int
    column: int
    code: str
    end_column: int
    name: str
    severity: Severity
    message: str
    idn: str | None
    tag: str | None
    fix: Fix | None
    source: str
    """The line as typed."""
    subject: tuple[str, str]
    """Record and line that the finding is about: the same at whichever end of a link it shows."""
    related: Location | None = None
    about: str = ""
    """What else tells it from others of its code and subject: a missing tag, the other end."""
    origin: LinkOrigin | None = None
    source_columns: tuple[int, int] | None = None
    """In a file without a line for each field, `source` is the field, and these count in it."""
    pica3_tag: str = ""
    """The tag that cataloguers type for the field, whatever the format of the file."""
    record: RecordFacts | None = None
    correction: Correction | None = None

    @property
    def end_line(self) -> int:
        return self.line

    def moved(self, lines: int) -> "Finding":
        """The finding further down in its file, without its fix."""
        return self._replace(line=self.line + lines, fix=None, record=self._record_moved(lines))

    def moved_with_fix(self, lines: int) -> "Finding":
        if not (fix := self.fix):
            return self.moved(lines)
        edits = (
            it._replace(line=it.line + lines, end_line=it.end_line + lines) for it in fix.edits
        )
        return self._replace(
            line=self.line + lines,
            fix=fix._replace(edits=tuple(edits)),
            record=self._record_moved(lines),
        )

    def _record_moved(self, lines: int) -> RecordFacts | None:
        return self.record._replace(line=self.record.line + lines) if self.record else None


def position(finding: Finding) -> tuple[int, int, str]:
    """Sorts the findings of one file."""
    return finding[1:4]
