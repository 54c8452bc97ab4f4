"""A record's holdings are the libraries that have the title, and their copies of it."""

from itertools import pairwise
from typing import TYPE_CHECKING

from picalint.records.field import COPY_LEVEL, COPY_START, LOCAL_LEVEL, Field
from picalint.records.field_group import FieldGroup
from picalint.records.line import LIBRARY_HEADING, Kind, Line

if TYPE_CHECKING:
    from picalint.records.record import Record

LIBRARY_START = "101@"


class _HoldingsGroup(FieldGroup):
    """These are some lines of a record. Their `index` is their place in the whole record."""

    def __init__(self, record: "Record") -> None:
        self.record = record
        self.profile = record.profile
        self.lines = []
        self.lines_by_tag = {}

    def field(self, index: int) -> Field:
        return self.record.field(index)

    def add(self, line: Line) -> None:
        self.lines.append(line)
        self.lines_by_tag.setdefault(line.tag, []).append(line)


class Library(_HoldingsGroup):
    """A library has local fields, perhaps none, which hold for all of its `copies`."""

    def __init__(self, record: "Record") -> None:
        super().__init__(record)
        self.copies: list[Copy] = []
        self.heading: Line | None = None
        """In PICA3, this is the line such as `[ILN: 22]` that stands for the field 101@."""


class Copy(_HoldingsGroup):
    """A copy is a small record of its own."""

    def __init__(self, library: Library, number: int | None) -> None:
        super().__init__(library.record)
        self.library = library
        self.number = number
        """This is 1 for `7001`, `E001` and `208@/01`. It is None if no line gives a number."""


def read_libraries(record: "Record") -> list[Library]:
    """Group the holdings lines of a record by library and by copy, in their order."""
    libraries = [Library(record)]
    for line in record.lines:
        if _starts_library(line, libraries[-1], record):
            libraries.append(Library(record))
            libraries[-1].heading = line if line.kind is Kind.HEADER else None
        if line.kind is not Kind.HOLDINGS:
            continue
        library = libraries[-1]
        if _level(line, library, record) == LOCAL_LEVEL:
            library.add(line)
            continue
        number = _copy_number(line, record)
        if not library.copies or _starts_copy(line, number, library.copies[-1], record):
            library.copies.append(Copy(library, number))
        library.copies[-1].add(line)
    if record.format.is_plus:
        for library in libraries:
            library.copies = _regrouped(library)
    return [it for it in libraries if it.heading or it.lines or it.copies]


def _regrouped(library: Library) -> list[Copy]:
    """Gather the PICA+ fields that have one occurrence, and make a copy for each of their 208@."""
    by_number: dict[int | None, list[Line]] = {}
    for copy in library.copies:
        by_number.setdefault(copy.number, []).extend(copy.lines)
    copies = []
    for number, lines in by_number.items():
        for start, end in pairwise([*_starts_of_copies(lines), len(lines)]):
            copies.append(Copy(library, number))
            for line in lines[start:end]:
                copies[-1].add(line)
    return copies


def _starts_of_copies(lines: list[Line]) -> list[int]:
    """A dump sorts a copy's fields, so that some stand before its 208@. A download has it first."""
    tags = [line.text[:4] for line in lines]
    places = [place for place, tag in enumerate(tags) if tag == COPY_START]
    is_sorted = bool(places) and min(tags[places[-1] :]) == COPY_START
    starts = [0]
    for start in places[1:]:
        while is_sorted and tags[start - 1] < COPY_START:
            start -= 1
        starts.append(start)
    return starts


def _plus_tag(line: Line, record: "Record") -> str:
    if record.format.is_plus:
        return line.text.partition(" ")[0]
    return record.profile.plus_tags.get(line.tag, "")


def _level(line: Line, library: Library, record: "Record") -> str:
    """A field that the profile doesn't place belongs to the copy above it, if there is one."""
    level = _plus_tag(line, record)[:1]
    if level in (LOCAL_LEVEL, COPY_LEVEL):
        return level
    return COPY_LEVEL if library.copies else LOCAL_LEVEL


def _starts_library(line: Line, library: Library, record: "Record") -> bool:
    if line.kind is Kind.HEADER:
        return LIBRARY_HEADING.match(line.text.lstrip(" ")) is not None
    if line.kind is not Kind.HOLDINGS:
        return False
    is_local = _level(line, library, record) == LOCAL_LEVEL
    return line.tag == LIBRARY_START or (is_local and bool(library.copies))


def _copy_number(line: Line, record: "Record") -> int | None:
    """PICA+ numbers each field of a copy, and PICA3 only its first."""
    plus_tag = _plus_tag(line, record)
    if record.format.is_plus:
        digits = plus_tag.partition("/")[2]
    else:
        digits = line.tag[1:] if plus_tag == COPY_START else ""
    return int(digits) if digits.isdigit() else None


def _starts_copy(line: Line, number: int | None, copy: Copy, record: "Record") -> bool:
    if record.format.is_plus:
        return number != copy.number
    return _plus_tag(line, record) == COPY_START
