"""Checking an open document again, but only the records whose text changed."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace

from picalint.engine.checker import checker_for
from picalint.engine.findings import Finding
from picalint.engine.scans import Scan, ScannedFile, Style
from picalint.engine.settings import Settings
from picalint.formats.chunks import Chunk
from picalint.formats.detect import SAMPLE_LENGTH, detect_format
from picalint.formats.lines import read_record
from picalint.formats.pica3 import PICA3
from picalint.formats.plain import PLAIN
from picalint.formats.rejoining import rejoined
from picalint.formats.splitting import split_records
from picalint.profiles.model import Profile
from picalint.records import characters
from picalint.records.field import Format
from picalint.run.source_maps import Layout, scan_transcribed


@dataclass(frozen=True, slots=True)
class Block:
    """One record of the document, with what checking it gave."""

    line: int
    text: str
    profile: Profile
    format: Format
    scan: Scan
    as_checked: tuple[int, list[Finding]]
    """The line where the record stood then, and its findings there."""

    @property
    def has_safe_fix(self) -> bool:
        return any(it.fix and it.fix.safe for it in self.as_checked[1])

    @property
    def has_type(self) -> bool:
        return any(summary.record_type for summary in self.scan.summaries)

    @property
    def last_line(self) -> int:
        return self.line + self.text.count("\n")

    def moved_to(self, line: int) -> "Block":
        """Without fixes, which most edits don't need: `with_fixes` moves them on demand."""
        if line == self.line:
            return self
        step, scan = line - self.line, Scan()
        scan.summaries = [replace(summary, line=line) for summary in self.scan.summaries]
        scan.findings = [finding.moved(step) for finding in self.scan.findings]
        scan.suppressions = [suppression.moved(step) for suppression in self.scan.suppressions]
        return Block(line, self.text, self.profile, self.format, scan, self.as_checked)

    def with_fixes(self) -> list[Finding]:
        line, findings = self.as_checked
        return [it.moved_with_fix(self.line - line) for it in findings]


class DocumentScan:
    def __init__(self, path: str) -> None:
        self.path = path
        self.blocks: list[Block] = []
        self.format: Format = PICA3
        self.layout: Layout | None = None
        """Leads from a transcript back to the text."""
        self._file: ScannedFile | None = None
        self._length = 0
        self._unchanged: tuple[int, int] | None = (0, 0)
        """How many lines at the start and at the end no edit has touched; none if all."""

    def note_change(self, before: int, after: int) -> None:
        earlier = self._unchanged or (before, after)
        self._unchanged = min(before, earlier[0]), min(after, earlier[1])

    def update(self, lines: list[str], line_end: str, settings: Settings) -> ScannedFile:
        """Raises where the text is past a limit."""
        if self._file and self._file.settings is settings and not self._unchanged:
            return self._file
        sample = "\n".join(lines[:SAMPLE_LENGTH])
        file_format = detect_format(sample)
        format = file_format.line_format
        if not self._file or self._file.settings is not settings or format is not self.format:
            self.blocks = []
        self._file, self.format, self.layout = None, format, None
        scan = Scan(Style(line_end, characters.is_decomposed(sample)))
        if kind := file_format.foreign_name:
            checker_for(settings).report_foreign(self.path, kind, scan)
            self.blocks = []
        else:
            self._split_again(lines, settings)
        for block in self.blocks:
            scan.extend(block.scan)
        self._file, self._unchanged, self._length = ScannedFile(settings, scan), None, len(lines)
        return self._file

    def update_transcript(self, chunks: list[Chunk], settings: Settings) -> ScannedFile:
        if not self._file or self._file.settings is not settings or self._unchanged:
            self._file, self.blocks, self.format = None, [], PLAIN
            scan, self.layout = scan_transcribed(self.path, chunks, settings)
            self._file, self._unchanged = ScannedFile(settings, scan), None
        return self._file

    def of_other_text(self) -> "DocumentScan":
        """A copy that is ready for any new text, and knows the records of this one."""
        other = copy(self)
        other.note_change(0, 0)
        return other

    def block_at(self, line: int) -> Block | None:
        """The record that starts last at or before a line, which counts from 1."""
        index = bisect_right(self.blocks, line, key=lambda block: block.line)
        return self.blocks[index - 1] if index else None

    def with_fixes(self, is_wanted: Callable[[Block], bool]) -> ScannedFile | None:
        """The last scan, with fixes for the findings of some records."""
        if not self._file or not self.blocks:
            return self._file
        settings, whole = self._file
        scan = Scan(whole.style)
        scan.summaries, scan.suppressions = whole.summaries, whole.suppressions
        for block in self.blocks:
            if block.scan.findings:
                scan.findings += block.with_fixes() if is_wanted(block) else block.scan.findings
        return ScannedFile(settings, scan)

    def _checked(self, line: int, text: str, settings: Settings) -> Block:
        record, scan = read_record(text, settings.profile, self.format), Scan()
        checker_for(settings).scan_record(record, self.path, line, scan)
        return Block(line, text, record.profile, record.format, scan, (line, scan.findings))

    def _moved(self, block: Block, line: int, settings: Settings) -> Block:
        # The finding on a split record names its lines.
        if line != block.line and block.scan.findings and "\n\n" in block.text:
            return self._checked(line, block.text, settings)
        return block.moved_to(line)

    def _split_again(self, lines: list[str], settings: Settings) -> None:
        """An edit can join or part records, so one more on each side is looked at again."""
        before, after = self._unchanged or (0, 0)
        blocks, step = self.blocks, len(lines) - self._length
        first = max(bisect_left(blocks, before + 1, key=lambda block: block.line) - 2, 0)
        last = bisect_right(blocks, self._length - after + 1, key=lambda block: block.line) + 1
        # A piece without a type may belong to a record that a blank line has split.
        while first and not (blocks[first - 1].has_type and blocks[first].has_type):
            first -= 1
        while last < len(blocks) and not (blocks[last - 1].has_type and blocks[last].has_type):
            last += 1
        start = blocks[first].line if first else 1
        end = blocks[last].line + step if last < len(blocks) else len(lines) + 1
        known = {block.text: block for block in blocks[first:last]}
        pieces = split_records("\n".join(lines[start - 1 : end - 1]), start)
        fresh = [
            self._moved(known.pop(text), line, settings)
            if text in known
            else self._checked(line, text, settings)
            for line, text in rejoined(pieces, settings.profile, self.format)
        ]
        later = [self._moved(block, block.line + step, settings) for block in blocks[last:]]
        self.blocks = blocks[:first] + fresh + later
