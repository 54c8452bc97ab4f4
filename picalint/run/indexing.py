"""This module reads the records of dumps into a store."""

import os
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import cache
from typing import BinaryIO, TypeVar

from picalint.collection.store import SQLITE_MARK
from picalint.collection.store_writer import SourceFile, StoreWriter
from picalint.collection.summary import Summary, summarise
from picalint.errors import PicalintError, about, unreadable
from picalint.formats.detect import FileFormat
from picalint.formats.line_formats import read_record
from picalint.formats.plain import PLAIN
from picalint.formats.reader import Reader, ReadRecord
from picalint.formats.source_map import Damage, Transcript
from picalint.messages import Text
from picalint.profiles.detection import detect_catalogue
from picalint.profiles.loader import load_profile
from picalint.profiles.marc import MARC_PROFILE
from picalint.profiles.model import Profile
from picalint.records.identifiers import has_idn_form
from picalint.records.line import Kind
from picalint.records.record import Record
from picalint.records.titles import title_of

MOST_NAMED = 100
_RECORDS_PER_REPORT = 500
_MARC = (FileFormat.MARC, FileFormat.MARC_XML)
_Item = TypeVar("_Item")

_IS_INDEX = Text(
    "is an index or database, not a dump", "ist ein Index oder eine Datenbank, kein Abzug"
)
_IS_PACKED_INDEX = Text(
    "is a packed index or database; unpack it",
    "ist ein gepackter Index oder eine gepackte Datenbank; bitte entpacken",
)
_NO_DUMP = Text(
    "is {kind}, not PICA3, PICA+ or MARC 21", "ist {kind}, nicht PICA3, PICA+ oder MARC 21"
)
_DELETED = Text("{idn} is marked as deleted", "{idn} ist als gelöscht markiert")
_NO_IDN = Text("has no IDN", "hat keine IDN")
_BAD_IDN = Text("`{idn}` is no IDN", "`{idn}` ist keine IDN")
_TWO_RECORDS = Text("two records run together", "zwei Datensätze sind nicht getrennt")
_PATCH = Text("is a patch, not a whole record", "ist ein Patch, kein ganzer Datensatz")
_AUTHORITY = Text("is an authority record, not a title", "ist ein Normdatensatz, kein Titel")


