"""This check reports a record that stray blank lines have split, and the reader has rejoined."""

from itertools import pairwise

from picalint.engine.problems import LineChange, Problem, Repair
from picalint.engine.rule import Problems
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.damage import stray_blank_lines
from picalint.records.line import Line
from picalint.records.record import Record
from picalint.rules.records.structure import REC001

_SPLIT = Text(
    "A blank line ends a record, but the fields of lines {0} to {1} belong together",
    "Eine Leerzeile beendet den Datensatz, aber die Felder der Zeilen {0} bis {1} gehören zusammen",
)
_REMOVE = Text("Remove the blank lines", "Leerzeilen entfernen")


@REC001.on_record(stray_blank_lines, of_any_kind=True)
def split_by_blank_lines(record: Record, profile: Profile) -> Problems:
    blank_lines = stray_blank_lines(record)
    if not blank_lines:
        return
    first, missing = _incomplete_piece(record, blank_lines)
    field = record.field(first.index)
    repair = Repair(_REMOVE, safe=False, changes=LineChange.REMOVE_BLANK_LINES)
    whole_record = 0, len(record.lines) - 1
    yield Problem(field, field.tag_span, _SPLIT, repair, about=missing, named_lines=whole_record)


def _incomplete_piece(record: Record, blank_lines: list[int]) -> tuple[Line, str]:
    """Return the first field of a piece that lacks a tag, and that tag. Later pieces go first."""
    pieces = (record.lines[start:end] for start, end in pairwise([0, *blank_lines, None]))
    first, *later = ([line for line in piece if line.is_title_field] for piece in pieces)
    for fields in filter(None, [*later, first]):
        tags = {line.tag for line in fields}
        if missing := [tag for tag in record.profile.required if tag not in tags]:
            return fields[0], missing[0]
    return first[0], ""
