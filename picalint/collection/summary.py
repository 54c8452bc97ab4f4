"""What is kept of each record, for link rules, exports and the editor."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from picalint.formats.source_map import FilePosition, position_in_file
from picalint.profiles.model import Profile
from picalint.records.field import Format
from picalint.records.record import Record
from picalint.records.relationships.links import Link
from picalint.records.titles import title_of

_ISSN = re.compile(r"[0-9]{4}-[0-9]{3}[0-9Xx]")
_YEAR = re.compile(r"[0-9]{4}")


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Summary:
    """What every link needs is at hand. For the rest, the record is read again."""

    path: str
    line: int
    idn: str | None
    number: str
    """The ZDB number."""
    record_type: str
    """Empty if it is missing or stands twice."""
    first_year: int | None
    issns: tuple[str, ...]
    links: tuple[Link, ...]
    is_foreign: bool
    """Of another catalogue than its file."""
    profile: Profile
    format: Format
    encoded_text: bytes
    """This is the record's text as UTF-8, which often takes half the memory of a string."""
    anchors: Sequence[int] = ()
    """If the record was transcribed, as from XML, these lead from its text back to the file."""
    reference: str = ""
    """The name of the reference that it is from. Such a record has no path."""

    def position_in_file(self, line: int, column: int, end_column: int) -> FilePosition | None:
        """Translate a position in a transcribed record. Any other record gives None."""
        if not self.anchors:
            return None
        return position_in_file(self.text, self.anchors, line - self.line, column, end_column)

    @property
    def text(self) -> str:
        return self.encoded_text.decode("utf-8", "surrogatepass")

    @property
    def record(self) -> Record:
        return _read(self.text, self.profile, self.format)

    @property
    def title(self) -> str:
        return title_of(self.record)

    @property
    def name(self) -> str:
        """How a message calls the record: by its IDN, or by its title while it has none."""
        return self.idn or f'"{self.title}"'

    @property
    def key(self) -> str:
        """What a baseline knows the record by."""
        return self.idn or self.record.key

    @property
    def physical_form(self) -> str:
        return self.record_type[:1]

    @property
    def languages(self) -> list[str]:
        """Of the text, not of an original that it translates."""
        return [
            subfield.value
            for field in self.record.fields_with("languages")
            for subfield in field.subfields
            if subfield.code in ("a", "") and re.fullmatch("[a-z]{3}", subfield.value)
        ]

    @property
    def last_line(self) -> int:
        return self.line + self.encoded_text.count(b"\n")


_read = lru_cache(maxsize=1024)(Record)


def summarise(record: Record, path: str, line: int) -> Summary:
    links = map(Link.without_claims, record.links) if record.guest else record.links
    year = _YEAR.match(record.first_value("dates"))
    return Summary(
        path,
        line,
        record.idn,
        record.first_value("number").upper(),
        "" if record.holds_two_records else record.type,
        int(year[0]) or None if year else None,
        _issns(record),
        tuple(links),
        record.guest is not None,
        record.profile,
        record.format,
        encoded_text=record.text.encode("utf-8", "surrogatepass"),
        anchors=record.anchors,
    )


def _issns(record: Record) -> tuple[str, ...]:
    lines = record.lines_by_tag.get(record.profile.tag_of["issn"], ())
    return tuple(match[0].upper() for line in lines if (match := _ISSN.search(line.text, 4, 20)))
