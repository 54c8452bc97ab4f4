"""A record that stray blank lines have split. The reader has put it together again."""

from picalint.engine.problems import LineChange, Problem, Repair
from picalint.engine.rule import Problems
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.damage import stray_blank_lines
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
    following = next(line for line in record.lines[blank_lines[0] :] if line.is_title_field)
    field = record.field(following.index)
    repair = Repair(_REMOVE, safe=False, changes=LineChange.REMOVE_BLANK_LINES)
    whole_record = 0, len(record.lines) - 1
    yield Problem(field, field.tag_span, _SPLIT, repair, named_lines=whole_record)
