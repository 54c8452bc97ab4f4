"""A record: which of its lines are fields, holdings, headers or comments, and its main facts."""

import re
from collections.abc import Callable, Iterator
from enum import Enum
from functools import cache, lru_cache
from itertools import compress, count
from operator import itemgetter

from picalint.profiles.model import Guest, Profile
from picalint.records import characters
from picalint.records.field import HEADER_STARTS, UNFILLED, Field, Format
from picalint.records.relationships.links import Link, read_link

_HOLDINGS_HEADING = re.compile(r"\[\d{4}[\] ]")
_HEADER_IDN = re.compile(r"\b(?:PPN|IDN): *(\S+)")
_CREATED = re.compile(r":\s*(\d\d)-(\d\d)-(\d\d)")
_head_of = itemgetter(slice(len("4000 S")))


class Kind(Enum):
    """Of a line."""

    FIELD = "field"
    HOLDINGS = "holdings"
    HEADER = "header"
    COMMENT = "comment"
    BLANK = "blank"
    MALFORMED = "malformed"


class Record:
    """The lines of one record. Reading never fails, whatever they hold.

    Its tags are those of PICA3 in every form, so that the profile knows them.
    """

    def __init__(
        self, text: str, profile: Profile, format: Format, guest: Guest | None = None
    ) -> None:
        self.text = text
        self.profile = profile
        self.format = format
        self.guest = guest
        """Set if the record is of another catalogue than its file."""
        self.lines = lines = text.split("\n")
        self.tags = [*map(_tag_reader(profile, format), map(_head_of, lines))]
        """For each line its tag; empty for holdings and for lines that are no field."""
        self.kinds: list[Kind] = []
        """For each line its kind; left empty where all are plainly typed fields."""
        self.unusual: list[Field] = []
        """The lines that may hold a spelling slip, or are no field."""
        self._fields: dict[int, Field] = {}
        is_clean = characters.is_clean(text)
        if not (is_clean and all(self.tags)):
            lines = self._classify(is_clean)
        self.first = dict(zip(self.tags[::-1], lines[::-1]))  # noqa: B905 (`strict` is slow)
        """The first line with each tag, as it was meant."""
        self.first.pop("", None)
        self.may_repeat_tags = len(self.first) < len(lines)
        self.type = self.first_value("type")
        idn = self.first_value("idn")
        self.idn = idn.upper() if idn not in UNFILLED else self._idn_of_header()
        """That of its field, else the number in the header of a download."""
        self.holds_two_records = self.may_repeat_tags and self._has_second_type()
        """The blank line between two records is missing."""
        conventions = self.first.get(profile.tag_of["conventions"], "")
        self.claims_rda = f"{format.sign}erda" in conventions
        self.is_pre_rda = not (self.claims_rda or self.holds_two_records) and self._is_old()
        self.links = [] if self.holds_two_records else self._read_links()

    def value(self, tag: str) -> str:
        """The content of the first field with this tag; empty if there is none."""
        return self.first.get(tag, "").partition(" ")[2].rstrip(" ")

    def first_value(self, role: str) -> str:
        """Of the first field with this role, if that is one with a single subfield."""
        line = self.first.get(self.profile.tag_of[role])
        return self.format.first_value(line) if line else ""

    def field(self, index: int) -> Field:
        if index not in self._fields:
            self._fields[index] = self.format.read_field(self.lines[index], self.profile, index)
        return self._fields[index]

    def fields(self, *tags: str) -> Iterator[Field]:
        """The fields with these tags, or all of them; never holdings."""
        wanted = set(tags)
        for index, tag in enumerate(self.tags):
            if tag and (not wanted or tag in wanted):
                yield self.field(index)

    def fields_with(self, *roles: str) -> Iterator[Field]:
        tags = self.first.keys() & self.profile.tags_with(*roles)
        return self.fields(*tags) if tags else iter(())

    def own_tag(self, tag: str) -> str:
        """How the record's form writes a tag, for messages."""
        return self.format.own_tag(tag, self.profile)

    @property
    def key(self) -> str:
        """What a baseline knows the record by."""
        return self.idn or self.value(self.profile.tag_of["title"])

    def kind(self, index: int) -> Kind:
        return self.kinds[index] if self.kinds else Kind.FIELD

    def precedes_malformed_line(self, index: int) -> bool:
        return index + 1 < len(self.lines) and self.kind(index + 1) is Kind.MALFORMED

    def header(self, start: str) -> Field | None:
        for field in reversed(self.unusual):
            if self.kinds[field.index] is Kind.HEADER and field.text.lstrip().startswith(start):
                return field
        return None

    def _idn_of_header(self) -> str | None:
        header = self.header("SET:")
        found = _HEADER_IDN.search(header.text) if header else None
        return found[1].upper() if found else None

    def _has_second_type(self) -> bool:
        tag = self.profile.tag_of["type"]
        return self.tags.count(tag) > 1 and sum(not it.is_empty for it in self.fields(tag)) > 1

    def _is_old(self) -> bool:
        """Made before RDA came in. A record without a date is new."""
        created = self.first.get(self.profile.tag_of["created"])
        if not created and (header := self.header("Eingabe:")):
            created = header.text.partition("nderung:")[0]
        if not created or not (date := _CREATED.search(created)):
            return False
        day, month, year = map(int, date.groups())
        return (year + (1900 if year >= 70 else 2000), month, day) < self.profile.rda_since

    def _read_links(self) -> list[Link]:
        profile, tags, links = self.profile, self.tags, []
        for index in compress(count(), map(profile.relationships.__contains__, tags)):
            line = self.lines[index]
            if link := read_link(line, index, tags[index], profile, self.format, self.is_pre_rda):
                links.append(link)
        return links

    def _classify(self, is_clean: bool) -> list[str]:
        """Sets tags, kinds and unusual lines, and gives the lines as they were meant."""
        format, profile, meant = self.format, self.profile, self.lines.copy()
        starts_record = (profile.tag_of["idn"], profile.tag_of["type"])
        in_holdings = False
        for index, line in enumerate(self.lines):
            if is_clean and self.tags[index] and not in_holdings:
                self.kinds.append(Kind.FIELD)
                continue
            text = line.rstrip(" ") if is_clean else characters.as_meant(line)[0]
            tag, start = format.read_tag(text)
            if format.is_plus:
                in_holdings = tag.startswith(("1", "2"))
            elif tag in starts_record:
                in_holdings = False
            elif profile.starts_holdings(tag) or _HOLDINGS_HEADING.match(text):
                in_holdings = True
            kind = _kind_of_field(tag, in_holdings, profile) if tag else _kind_of_other_line(text)
            self.kinds.append(kind)
            self.tags[index] = format.pica3_tag(tag, profile) if kind is Kind.FIELD else ""
            meant[index] = f"{tag} {text[start:]}"
            is_sound = line.startswith(meant[index]) and text[start:] not in UNFILLED
            if kind is Kind.MALFORMED or not (
                tag and is_sound and (is_clean or characters.is_clean(line))
            ):
                self.unusual.append(self.field(index))
        return meant


