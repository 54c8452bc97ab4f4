"""This module applies edits to a text. Whatever no edit names stays as it is."""

from bisect import bisect_left, insort
from collections.abc import Iterable

from picalint.engine.findings import Edit, Finding, Fix
from picalint.fixes.changes import Change, skip_lines

_Range = tuple[tuple[int, int], tuple[int, int]]


def compatible_fixes(findings: Iterable[Finding]) -> list[Fix]:
    """Choose fixes of one file that leave each other alone. The rest wait a round."""
    taken: list[_Range] = []
    chosen: dict[tuple[Edit, ...], Fix] = {}
    fixes = [finding.fix for finding in findings if finding.fix]
    for fix in sorted(fixes, key=lambda fix: -len(fix.edits)):
        if fix.edits not in chosen and not any(_collides(edit, taken) for edit in fix.edits):
            chosen[fix.edits] = fix
            for edit in fix.edits:
                insort(taken, _range(edit))
    return list(chosen.values())


def _range(edit: Edit) -> _Range:
    return (edit.line, edit.column), (edit.end_line, edit.end_column)


def _collides(edit: Edit, taken: list[_Range]) -> bool:
    """Edits that touch collide too, unless they meet where a line starts or add whole lines."""
    start, end = _range(edit)
    adds_line = start == end and edit.text != edit.text.strip("\r\n")
    place = bisect_left(taken, (start, end))
    for other_start, other_end in taken[max(place - 1, 0) : place + 1]:
        if start < other_end and other_start < end:
            return True
        if adds_line and other_start == other_end:
            continue
        if start == other_end and (start[1] > 1 or other_start == other_end):
            return True
        if end == other_start and (end[1] > 1 or start == end):
            return True
    return False


def edited(text: str, edits: Iterable[Edit]) -> tuple[str, list[Change]]:
    """Return the new text, and where it differs from the old."""
    pieces: list[str] = []
    changes: list[Change] = []
    position = length = 0
    line, line_start = 1, 0
    for edit in sorted(edits):
        line, line_start = edit.line, skip_lines(text, line_start, edit.line - line)
        start = min(line_start + edit.column - 1, len(text))
        end = skip_lines(text, line_start, edit.end_line - line) + edit.end_column - 1
        end = min(end, len(text))
        new = edit.text
        pieces += filter(None, (text[position:start], new))
        # With a line gone, a CR before it and an LF after it would melt into one line end.
        if pieces and pieces[-1].endswith("\r") and text.startswith("\n", end):
            pieces.append("\n")
            new += "\n"
        length += start - position
        changes.append(Change(start, end, length, length + len(new)))
        position, length = end, length + len(new)
    return "".join([*pieces, text[position:]]), changes
