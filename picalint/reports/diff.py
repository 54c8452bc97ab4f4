"""This module shows what the fixes would change, as a unified diff."""

from collections.abc import Iterable, Iterator

from picalint.fixes.changes import ChangedLines, line_start, lines_of, skip_lines
from picalint.messages import printable
from picalint.reports.report import with_slashes

_CONTEXT = 3
_NO_LINE_END = "\n\\ No newline at end of file\n"


def unified_diff(path: str, before: str, changes: Iterable[ChangedLines]) -> Iterator[str]:
    """Yield a file's diff. It is made from the edits, since comparing two texts is slow."""
    name = printable(with_slashes(path))
    yield f"--- {name}\t\n+++ {name}\t\n" if " " in name else f"--- {name}\n+++ {name}\n"
    grown = 0
    for hunk in _hunks(changes):
        leading = _lines_before(before, hunk[0].start)
        trailing = lines_of(before[hunk[-1].end : skip_lines(before, hunk[-1].end, _CONTEXT)])
        first = hunk[0].line - len(leading)
        length = hunk[-1].end_line + len(trailing) - first
        growth = sum(len(change.new) - len(change.old) for change in hunk)
        yield f"@@ -{_range(first, length)} +{_range(first + grown, length + growth)} @@\n"
        grown += growth
        yield from _signed(" ", leading)
        yield from _body(before, hunk)
        yield from _signed(" ", trailing)


def _hunks(changes: Iterable[ChangedLines]) -> Iterator[list[ChangedLines]]:
    hunk: list[ChangedLines] = []
    for change in changes:
        if hunk and change.line - hunk[-1].end_line > 2 * _CONTEXT:
            yield hunk
            hunk = []
        hunk.append(change)
    if hunk:
        yield hunk


def _body(before: str, hunk: list[ChangedLines]) -> Iterator[str]:
    position = hunk[0].start
    added: list[str] = []
    for change in hunk:
        # Neighbouring lines show as one block: first all that go, then all that come.
        if change.start > position:
            yield from _signed("+", added)
            yield from _signed(" ", lines_of(before[position : change.start]))
            added = []
        yield from _signed("-", change.old)
        added += change.new
        position = change.end
    yield from _signed("+", added)


def _lines_before(text: str, end: int) -> list[str]:
    start = end
    for _ in range(_CONTEXT):
        start = line_start(text, max(start - 1, 0))
    return lines_of(text[start:end])


def _range(first: int, length: int) -> str:
    return f"{first if length else first - 1},{length}"


def _signed(sign: str, lines: list[str]) -> Iterator[str]:
    for line in lines:
        yield sign + (line if line.endswith(("\n", "\r")) else line + _NO_LINE_END)
