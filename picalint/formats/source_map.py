"""What a reader yields: a record as text with one field per line, or word of damage."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from picalint.messages import Text

TAG = r"[012][0-9][0-9][A-Z@](?:/[0-9]{2,3})?"
CODE = r"[0-9A-Za-z]"
MOST_BAD_FIELDS = 10

CUT_OFF = Text("is cut off, and is left out", "ist abgeschnitten und wird ausgelassen")
BAD_BYTES = Text(
    "holds bytes that are not {codec}; `--encoding` names another encoding",
    "enthält Bytes, die kein {codec} sind; `--encoding` gibt eine andere Kodierung an",
)
BAD_FIELD = Text(
    "`{field}` is not a PICA+ field, and is left out",
    "`{field}` ist kein PICA+-Feld und wird ausgelassen",
)
MOSTLY_BAD = Text(
    "has more such fields, and is left out whole",
    "hat weitere solche Felder und wird ganz ausgelassen",
)
LONG_FIELD = Text(
    "{tag} is longer than the limit of {limit} characters, and is left out",
    "{tag} ist länger als die Grenze von {limit} Zeichen und wird ausgelassen",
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
    """One record. A form that has no line for each field is written out as PICA Plain."""

    number: int
    """Counts the file's records from 1, damaged ones too."""
    line: int
    """Where the record starts in the file."""
    text: str
    anchors: Sequence[int] = ()
    """Triples of an offset in `text`, and its line and column in the file. From each anchor on,
    both run in step. There are none if `text` is as the file has it."""
    unwrapped: tuple[int, ...] = ()
    """The indexes of the fields in which a blank stands for a line break."""

    def place_of(self, offset: int) -> tuple[int, int]:
        """The line and column in the file of a character of a transcribed text."""
        starts = range(0, len(self.anchors), 3)
        index = starts[max(bisect_right(starts, offset, key=self.anchors.__getitem__) - 1, 0)]
        start, line, column = self.anchors[index : index + 3]
        return line, column + offset - start

    def stretch_of(self, start: int, end: int) -> tuple[int, int, int]:
        """The line, column and end column. What spans lines ends where its first line does."""
        line, column = self.place_of(start)
        in_line = bisect_right(range(start, end), line, key=lambda it: self.place_of(it)[0])
        return line, column, self.place_of(start + in_line - 1)[1] + 1 if in_line else column

    def line_of(self, place: int) -> int:
        """The file's line for one of the text, counted from 0."""
        if not self.anchors:
            return self.line + place
        return self.place_of(len(self.text) - len(self.text.split("\n", place)[-1]))[0]


class Damage(NamedTuple):
    """A record, or a part of one, that can't be read."""

    number: int
    line: int | None
    cause: Text

    @property
    def text(self) -> Text:
        wording = _AT_LINE if self.line else _AT_RECORD
        return wording.format(number=self.number, line=self.line, cause=self.cause)
