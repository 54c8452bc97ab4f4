"""Checking an open document again, but only the records whose text changed."""

from bisect import bisect_left, bisect_right

from picalint.engine.checker import checker_for
from picalint.engine.findings import Finding
from picalint.engine.scans import Scan, ScannedFile, Style
from picalint.engine.settings import Settings
from picalint.forms.foreign import SAMPLE_LENGTH
from picalint.forms.splitting import split_records
from picalint.syntax import spelling
from picalint.syntax.records import Record


class Block:
    """One record of the document, with what checking it gave."""

    __slots__ = ("line", "scan", "text")

    def __init__(self, path: str, line: int, text: str, settings: Settings) -> None:
        self.line = line
        self.text = text
        self.scan = Scan()
        checker_for(settings).scan_record(path, Record(text, line), self.scan)

    def move_to(self, line: int) -> None:
        """Fixes are dropped rather than moved: `DocumentScan.with_fixes` makes them on demand."""
        step, scan = line - self.line, self.scan
        self.line = line
        for summary in scan.summaries:
            summary.line = line
        if scan.findings:
            scan.findings = [finding.moved(step) for finding in scan.findings]
        if scan.suppressions:
            scan.suppressions = [suppression.moved(step) for suppression in scan.suppressions]


class DocumentScan:
    def __init__(self, path: str) -> None:
        self.path = path
        self.blocks: list[Block] = []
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
        if not self._file or self._file.settings is not settings:
            self.blocks = []
        self._file = None
        sample = "\n".join(lines[:SAMPLE_LENGTH])
        scan = Scan(Style(line_end, spelling.is_decomposed(sample)))
        if checker_for(settings).is_foreign(self.path, sample, scan):
            self.blocks = []
        else:
            self._split_again(lines, settings)
        for block in self.blocks:
            scan.extend(block.scan)
        self._file, self._unchanged, self._length = ScannedFile(settings, scan), None, len(lines)
        return self._file

    def block_at(self, line: int) -> Block | None:
        """The record that starts last at or before a line, which counts from 1."""
        index = bisect_right(self.blocks, line, key=lambda block: block.line)
        return self.blocks[index - 1] if index else None

    def with_fixes(self, first: int, last: int) -> ScannedFile | None:
        """The last scan, with fixes for the findings in these lines."""
        if not self._file:
            return None
        settings, whole = self._file
        scan = Scan(whole.style)
        scan.summaries, scan.suppressions = whole.summaries, whole.suppressions
        for block in self.blocks:
            findings: list[Finding] = block.scan.findings
            if findings and findings[0].line <= last and first <= findings[-1].line:
                findings = Block(self.path, block.line, block.text, settings).scan.findings
            scan.findings += findings
        return ScannedFile(settings, scan)

    def _split_again(self, lines: list[str], settings: Settings) -> None:
        """An edit can join or part records, so one more on each side is looked at again."""
        before, after = self._unchanged or (0, 0)
        blocks, step = self.blocks, len(lines) - self._length
        first = max(bisect_left(blocks, before + 1, key=lambda block: block.line) - 2, 0)
        last = bisect_right(blocks, self._length - after + 1, key=lambda block: block.line) + 1
        start = blocks[first].line if first else 1
        end = blocks[last].line + step if last < len(blocks) else len(lines) + 1
        # Popped in their order, so that equal records keep their places.
        unused: dict[str, list[Block]] = {}
        for block in reversed(blocks[first:last]):
            unused.setdefault(block.text, []).append(block)
        fresh = []
        for line, text in list(split_records("\n".join(lines[start - 1 : end - 1]), start)):
            block = (
                unused[text].pop() if unused.get(text) else Block(self.path, line, text, settings)
            )
            if block.line != line:
                block.move_to(line)
            fresh.append(block)
        for block in blocks[last:] if step else ():
            block.move_to(block.line + step)
        blocks[first:last] = fresh
