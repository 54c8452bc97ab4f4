"""This module works out what a damaged record most likely was before the damage."""

from itertools import pairwise

from picalint.records import damage
from picalint.records.record import Record


def undamaged_texts(record: Record) -> list[str]:
    """Return the record with one kind of damage undone.

    That gives both sides of a merge conflict, or the record with whole lines, or the single records
    that ran together.
    """
    if markers := damage.conflict_markers(record):
        return _sides(record, markers)
    typed = record.text.split("\n")
    if (lines := _whole_lines(record)) != typed:
        return ["\n".join(lines)]
    later = damage.later_records(record)
    starts = [0, *(_start(record, *it) for it in pairwise([0, *later])), len(record.lines)]
    return ["\n".join(typed[a:b]) for a, b in pairwise(starts)] if later else []


def _sides(record: Record, markers: list[int]) -> list[str]:
    signs = {index: record.field(index).text[0] for index in markers}
    ours, theirs = [], []
    # The conflict may have begun in an earlier record.
    after = {"<": ">", "|": "<", "=": "<", ">": "="}[signs[markers[0]]]
    for index, line in enumerate(record.text.split("\n")):
        if index in signs:
            after = signs[index]
            continue
        if after in "<>":
            ours.append(line)
        if after in "=>":
            theirs.append(line)
    return ["\n".join(side) for side in (ours, theirs) if side]


def _whole_lines(record: Record) -> list[str]:
    typed = record.text.split("\n")
    for index, gap, _ in reversed(damage.glues(record)):
        typed[index] = f"{typed[index][: gap.start]}\n{typed[index][gap.end :]}"
    lines: list[list[str]] = []
    wrapped = damage.wrapped_lines(record)
    for index, line in enumerate(typed):
        if index in wrapped:
            joint = damage.joint(record.lines[index - 1].raw, line)
            lines[-1][-1:] = lines[-1][-1].rstrip(" \t"), joint, line.lstrip(" \t")
        else:
            lines.append(
                [
                    (not record.lines[index].is_title_field and damage.unquoted(record, index))
                    or line
                ]
            )
    return ["".join(pieces) for pieces in lines]


def _start(record: Record, earliest: int, index: int) -> int:
    """Return where the record with the field at `index` starts: where its tags begin to rise."""
    while index - 1 > earliest:
        above, line = record.lines[index - 1 : index + 1]
        if not above.is_title_field or above.tag >= line.tag:
            break
        index -= 1
    return index
