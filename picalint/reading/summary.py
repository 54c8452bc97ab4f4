"""The little that is kept of each record, for link rules, exports and the editor."""

import re
from typing import Any, NamedTuple

from picalint.profiles.model import Label
from picalint.reading.notes import carrier_meant
from picalint.reading.records import title_proper
from picalint.reading.relations import Relation
from picalint.syntax.fields import Field, Span
from picalint.syntax.identifiers import is_idn
from picalint.syntax.records import Record, Role

MALFORMED_LINE = "-"
"""Its place in `Summary.tags`."""

_ISSN = re.compile(r"[0-9]{4}-[0-9]{3}[0-9Xx]")


class Meaning(NamedTuple):
    """What a relationship field says, whichever record it links to."""

    tag: str
    label: Label | None
    """None if label or direction is faulty or in old practice: then nothing is sure."""
    carrier: str
    languages: tuple[str, ...]
    issn: str
    """Of a target in text form."""
    wording: tuple[str, ...]
    """Equal for fields that say the same. Empty in a script group, and in old practice."""
    is_old_practice: bool

    def without_claims(self) -> "Meaning":
        """For a field of another catalogue: it links, but by rules that we don't judge."""
        return Meaning(self.tag, None, "", (), "", (), True)


Link = tuple[int, str, Meaning, str]
"""A relationship field: its place in the record, the IDN it links to, its meaning, its line."""


class Summary:
    """Fields are kept as typed and read on demand, because most are never asked for."""

    __slots__ = (
        "dates",
        "idn",
        "idn_at",
        "issn_lines",
        "language_lines",
        "last_length",
        "line",
        "links",
        "number",
        "number_at",
        "path",
        "record_type",
        "tags",
        "title_content",
    )

    def __init__(
        self,
        path: str,
        line: int,
        idn: str | None,
        idn_at: tuple[int, str],
        number: str,
        number_at: tuple[int, str],
        record_type: str,
        title_content: str,
        dates: str,
        language_lines: str,
        issn_lines: str,
        tags: str,
        last_length: int,
        links: list[Link],
    ) -> None:
        self.path = path
        self.line = line
        self.idn = idn
        self.idn_at = idn_at
        """Place and text of the line that holds the IDN."""
        self.number = number
        self.number_at = number_at
        self.record_type = record_type
        """Empty if 0500 is missing or stands twice."""
        self.title_content = title_content
        self.dates = dates
        self.language_lines = language_lines
        self.issn_lines = issn_lines
        self.tags = tags
        self.last_length = last_length
        self.links = links

    def __reduce__(self) -> tuple[Any, ...]:
        """Workers send summaries by the thousand; this pickles several times as fast."""
        return Summary, (
            *(self.path, self.line, self.idn, self.idn_at, self.number, self.number_at),
            *(self.record_type, self.title_content, self.dates, self.language_lines),
            *(self.issn_lines, self.tags, self.last_length, self.links),
        )

    @property
    def title(self) -> str:
        return title_proper(self.title_content)

    @property
    def name(self) -> str:
        """How a message calls the record: by its IDN, or by its title while it has none."""
        return self.idn or f'"{self.title}"'

    @property
    def key(self) -> str:
        """What a baseline knows the record by."""
        return self.idn or self.title_content

    @property
    def form(self) -> str:
        return self.record_type[:1]

    @property
    def first_year(self) -> int | None:
        year = self.dates[:4]
        return int(year) or None if len(year) == 4 and year.isascii() and year.isdigit() else None

    @property
    def languages(self) -> list[str]:
        """Of the text, not of an original that it translates."""
        return re.findall(r"(?:/1| )([a-z]{3})\b", self.language_lines)

    @property
    def issns(self) -> list[str]:
        found = (_ISSN.search(line, 4, 20) for line in self.issn_lines.split("\n"))
        return [match[0].upper() for match in found if match]

    @property
    def last_line(self) -> int:
        return self.line + self.tags.count(" ")

    def idn_field(self) -> tuple[Field, Span]:
        """The line that holds the IDN, and the IDN's place in it."""
        field = Field(self.idn_at[1], self.idn_at[0])
        start = field.text.upper().find(self.idn or "\n", field.start)
        return field, Span(start, start + len(self.idn or "")) if start >= 0 else field.span


def summarise(record: Record, path: str, links: list[Link], is_sure: bool) -> Summary:
    tags, lines, first = record.tags, record.lines, record.first
    if "0100" in first:
        idn_index = tags.index("0100")
    else:
        header = record.header("SET:")
        idn_index = header.index if header else 0
    number_index = tags.index("2110") if "2110" in first else 0
    return Summary(
        path,
        record.line,
        record.idn,
        (idn_index, lines[idn_index]),
        record.value("2110").upper(),
        (number_index, lines[number_index]),
        record.value("0500") if is_sure else "",
        record.value("4000"),
        record.value("1100"),
        _all_lines(record, "1500"),
        _all_lines(record, "2010"),
        " ".join(_with_malformed_lines(record) if record.unusual else tags),
        len(lines[-1]),
        links if is_sure else [],
    )


def _with_malformed_lines(record: Record) -> list[str]:
    roles = zip(record.tags, record.roles, strict=True)
    return [MALFORMED_LINE if role is Role.MALFORMED else tag for tag, role in roles]


def _all_lines(record: Record, tag: str) -> str:
    line = record.first.get(tag, "")
    if line and record.tags.count(tag) > 1:
        return "\n".join(field.text for field in record.fields(tag))
    return line


def target_of(relation: Relation) -> str:
    """The IDN that the field links to; empty if it has none that could exist."""
    idn = relation.link.value.upper() if relation.link else ""
    return idn if is_idn(idn) else ""


def meaning_of(relation: Relation) -> Meaning:
    label, syntax = relation.label, relation.syntax
    if label and relation.direction not in (label.direction, "") and label.direction:
        label = None
    leads = [lead.value for lead in relation.note.leads] if relation.note else []
    carrier = None
    if label and label.note == "carrier" and leads:
        carrier, is_sure = carrier_meant(leads[0], relation.profile)
        carrier = carrier if is_sure else None
    names_languages = label is not None and label.note == "language"
    wording: tuple[str, ...] = ()
    if not syntax.prefix and not relation.is_old_practice and syntax.parts:
        first_link = relation.link if target_of(relation) else None
        parts = (part.code + part.value for part in syntax.parts if part is not first_link)
        wording = (relation.field.tag, relation.direction, syntax.label.value, *parts)
    return Meaning(
        relation.field.tag,
        label,
        carrier.name if carrier else "",
        tuple(lead.lower() for lead in leads) if names_languages else (),
        "" if relation.link else relation.value("X").upper(),
        wording,
        relation.is_old_practice,
    )
