"""This module keeps the scan of an open document, and tells which record a line belongs to."""

from bisect import bisect_left, bisect_right
from functools import cached_property
from operator import attrgetter

from picalint.collection.summary import Summary
from picalint.engine.checker import checker_for
from picalint.engine.scans import ScannedFile
from picalint.engine.settings import Settings
from picalint.formats.chunks import Chunk, chunks_of
from picalint.formats.line_formats import read_record
from picalint.formats.pica3 import PICA3
from picalint.formats.reader import Reader
from picalint.profiles.model import Profile
from picalint.records.field import Format
from picalint.records.record import Record

_LINE = attrgetter("line")


class Block:
    """A block is the lines of one record in a document, even if none of them is a field yet."""

    def __init__(self, line: int, text: str, profile: Profile, format: Format) -> None:
        self.line = line
        self.text = text
        self.last_line = line + text.count("\n")
        self._of_file = profile, format

    @cached_property
    def record(self) -> Record:
        """A record may have another catalogue or format than its document."""
        return read_record(self.text, *self._of_file)


class DocumentScan:
    """This scans a document again after a change, and checks only the records that changed."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.format: Format = PICA3
        self.file: ScannedFile | None = None
        """This is the last scan, which may be of an earlier text."""
        self._is_current = False
        self._chunks: list[Chunk] = []
        self._blocks: list[Block] | None = None

    def note_change(self) -> None:
        self._is_current = False

    def update(self, lines: list[str], line_end: str, settings: Settings) -> ScannedFile:
        """Return the scan of these lines. This raises `PicalintError` if they are past a limit."""
        earlier = self.file if self.file and self.file.settings is settings else None
        if earlier and self._is_current:
            return earlier
        self._chunks, self._blocks = [], None
        reader = Reader(line_end.join(lines))
        chunks = list(chunks_of(reader, settings.profile))
        scan = checker_for(settings).scan_chunks(
            self.path, chunks, earlier.scan if earlier else None
        )
        self.file, self.format = ScannedFile(settings, scan), reader.format.line_format
        self._chunks, self._is_current = chunks if reader.takes_fixes else [], True
        return self.file

    @property
    def blocks(self) -> list[Block]:
        """A document that the rules see as another text, such as XML, has no blocks."""
        if self._blocks is None and self.file:
            profile = self.file.settings.profile
            records = (record for chunk in self._chunks for record in chunk.records)
            self._blocks = [Block(line, it.text, profile, self.format) for line, it in records]
        return self._blocks or []

    def block_at(self, line: int) -> Block | None:
        """Return the record that starts last at or before a line, which counts from 1."""
        index = bisect_right(self.blocks, line, key=_LINE)
        return self.blocks[index - 1] if index else None

    def summary_of(self, block: Block) -> Summary | None:
        summaries = self.file.scan.summaries if self.file else []
        index = bisect_left(summaries, block.line, key=_LINE)
        return next((it for it in summaries[index : index + 1] if it.line == block.line), None)
