"""A record: which of its lines are title fields, holdings, headers or comments."""

import re
from collections.abc import Iterator
from enum import Enum
from itertools import compress
from operator import eq

from picalint.syntax import spelling
from picalint.syntax.fields import HEADER_STARTS, Field

# Anything but a plainly typed title field, which is what nearly all lines are.
_OTHER_LINE = re.compile(r"\n(?!(?:[1-359][0-9]|4[0-7]|0[013-9]|02(?!47))[0-9][0-9] [^ +\n])")
_HOLDINGS_START = re.compile(r"0247|70(?!00)\d\d|E(?!000)\d{3}")
_HOLDINGS_HEADING = re.compile(r"\[\d{4}[\] ]")
_HEADER_IDN = re.compile(r"\b(?:PPN|IDN): *(\S+)")


class Role(Enum):
    TITLE = "title"
    AUTHORITY = "authority"
    HOLDINGS = "holdings"
    HEADER = "header"
    COMMENT = "comment"
    BLANK = "blank"
    MALFORMED = "malformed"


class Record:
    """The lines of one record. Reading never fails, whatever they hold."""

    __slots__ = (
        "first",
        "idn",
        "is_authority",
        "line",
        "lines",
        "repeated_tags",
        "roles",
        "tags",
        "text",
        "type",
        "unusual",
    )

    def __init__(self, text: str, line: int = 1) -> None:
        self.text = text
        self.line = line
        """The number of the record's first line in its file."""
        self.lines = lines = text.split("\n")
        self.tags = [it[:4] for it in lines]
        """For each line its tag; empty for holdings and for lines that are no field."""
        self.is_authority = False
        self.roles: list[Role] = []
        """For each line its role; left empty where all are sound title fields."""
        self.unusual: list[Field] = []
        """The lines that may hold a spelling slip, or are no field."""
        if _OTHER_LINE.search("\n" + text) or not spelling.is_clean(text):
            lines = self._classify()
        self.first = dict(zip(self.tags[::-1], lines[::-1]))  # noqa: B905 (`strict` is slow)
        """The first line with each tag, as it was meant."""
        self.repeated_tags = _repeated(self.tags) if len(self.first) < len(lines) else []
        idn = self.value("0100")
        self.type = self.value("0500")
        self.idn = idn.upper() if idn and idn != "++" else self._idn_of_header()
        """Field 0100, else the number in the header of a download."""

    def value(self, tag: str) -> str:
        """The content of the first field with this tag; empty if there is none."""
        line = self.first.get(tag)
        return line[len(tag) + 1 :].rstrip(" ") if line else ""

    def field(self, index: int) -> Field:
        return Field(self.lines[index], index)

    def fields(self, *tags: str) -> Iterator[Field]:
        """The title fields with these tags, or all of them."""
        wanted = set(tags)
        for index, tag in enumerate(self.tags):
            if tag and (not wanted or tag in wanted):
                yield Field(self.lines[index], index)

    def role(self, index: int) -> Role:
        return self.roles[index] if self.roles else Role.TITLE

    def precedes_malformed_line(self, index: int) -> bool:
        return index + 1 < len(self.lines) and self.role(index + 1) is Role.MALFORMED

    def header(self, start: str) -> Field | None:
        for field in reversed(self.unusual):
            if self.roles[field.index] is Role.HEADER and field.text.lstrip().startswith(start):
                return field
        return None

    def _idn_of_header(self) -> str | None:
        header = self.header("SET:")
        found = _HEADER_IDN.search(header.text) if header else None
        return found[1].upper() if found else None

    def _classify(self) -> list[str]:
        fields = [Field(line, index) for index, line in enumerate(self.lines)]
        present = {field.tag for field in fields}
        self.is_authority = present.isdisjoint(("0500", "4000")) and any(
            tag == "005" or (len(tag) == 3 and tag[0] == "1") for tag in present
        )
        self.tags = []
        in_holdings = False
        for field in fields:
            if field.tag in ("0100", "0500"):
                in_holdings = False
            elif _HOLDINGS_START.fullmatch(field.tag) or _HOLDINGS_HEADING.match(field.text):
                in_holdings = True
            role = self._role_of(field, in_holdings)
            self.roles.append(role)
            self.tags.append(field.tag if role in (Role.TITLE, Role.AUTHORITY) else "")
            if role is Role.MALFORMED or not _is_sound(field):
                self.unusual.append(field)
        return [f"{field.tag} {field.content}" for field in fields]

    def _role_of(self, field: Field, in_holdings: bool) -> Role:
        tag = field.tag
        if len(tag) == 3:
            return Role.AUTHORITY if self.is_authority else Role.MALFORMED
        if tag:
            is_local = "4800" <= tag <= "4999" or "6000" <= tag <= "8899"
            return Role.HOLDINGS if in_holdings or is_local else Role.TITLE
        text = field.text.lstrip(" ")
        if not text:
            return Role.BLANK
        if text.startswith("#"):
            return Role.COMMENT
        if text.startswith(HEADER_STARTS) or _HOLDINGS_HEADING.match(text):
            return Role.HEADER
        return Role.MALFORMED


def _repeated(tags: list[str]) -> list[str]:
    ordered = sorted(tags)
    return list(compress(ordered, map(eq, ordered, ordered[1:])))


def _is_sound(field: Field) -> bool:
    return (
        field.start == len(field.tag) + 1
        and field.raw.startswith(field.tag + " ")
        and not field.is_empty
        and spelling.is_clean(field.raw)
    )
