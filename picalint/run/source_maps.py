"""Putting findings on a transcript back at their places in the file."""

import zlib
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from picalint.engine.checker import checker_for
from picalint.engine.findings import Finding, Location
from picalint.engine.scans import Scan, ScannedFile
from picalint.engine.settings import Settings
from picalint.errors import PicalintError, about, with_count
from picalint.formats.chunks import Chunk
from picalint.formats.source_map import Damage, Transcript
from picalint.messages import Text

if TYPE_CHECKING:
    from picalint.engine.spool import Spool

_Place = TypeVar("_Place", Finding, Location)

_MOST_DAMAGE_SHOWN = 100
_MORE_DAMAGE = Text("{count} more such faults", "{count} weitere solche Fehler")


class Placed(NamedTuple):
    line: int
    """The record's first, as the rules count."""
    anchors: tuple[int, ...] | bytes
    """Packed if they are many: XML has several for each subfield."""
    text: str
    """Empty if the record's summary has it."""


class Layout:
    """Of a file that gets no fixes. It knows only the records that a finding can be about."""

    def __init__(self, chunk: Chunk, scan: Scan) -> None:
        self._damage: list[Damage] = chunk.damage[:_MOST_DAMAGE_SHOWN]
        self._damage_count = len(chunk.damage)
        self._placed: list[Placed] = []
        self._on_disk: Callable[[int], list[Placed]] | None = None
        transcribed = [(line, it) for line, it in chunk.records if it.anchors]
        starts = [line for line, _ in transcribed]
        summarised = {summary.line for summary in scan.summaries}
        found = {bisect_right(starts, finding.line) - 1 for finding in scan.findings}
        for index, (line, transcript) in enumerate(transcribed):
            if line in summarised or index in found:
                text = "" if line in summarised else transcript.text
                self._placed.append(Placed(line, _packed(transcript), text))

    def extend(self, later: "Layout") -> None:
        self._placed += later._placed
        self._damage += later._damage[: _MOST_DAMAGE_SHOWN - len(self._damage)]
        self._damage_count += later._damage_count

    def move_to(self, spool: "Spool[Placed]", path: str, scan: Scan) -> None:
        """While the scan still has its summaries."""
        spool.add(path, (it._replace(text=_text_of(it, scan)) for it in self._placed))
        self._placed, self._on_disk = [], partial(spool.around, path)

    def errors(self, path: str) -> list[PicalintError]:
        causes = [damage.text for damage in self._damage]
        if more := self._damage_count - len(causes):
            causes.append(_MORE_DAMAGE.format(count=more))
        return [about(path, cause) for cause in causes]

    def first_error(self, path: str) -> list[PicalintError]:
        """Return all damage as one error, for a file that is read but not checked."""
        if not self._damage:
            return []
        return [with_count(about(path, self._damage[0].text), self._damage_count)]

    def place(self, scan: Scan, line: int, column: int, end: int) -> tuple[int, int, int]:
        """The line and both columns in the file. A stretch ends with the line that it starts in."""
        placed = self._on_disk(line) if self._on_disk else self._placed
        index = bisect_right(placed, line, key=lambda it: it.line) - 1
        if index < 0:
            return line, column, end
        first, anchors, _ = placed[index]
        text = _text_of(placed[index], scan)
        if isinstance(anchors, bytes):
            anchors = tuple(array("q", zlib.decompress(anchors)))
        *before, rest = text.split("\n", line - first)
        start = len(text) - len(rest) - 1 if before else -1
        return Transcript(0, 0, text, anchors).stretch_of(start + column, start + end)


def scan_transcribed(path: str, chunks: Iterable[Chunk], settings: Settings) -> tuple[Scan, Layout]:
    """Scan a text that the rules see as PICA Plain. The layout leads back to that text."""
    whole = Scan()
    layouts: dict[str, Layout] = {}
    for chunk in chunks:
        scan = checker_for(settings).scan_chunk(path, chunk)
        whole.extend(scan)
        add_layout(layouts, path, Layout(chunk, scan))
    return whole, layouts[path]


def add_layout(layouts: dict[str, Layout], path: str, later: Layout) -> None:
    if layouts.setdefault(path, later) is not later:
        layouts[path].extend(later)


def _text_of(placed: Placed, scan: Scan) -> str:
    if placed.text:
        return placed.text
    after = bisect_right(scan.summaries, placed.line, key=lambda it: it.line)
    return scan.summaries[after - 1].text


def _packed(transcript: Transcript) -> tuple[int, ...] | bytes:
    if isinstance(transcript.anchors, tuple):
        return transcript.anchors
    return zlib.compress(array("q", transcript.anchors), 1)


def without_fixes(findings: list[Finding], layouts: Mapping[str, Layout]) -> list[Finding]:
    return [
        it._replace(fix=None) if it.fix and it.fix.edits[0].path in layouts else it
        for it in findings
    ]


def in_their_files(
    findings: list[Finding], layouts: Mapping[str, Layout], files: Mapping[str, ScannedFile]
) -> list[Finding]:
    def placed(it: _Place) -> _Place:
        if it.path not in layouts:
            return it
        columns = it.column, it.end_column
        line, column, end = layouts[it.path].place(files[it.path].scan, it.line, *columns)
        return it._replace(line=line, column=column, end_column=end, source_columns=columns)

    def with_other_end_placed(it: Finding) -> Finding:
        return it._replace(related=placed(it.related)) if it.related else it

    return [placed(with_other_end_placed(it)) for it in findings]
