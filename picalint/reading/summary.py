"""The little that is kept of each record, for link rules, exports and the editor."""

import re
from collections.abc import Callable
from functools import partial
from sys import intern
from typing import Any, NamedTuple
from zlib import crc32

from picalint.profiles.model import Label
from picalint.reading.notes import carrier_meant
from picalint.reading.records import title_with_filing_mark, without_filing_mark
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
    has_link: bool
    """Also where the link is malformed, and so has no target."""

    def without_claims(self) -> "Meaning":
        """For a field of another catalogue: it links, but by rules that we don't judge."""
        return Meaning(self.tag, None, "", (), "", (), True, self.has_link)


class Link(NamedTuple):
    """A relationship field."""

    place: int
    """Of its line in the record, from 0."""
    target: str
    """The IDN that it links to; empty if it has none that could exist."""
    meaning: Meaning
    line: str


make_link: Callable[[tuple[int, str, Meaning, str]], Link] = partial(tuple.__new__, Link)
"""Twice as fast as the constructor."""


class Details(NamedTuple):
    tags: str
    """Of all lines, joined by blanks."""
    idn_index: str
    idn_line: str
    number_line: str
    title_line: str
    creator_line: str
    language_lines: str
    issn_lines: str
    last_length: str
    digest: str
    """Of the fields in any order, for a baseline to tell records without an IDN apart."""


class Summary:
    """What every link needs is at hand. The rest is packed into one string, which saves memory."""

    __slots__ = ("_packed", "dates", "idn", "line", "links", "number", "path", "record_type")

    def __init__(
        self,
        path: str,
        line: int,
        idn: str | None,
        number: str,
        record_type: str,
        dates: str,
        links: list[Link],
        packed: str,
    ) -> None:
        self.path = path
        self.line = line
        self.idn = idn
        self.number = number
        self.record_type = record_type
        """Empty if 0500 is missing or stands twice."""
        self.dates = dates
        self.links = links
        self._packed = packed

    def as_plain_values(self) -> tuple[Any, ...]:
        """For `from_plain_values`: these pickle several times as fast as named tuples."""
        own = (self.path, self.line, self.idn, self.number, self.record_type, self.dates)
        return own, [*map(tuple, self.links)], self._packed

    @property
    def details(self) -> Details:
        return Details(*self._packed.split("\n"))

    @property
    def tags(self) -> list[str]:
        return self.details.tags.split(" ")

    @property
    def title(self) -> str:
        return without_filing_mark(title_with_filing_mark(self.details.title_line))

    @property
    def name(self) -> str:
        """How a message calls the record: by its IDN, or by its title while it has none."""
        return self.idn or f'"{self.title}"'

    @property
    def key(self) -> str:
        """What a baseline knows the record by."""
        return self.idn or self.details.title_line[5:].rstrip(" ")

    @property
    def form(self) -> str:
        return self.record_type[:1]

    @property
    def first_year(self) -> int | None:
        year = self.dates
        return int(year) or None if len(year) == 4 and year.isascii() and year.isdigit() else None

    @property
    def languages(self) -> list[str]:
        """Of the text, not of an original that it translates."""
        return re.findall(r"(?:/1| )([a-z]{3})\b", self.details.language_lines)

    @property
    def issns(self) -> list[str]:
        found = (_ISSN.search(line, 4, 20) for line in self.details.issn_lines.split("\t"))
        return [match[0].upper() for match in found if match]

    @property
    def last_line(self) -> int:
        return self.line + self.details.tags.count(" ")

    def idn_field(self) -> tuple[Field, Span]:
        """The line that holds the IDN, and the IDN's place in it."""
        details = self.details
        field = Field(details.idn_line, int(details.idn_index))
        start = field.text.upper().find(self.idn or "\n", field.start)
        return field, Span(start, start + len(self.idn or "")) if start >= 0 else field.span

    def number_field(self) -> Field:
        return Field(self.details.number_line, self.tags.index("2110"))


def from_plain_values(own: Any, links: list[Any], packed: str) -> Summary:
    path, line, idn, number, record_type, dates = own
    return Summary(path, line, idn, number, record_type, dates, [*map(make_link, links)], packed)


def summarise(record: Record, path: str, links: list[Link], is_sure: bool) -> Summary:
    tags, lines, first, repeated = record.tags, record.lines, record.first, record.repeated_tags
    if "0100" in first:
        idn_index = tags.index("0100")
    else:
        header = record.header("SET:")
        idn_index = header.index if header else 0
    packed = (
        " ".join(_with_malformed_lines(record) if record.unusual else tags),
        str(idn_index),
        lines[idn_index],
        lines[tags.index("2110")] if record.roles and "2110" in first else first.get("2110", ""),
        first.get("4000", ""),
        first.get("3100") or first.get("3000", ""),
        _all_lines(record, "1500") if "1500" in repeated else first.get("1500", ""),
        _all_lines(record, "2010") if "2010" in repeated else first.get("2010", ""),
        str(len(lines[-1])),
        "" if record.idn else _digest(record),
    )
    return Summary(
        path,
        record.line,
        record.idn,
        first.get("2110", "")[5:].rstrip(" ").upper(),
        intern(record.type) if is_sure else "",
        intern(first.get("1100", "")[5:9]),
        links if is_sure else [],
        "\n".join(packed),
    )


def _digest(record: Record) -> str:
    fields = sorted(line for line, tag in zip(record.lines, record.tags, strict=True) if tag)
    return format(crc32("\n".join(fields).encode(errors="replace")), "08x")


def _with_malformed_lines(record: Record) -> list[str]:
    roles = zip(record.tags, record.roles, strict=True)
    return [MALFORMED_LINE if role is Role.MALFORMED else tag for tag, role in roles]


def _all_lines(record: Record, tag: str) -> str:
    return "\t".join(field.text for field in record.fields(tag))


def target_of(relation: Relation) -> str:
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
        relation.link is not None,
    )
