"""This module defines a record's text with its place in the file, and a report of damage."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from picalint.messages import Text

CUT_OFF = Text("is cut off, and is left out", "ist abgeschnitten und wird ausgelassen")
BAD_BYTES = Text(
    "holds bytes that are not {codec}; `--encoding` names another encoding",
    "enthält Bytes, die kein {codec} sind; `--encoding` gibt eine andere Kodierung an",
)
BAD_FIELD = Text(
    "`{field}` is not a PICA+ field, and is left out",
    "`{field}` ist kein PICA+-Feld und wird ausgelassen",
)
TOO_LARGE = Text(
    "is larger than the limit of {limit} characters; reading stops here",
    "ist größer als die Grenze von {limit} Zeichen; das Lesen endet hier",
)
_AT_LINE = Text(
    "record {number} (line {line}): {cause}", "Datensatz {number} (Zeile {line}): {cause}"
)
_AT_RECORD = Text("record {number}: {cause}", "Datensatz {number}: {cause}")


class Transcript(NamedTuple):
    """A transcript is the text of one record, with a field in each line.

    PICA3, PICA Plain and downloads stay as the file has them. Every other format is transcribed,
    which means that it is written out as PICA Plain.
    """

    number: int
    """This counts the file's records from 1, the damaged ones too."""
    line: int
    """The record starts at this line of the file."""
    text: str
    anchors: Sequence[int] = ()
    """These are triples of an offset in `text`, and its line and column in the file. From each
    anchor on, both run in step. There are none if `text` is as the file has it."""
    inexact: tuple[tuple[int, Text], ...] = ()
    """These lines of `text` are not quite what the file says. Each index comes with the reason."""
    is_patch: bool = False
    """This is true if the file marks fields of the record as added or removed."""

    def place_of(self, offset: int) -> tuple[int, int]:
        """Return the line and column in the file of a character of a transcribed text."""
        starts = range(0, len(self.anchors), 3)
        index = starts[max(bisect_right(starts, offset, key=self.anchors.__getitem__) - 1, 0)]
        start, line, column = self.anchors[index : index + 3]
        return line, column + offset - start

    def stretch_of(self, start: int, end: int) -> tuple[int, int, int]:
        """Return the line, column and end column. What spans lines ends with its first line."""
        line, column = self.place_of(start)
        in_line = bisect_right(range(start, end), line, key=lambda it: self.place_of(it)[0])
        end_column = self.place_of(start + in_line - 1)[1] + 1 if in_line else column
        return line, column, end_column

    def line_of(self, index: int) -> int:
        """Return the line in the file for a line of the text, which is counted from 0."""
        if not self.anchors:
            return self.line + index
        return self.place_of(_line_starts(self.text)[index])[0]


class Damage(NamedTuple):
    """This reports a record, or a part of one, that can't be read."""

    number: int
    line: int | None
    """This is None if the damage ends the reading, so that the rest of the file is lost."""
    cause: Text

    @property
    def text(self) -> Text:
        wording = _AT_LINE if self.line else _AT_RECORD
        return wording.format(number=self.number, line=self.line, cause=self.cause)


FilePosition = tuple[int, int, int]
"""These are a line, a column and an end column of the file itself, counted from 1."""


def position_in_file(
    text: str, anchors: Sequence[int], index: int, column: int, end_column: int
) -> FilePosition | None:
    """Return where a stretch in one line of a transcribed record stands in its file.

    The result is None if the record has no anchors, because it is as the file has it.
    """
    if not anchors:
        return None
    before = _line_starts(text)[index] - 1
    return Transcript(0, 0, text, anchors).stretch_of(before + column, before + end_column)


@lru_cache(maxsize=8)
def _line_starts(text: str) -> list[int]:
    """Return where each line starts. One record may have thousands of findings that ask."""
    return list(accumulate((len(line) + 1 for line in text.split("\n")), initial=0))