def _kind_of_field(tag: str, in_holdings: bool, profile: Profile) -> Kind:
    if len(tag) == 3:
        return Kind.FIELD if profile.is_authority else Kind.MALFORMED
    return Kind.HOLDINGS if in_holdings or profile.is_holdings(tag) else Kind.FIELD


def _kind_of_other_line(text: str) -> Kind:
    text = text.lstrip(" ")
    if not text:
        return Kind.BLANK
    if text.startswith("#"):
        return Kind.COMMENT
    if text.startswith(HEADER_STARTS) or _HOLDINGS_HEADING.match(text):
        return Kind.HEADER
    return Kind.MALFORMED


@cache
def _tag_reader(profile: Profile, format: Format) -> Callable[[str], str]:
    """From the head of a line, the tag of a plainly typed field that is never holdings."""

    @lru_cache(maxsize=20_000)
    def tag_in(head: str) -> str:
        own, start = format.read_tag(head)
        if head[:start] != own + " " or not format.may_start_content(head[start : start + 1]):
            return ""
        starts_holdings = own[0] != "0" if format.is_plus else bool(profile.starts_holdings(own))
        is_field = _kind_of_field(own, starts_holdings, profile) is Kind.FIELD
        tag = format.pica3_tag(own, profile)
        return tag if is_field and tag in profile.fields else ""

    return tag_in