@dataclass
class Indexer:
    """A bad record is counted and left out. A file that can't be read to its end is an error."""

    writer: StoreWriter
    profile: Profile | None = None
    """PICA files are read with this profile. Without one, each file's content tells."""
    encoding: str | None = None
    progress: Callable[[int], None] | None = None
    """This is told how many bytes of the present file are done."""
    faults: int = 0
    named: list[PicalintError] = field(default_factory=list)
    """These are the first faults."""

    def add(self, path: str, pipe: BinaryIO | None = None, *, dated: bool = True) -> None:
        try:
            with ExitStack() as stack:
                file = pipe or stack.enter_context(open(path, "rb"))
                status = None if pipe else os.fstat(file.fileno())
                changed = time.localtime(status.st_mtime if status else None)
                date = time.strftime("%Y-%m-%d", changed) if dated else ""
                is_regular = status is not None and stat.S_ISREG(status.st_mode)
                self._add_all(path, date, Reader(file, self.encoding), file if is_regular else None)
        except OSError as error:
            raise unreadable(path, error) from None
        except PicalintError as error:
            raise about(path, error.text) from None

    def _add_all(self, path: str, date: str, reader: Reader, file: BinaryIO | None) -> None:
        if reader.content.start.startswith(SQLITE_MARK):
            raise PicalintError(_IS_PACKED_INDEX if reader.content.is_gzipped else _IS_INDEX)
        if reader.format in _MARC:
            self._add_marc(SourceFile(path, MARC_PROFILE, date), reader, file)
            return
        if (kind := reader.format.foreign_name) and not reader.content.failure:
            raise PicalintError(_NO_DUMP.format(kind=kind))
        profile = _profile_for(reader.head, self.profile)
        origin = SourceFile(path, profile.name, date)
        for item in self._reporting(_sound_records(reader, profile), file):
            if isinstance(item, Damage):
                self._count(path, item)
            else:
                self._add_record(origin, *item)

    def _add_marc(self, origin: SourceFile, reader: Reader, file: BinaryIO | None) -> None:
        from picalint.formats.marc_to_plain import plain_records

        profile, newest = load_profile(origin.profile), ""
        for number, item in enumerate(
            self._reporting(plain_records(reader.content.blocks()), file), 1
        ):
            if isinstance(item, Text):
                self._count(origin.path, Damage(number, None, item))
                continue
            if item.text is None:
                self.writer.delete(item.idn, profile)
                self._count(origin.path, Damage(number, None, _DELETED.format(idn=item.idn)))
            else:
                record = read_record(item.text, profile, PLAIN)
                self._add_record(origin, Transcript(number, 0, item.text), record)
            if newest < item.changed <= origin.date:
                newest = item.changed
        # The file's own date is that of its download, which may be months after the dump was made.
        if newest:
            self.writer.set_date(origin, newest)

    def _add_record(self, origin: SourceFile, item: Transcript, record: Record) -> None:
        if cause := _fault_of(record):
            self._count(origin.path, Damage(item.number, item.line or None, cause))
        elif record.lines_by_tag:
            self.writer.add(
                origin, _essentials(record), _title_of(record), subtitle=_subtitle_of(record)
            )

    def _reporting(self, items: Iterator[_Item], file: BinaryIO | None) -> Iterator[_Item]:
        for number, item in enumerate(items, 1):
            if self.progress and file and number % _RECORDS_PER_REPORT == 0:
                self.progress(file.tell())
            yield item

    def _count(self, path: str, damage: Damage) -> None:
        self.faults += 1
        if self.faults <= MOST_NAMED:
            self.named.append(about(path, damage.text))


def _sound_records(reader: Reader, profile: Profile) -> Iterator[ReadRecord | Damage]:
    """Leave out a damaged record whole, since the lost field may be a link back."""
    for item in reader.sound_records(profile):
        if isinstance(item, Damage) and item.line is None:  # The rest of the file is lost.
            raise PicalintError(item.text)
        yield item


def _profile_for(sample: str, configured: Profile | None) -> Profile:
    """Return a file's profile. Titles and authority records never share one."""
    detected = load_profile(detect_catalogue(sample))
    if configured and configured.is_authority == detected.is_authority:
        return configured
    return detected


def _fault_of(record: Record) -> Text | None:
    if record.guest and record.profile.is_authority:
        return _AUTHORITY
    if not record.lines_by_tag:
        return _NO_IDN if record.unusual_lines(Kind.MALFORMED) else None
    if record.is_partial:
        return _PATCH
    if record.holds_two_records:
        return _TWO_RECORDS
    if not record.idn:
        return _NO_IDN
    return None if has_idn_form(record.idn) else _BAD_IDN.format(idn=record.idn)


def _essentials(record: Record) -> Summary:
    """Summarise a record without its holdings and the fields that have no role, which go unused."""
    tags = _tags_with_role(record.profile)
    kept = [
        line.raw
        for line in record.lines
        if (line.is_title_field and line.tag in tags) or line.kind is Kind.HEADER
    ]
    text = "\n".join(kept).encode("utf-8", "surrogatepass")
    return replace(summarise(record, "", 1), encoded_text=text, anchors=())


@cache
def _tags_with_role(profile: Profile) -> set[str]:
    return {tag for tag, definition in profile.fields.items() if definition.role}


def _subtitle_of(record: Record) -> str:
    """Return the rest of the title field: subtitles, parallel titles and who is responsible."""
    subfields = (it for field in record.fields_with("title") for it in field.subfields)
    return " ".join(it.value for it in subfields if it.role not in ("title", "idn"))


def _title_of(record: Record) -> str:
    """Return the title with its section, which is all that tells many series apart."""
    sections = (it.value for one in record.fields_with("section") for it in one.subfields)
    return " ".join((title_of(record), *sections))
