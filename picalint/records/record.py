"""A record is a sequence of lines. Its title fields, holdings and comments are views of them."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property, wraps
from typing import Any, TypeVar

from picalint.profiles.model import Guest, Profile
from picalint.records.field import UNFILLED, Field, Format
from picalint.records.field_group import FieldGroup
from picalint.records.holdings import Copy, Library, read_libraries
from picalint.records.line import Kind, Line, read_lines
from picalint.records.relationships.links import Link, read_link

_HEADER_IDN = re.compile(r"\b(?:PPN|IDN): *(\S+)")
_CREATED = re.compile(r":\s*(\d\d)-(\d\d)-(\d\d)")

_Result = TypeVar("_Result")


class Record(FieldGroup):
    """A record may have any format. Reading it never fails and loses nothing, whatever it holds."""

    def __init__(
        self, text: str, profile: Profile, format: Format, guest: Guest | None = None
    ) -> None:
        self.text = text
        self.profile = profile
        self.format = format
        self.guest = guest
        """This is set if the record is of another catalogue than its file."""
        self.is_partial = False
        """This is true for a patch that names only some fields, so that nothing is missing."""
        self.anchors: Sequence[int] = ()
        """If the record was transcribed, as from XML, these lead from `text` back to the file."""
        self.lines = read_lines(text, profile, format)
        self.lines_by_tag = {}
        self.unusual: list[Field] = []
        """These lines are no field, or may hold a typo that the syntax rules report."""
        self._fields: dict[int, Field] = {}
        self.computed: dict[object, Any] = {}
        """This keeps the results of functions that are marked `once_per_record`."""
        self.repeated_tags: set[str] = set()
        """These tags stand on more than one title field."""
        self._has_only_title = True
        self._sort_lines()
        self.type = self.first_value("type")
        idn = self.first_value("idn")
        self.idn = idn.upper() if idn not in UNFILLED else self._idn_of_header()
        """This is the number in the IDN field, or else that in the header of a download."""
        self.holds_two_records = self._has_second_type()
        """This is true if the blank line between two records is missing."""
        self.claims_rda = f"{format.sign}erda" in self.first_text("conventions")
        self.is_pre_rda = not (self.claims_rda or self.holds_two_records) and self._is_old()
        self.links = [] if self.holds_two_records else self._read_links()

    def _sort_lines(self) -> None:
        by_tag, title_field = self.lines_by_tag, Kind.FIELD
        for line in self.lines:
            if line.kind is not title_field:
                self._has_only_title = False
            elif line.tag in by_tag:
                by_tag[line.tag].append(line)
                self.repeated_tags.add(line.tag)
            else:
                by_tag[line.tag] = [line]
            if line.is_unusual:
                self.unusual.append(self.field(line.index))

    def field(self, index: int) -> Field:
        if index not in self._fields:
            self._fields[index] = self.format.read_field(self.lines[index].raw, self.profile, index)
        return self._fields[index]

    @cached_property
    def libraries(self) -> list[Library]:
        """These are the libraries that have holdings in the record, each with its copies."""
        return [] if self._has_only_title else read_libraries(self)

    @property
    def holdings(self) -> list[Copy]:
        """These are the copies of all libraries."""
        if self._has_only_title:
            return []
        return [copy for library in self.libraries for copy in library.copies]

    @property
    def comments(self) -> list[Line]:
        """These are the lines that start with `#`."""
        return self.unusual_lines(Kind.COMMENT)

    def unusual_lines(self, kind: Kind) -> list[Line]:
        """Return the unusual lines of one kind. All lines that are no field are unusual."""
        lines = (self.lines[field.index] for field in self.unusual)
        return [line for line in lines if line.kind is kind]

    def value(self, tag: str) -> str:
        """Return what follows the tag in the first title field that has it, markers included."""
        lines = self.lines_by_tag.get(tag)
        return lines[0].text.partition(" ")[2].rstrip(" ") if lines else ""

    def first_text(self, role: str) -> str:
        """Return the line of the first field with this role, or an empty string."""
        lines = self.lines_by_tag.get(self.profile.tag_of[role])
        return lines[0].text if lines else ""

    def first_value(self, role: str) -> str:
        """Return the value of a field that has just one, such as the type, without parsing it."""
        text = self.first_text(role)
        return self.format.first_value(text) if text else ""

    def own_tag(self, tag: str) -> str:
        """Return a PICA3 tag as the record's format writes it, for use in a message."""
        return self.format.own_tag(tag, self.profile)

    @property
    def key(self) -> str:
        """A baseline knows the record by this: its IDN, or its title while it has none."""
        return self.idn or self.value(self.profile.tag_of["title"])

    def precedes_malformed_line(self, index: int) -> bool:
        return index + 1 < len(self.lines) and self.lines[index + 1].kind is Kind.MALFORMED

    def header(self, start: str) -> Field | None:
        """Return the last header line of a download that starts so, as with `SET:`."""
        for line in reversed(self.unusual_lines(Kind.HEADER)):
            if line.text.lstrip().startswith(start):
                return self.field(line.index)
        return None

    def _idn_of_header(self) -> str | None:
        header = self.header("SET:")
        found = _HEADER_IDN.search(header.text) if header else None
        return found[1].upper() if found else None

    def _has_second_type(self) -> bool:
        lines = self.lines_by_tag.get(self.profile.tag_of["type"], ())
        return len(lines) > 1 and sum(not self.field(it.index).is_empty for it in lines) > 1

    def _is_old(self) -> bool:
        """Tell whether the record was made before RDA came in. One without a date is new."""
        created = self.first_text("created")
        if not created and (header := self.header("Eingabe:")):
            created = header.text.partition("nderung:")[0]
        if not created or not (date := _CREATED.search(created)):
            return False
        day, month, year = map(int, date.groups())
        return (year + (1900 if year >= 70 else 2000), month, day) < self.profile.rda_since

    def _read_links(self) -> list[Link]:
        profile, links = self.profile, []
        for tag in self.lines_by_tag.keys() & profile.relationships.keys():
            for line in self.lines_by_tag[tag]:
                link = read_link(line.raw, line.index, tag, profile, self.format, self.is_pre_rda)
                if link:
                    links.append(link)
        return sorted(links, key=lambda link: link.place)


def once_per_record(compute: Callable[[Record], _Result]) -> Callable[[Record], _Result]:
    """Keep a function's result with its record, so that every line or rule may ask for it."""

    @wraps(compute)
    def cached(record: Record) -> _Result:
        if compute not in record.computed:
            record.computed[compute] = compute(record)
        result: _Result = record.computed[compute]
        return result

    return cached
