"""A summary is what is kept of each record, for the link rules, the exports and the editor."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from picalint.formats.source_map import FilePosition, position_in_file
from picalint.profiles.model import Profile
from picalint.records.dates import Life, life_of
from picalint.records.field import Format
from picalint.records.identifiers import IDN, is_idn
from picalint.records.record import Record
from picalint.records.relationships.links import Link
from picalint.records.remarks import is_reproduction
from picalint.records.titles import title_of

_ISSN = re.compile(r"[0-9]{4}-[0-9]{3}[0-9Xx]")
_YEAR = re.compile(r"[0-9]{4}")
_LAST_YEAR = re.compile(r"[$ƒ]b([0-9]{4})")
_LINK_IN_PICA3 = re.compile(rf"!({IDN})!")
_LINK_IN_PICA_PLUS = re.compile(rf"[$ƒ]9({IDN})(?![0-9])")
_SERIAL_KINDS = ("b", "d")


class FieldLink(NamedTuple):
    """This is a link in a field that is no relationship, such as that to a person in 3010."""

    place: int
    """This is the index of its line in the record."""
    target: str
    """This has the shape of an IDN, but its check digit may be wrong."""
    tag: str


AnyLink = Link | FieldLink


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Summary:
    """The attributes are what every link needs. The properties read the record again."""

    path: str
    line: int
    idn: str | None
    number: str
    """This is the ZDB number."""
    record_type: str
    """This is empty if the type is missing or stands twice."""
    first_year: int | None
    last_year: int | None
    issns: tuple[str, ...]
    links: tuple[Link, ...]
    """These are the relationship fields, also those in text form."""
    field_links: tuple[FieldLink, ...]
    former_idns: tuple[str, ...]
    """These are the IDNs of the records that were merged into this one."""
    redirected_to: str
    """This is the IDN of the record that this one was merged into, if it says so."""
    is_foreign: bool
    """This is true if the record is of another catalogue than its file."""
    profile: Profile
    format: Format
    encoded_text: bytes
    """This is the record's text as UTF-8, which often takes half the memory of a string."""
    anchors: Sequence[int] = ()
    """If the record was transcribed, as from XML, these lead from its text back to the file."""
    reference: str = ""
    """This names the reference that the record is from. Such a record has no path."""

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
        """A message calls the record by its IDN, or by its title while it has none."""
        return self.idn or f'"{self.title}"'

    @property
    def key(self) -> str:
        """A baseline knows the record by this."""
        return self.idn or self.record.key

    @property
    def all_links(self) -> tuple[AnyLink, ...]:
        return self.links + self.field_links

    @property
    def is_authority(self) -> bool:
        return self.profile.is_authority

    @property
    def physical_form(self) -> str:
        return self.record_type[:1]

    @property
    def is_serial(self) -> bool:
        return self.record_type[1:2] in _SERIAL_KINDS

    @property
    def life(self) -> Life:
        """These are the years of the title, by all fields that give them."""
        return _life(self)

    @property
    def has_own_dates(self) -> bool:
        """This is false for a reproduction, whose 1100 says when it was made."""
        return _has_own_dates(self)

    @property
    def languages(self) -> list[str]:
        """These are the languages of the text, without those of an original that it translates."""
        return [
            subfield.value
            for field in self.record.fields_with("languages")
            for subfield in field.subfields
            if subfield.code in ("a", "") and re.fullmatch("[a-z]{3}", subfield.value)
        ]

    @property
    def last_line(self) -> int:
        return self.line + self.encoded_text.count(b"\n")


# Rules ask about the same record once for each of its links.
_read = lru_cache(maxsize=1024)(Record)


@lru_cache(maxsize=256)
def _life(summary: Summary) -> Life:
    return life_of(summary.record)


@lru_cache(maxsize=256)
def _has_own_dates(summary: Summary) -> bool:
    return not is_reproduction(summary.record)


def summarise(record: Record, path: str, line: int) -> Summary:
    """Summarise a record that starts at this line of a file. No field is split into subfields."""
    links = map(Link.without_claims, record.links) if record.guest else record.links
    first_year = _YEAR.match(record.first_value("dates"))
    last_year = _LAST_YEAR.search(record.first_text("dates"))
    field_links = () if record.holds_two_records else _field_links(record)
    return Summary(
        path=path,
        line=line,
        idn=record.idn,
        number=record.first_value("number").upper(),
        record_type="" if record.holds_two_records else record.type,
        first_year=int(first_year[0]) or None if first_year else None,
        last_year=int(last_year[1]) or None if last_year else None,
        issns=_issns(record),
        links=tuple(links),
        field_links=field_links,
        former_idns=_former_idns(record),
        redirected_to=_redirected_to(record, field_links),
        is_foreign=record.guest is not None,
        profile=record.profile,
        format=record.format,
        encoded_text=record.text.encode("utf-8", "surrogatepass"),
        anchors=record.anchors,
    )


def _issns(record: Record) -> tuple[str, ...]:
    lines = record.lines_by_tag.get(record.profile.tag_of["issn"])
    if not lines:
        return ()
    return tuple(match[0].upper() for line in lines if (match := _ISSN.search(line.text, 4, 20)))


def _field_links(record: Record) -> tuple[FieldLink, ...]:
    pattern = _LINK_IN_PICA_PLUS if record.format.is_plus else _LINK_IN_PICA3
    links = [
        FieldLink(line.index, match[1], tag)
        for tag in _linking_tags(record.profile).intersection(record.lines_by_tag)
        for line in record.lines_by_tag[tag]
        if (match := pattern.search(line.text))
    ]
    return tuple(sorted(links))


@cache
def _linking_tags(profile: Profile) -> frozenset[str]:
    return frozenset(tag for tag, definition in profile.fields.items() if definition.links_to)


def _former_idns(record: Record) -> tuple[str, ...]:
    lines = record.lines_by_tag.get(record.profile.tag_of["former-idn"])
    if not lines or record.holds_two_records:
        return ()
    idns = (record.format.first_value(line.text).upper() for line in lines)
    return tuple(idn for idn in idns if is_idn(idn) and idn != record.idn)


def _redirected_to(record: Record, links: tuple[FieldLink, ...]) -> str:
    tag = record.profile.tag_of["redirect"]
    if tag not in record.lines_by_tag:
        return ""
    idns = (link.target for link in links if link.tag == tag)
    return next((idn for idn in idns if is_idn(idn) and idn != record.idn), "")
