"""This module tracks which stretches of a text have changed over any number of rounds of fixes."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from picalint.formats.splitting import LINE_END, lines_with_ends


class Change(NamedTuple):
    """A stretch of the new text took the place of one of the old. Both count code points."""

    start: int
    end: int
    new_start: int
    new_end: int


class ChangedLines(NamedTuple):
    """These are whole lines before and after a change, with their line ends."""

    line: int
    """This is the number of the first old line, counted from 1."""
    start: int
    """That line starts at this offset in the old text."""
    old: list[str]
    new: list[str]

    @property
    def end_line(self) -> int:
        return self.line + len(self.old)

    @property
    def end(self) -> int:
        return self.start + sum(map(len, self.old))


def composed(first: list[Change], second: list[Change]) -> list[Change]:
    """Return the changes from the text before `first` to the text after `second`."""
    # Both lists have stretches in the text between them, where they can be merged.
    stretches = [(it.new_start, it.new_end, _growth(it), 0) for it in first]
    stretches += [(it.start, it.end, 0, _growth(it)) for it in second]
    changes: list[Change] = []
    reached, grown_first, grown_second = -1, 0, 0
    for start, end, in_first, in_second in sorted(stretches):
        old_start, new_start = start - grown_first, start + grown_second
        if start <= reached:
            old_start, _, new_start, _ = changes.pop()
        reached = max(reached, end)
        grown_first += in_first
        grown_second += in_second
        changes.append(Change(old_start, reached - grown_first, new_start, reached + grown_second))
    return changes


def _growth(change: Change) -> int:
    return (change.new_end - change.new_start) - (change.end - change.start)


def changed_lines(old: str, new: str, changes: list[Change]) -> Iterator[ChangedLines]:
    line, counted = 1, 0
    for start, end, new_start, new_end in _widened(old, new, changes):
        before, after = lines_of(old[start:end]), lines_of(new[new_start:new_end])
        while before and after and before[-1] == after[-1]:
            del before[-1], after[-1]
        while before and after and before[0] == after[0]:
            start += len(before[0])
            del before[0], after[0]
        if before or after:
            line += count_line_ends(old, counted, start)
            counted = start
            yield ChangedLines(line, start, before, after)


def _widened(old: str, new: str, changes: list[Change]) -> list[Change]:
    """Widen the changes to whole lines, and join those that then overlap."""
    wide: list[Change] = []
    for start, end, new_start, new_end in changes:
        # An LF that comes to stand after a CR changes the end of the line before.
        reaches_back = start > 0 and old[start - 1] == "\r" and new.startswith("\n", new_start)
        first = line_start(old, start - reaches_back)
        new_start -= start - first
        if wide and first < wide[-1].end:
            first, _, new_start, _ = wide.pop()
        last = skip_lines(old, end, 1)
        wide.append(Change(first, last, new_start, new_end + last - end))
    return wide


def lines_of(text: str) -> list[str]:
    return [line for line in lines_with_ends(text) if line]


def count_line_ends(text: str, start: int, end: int) -> int:
    feeds, returns = text.count("\n", start, end), text.count("\r", start, end)
    return feeds + returns - text.count("\r\n", start, end) if returns else feeds


def line_start(text: str, position: int) -> int:
    """Return where the line starts that the character at `position` belongs to."""
    if position and text.startswith("\r\n", position - 1):
        position -= 1
    while position and text[position - 1] not in "\r\n":
        position -= 1
    return position


def skip_lines(text: str, position: int, count: int) -> int:
    """Return the position after `count` more line ends, or the end of the text."""
    if not count:
        return position
    end = next(islice(LINE_END.finditer(text, position), count - 1, None), None)
    return end.end() if end else len(text)
