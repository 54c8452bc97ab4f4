"""This module writes a record out as PICA Plain, and notes where each part stands in the file."""

import re
from array import array

from picalint.errors import PicalintError
from picalint.formats.source_map import BAD_FIELD, TOO_LARGE, Damage, Transcript
from picalint.formats.splitting import LINE_LIMIT, RECORD_LIMIT
from picalint.messages import Text
from picalint.profiles.tags import FULL_PLUS_TAG, SUBFIELD_CODE, is_system_tag

UNDECODED = re.compile("[\ud800-\udfff]")
"""These lone surrogates stand for bytes that could not be decoded."""
ADDED, REMOVED = "+", "-"

_TAG, _CODE = re.compile(FULL_PLUS_TAG), re.compile(SUBFIELD_CODE)
_MOST_FAULTS = 10

_MOSTLY_BAD = Text(
    "has more such fields, and is left out whole",
    "hat weitere solche Felder und wird ganz ausgelassen",
)
_LONG_FIELD = Text(
    "{tag} is longer than the limit of {limit} characters, and is left out",
    "{tag} ist länger als die Grenze von {limit} Zeichen und wird ausgelassen",
)
_UNWRAPPED = Text(
    "has a blank in place of a line break", "hat ein Leerzeichen anstelle eines Zeilenumbruchs"
)
_ODD_CODE = Text(
    "loses its subfield `${code}`, because a code must be a letter or a digit",
    "verliert das Unterfeld `${code}`, weil ein Code ein Buchstabe oder eine Ziffer sein muss",
)
_PATCH = Text(
    "belongs to a patch, which is read without its marks and its removed fields",
    "gehört zu einem Patch, der ohne seine Marken und ohne die entfernten Felder gelesen wird",
)


class Transcriber:
    """The reader of a format hands the parts of a record to this, each with its line and column."""

    def __init__(self, number: int, line: int) -> None:
        self.number = number
        self.line = line
        self.is_patch = False
        self._damage: list[Damage] = []
        self._lines: list[str] = []
        self._anchors = array("q")
        self._inexact: list[tuple[int, Text]] = []
        self._offset = 0
        self._reason: Text | None = None
        self._start_line(line)

    def start_field(self, tag: str, occurrence: str, line: int, column: int) -> None:
        """Begin a field. An occurrence such as `1`, as PicaPlus-xml writes it, means `/01`."""
        self._start_line(line)
        self._tag = f"{tag}/{occurrence:0>2}" if occurrence else tag
        self._is_sound = _TAG.fullmatch(self._tag) is not None
        self._write(f"{self._tag} ", line, column)

    def start_subfield(self, code: str, line: int, column: int) -> None:
        is_odd = not _CODE.fullmatch(code)
        # The GND's old stamps have a `$:`. No cataloguer can mend that, so it is no damage.
        self._skips_value = is_odd and len(code) == 1 and is_system_tag(self._tag)
        if self._skips_value:
            self._reason = _ODD_CODE.format(code=code)
            return
        if is_odd:
            self._is_sound = False
        self._write(f"${code}", line, column)

    def add_value(self, text: str, line: int, column: int) -> None:
        """Add the value of the subfield, or a part of it that stands in one piece in the file."""
        if self._skips_value:
            return
        if "\n" in text or "\r" in text:
            text = text.replace("\n", " ").replace("\r", " ")
            self._reason = _UNWRAPPED
        # Plain doubles a dollar sign, and both halves lead back to the one in the file.
        for part in text.replace("$", "$\n$").split("\n"):
            self._write(part, line, column)
            column += len(part) - 1

    def add_junk(self, text: str, line: int, column: int) -> None:
        """Add something that has no place in a field. The field is then reported as damaged."""
        self._is_sound = False
        self._write(text, line, column)

    def end_field(self) -> None:
        field = "".join(self._parts)
        if self._is_sound and len(field) <= LINE_LIMIT:
            if self._reason:
                self._inexact.append((len(self._lines), self._reason))
            self._lines.append(field)
            self._offset += 1
            if self._offset > RECORD_LIMIT:
                raise PicalintError(TOO_LARGE.format(limit=RECORD_LIMIT))
            return
        self._offset = self._first_offset
        del self._anchors[self._first_anchor :]
        if self._is_sound:
            self.report(_LONG_FIELD.format(tag=field[:4], limit=LINE_LIMIT), self._field_line)
        else:
            self.report(BAD_FIELD.format(field=field), self._field_line)

    def add_line(self, text: str, line: int, column: int) -> None:
        """Add a whole line that is PICA Plain already, and has the length it has in the file."""
        self._start_line(line)
        self._write(text, line, column)
        self.end_field()

    def report(self, cause: Text, line: int) -> None:
        if not self.is_hopeless:
            self._damage.append(Damage(self.number, line, cause))

    @property
    def is_hopeless(self) -> bool:
        """This is true if the record has so many faults that it is left out whole."""
        return len(self._damage) > _MOST_FAULTS

    def finish(self) -> list[Transcript | Damage]:
        """Return the record's damage, followed by what could be read of the record."""
        if self.is_hopeless:
            return [*self._damage[:_MOST_FAULTS], Damage(self.number, self.line, _MOSTLY_BAD)]
        if not self._lines:
            return [*self._damage]
        inexact = [(0, _PATCH), *self._inexact] if self.is_patch else self._inexact
        transcript = Transcript(
            number=self.number,
            line=self.line,
            text="\n".join(self._lines),
            anchors=self._anchors,
            inexact=tuple(inexact),
            is_patch=self.is_patch,
        )
        return [*self._damage, transcript]

    def _start_line(self, line: int) -> None:
        self._parts: list[str] = []
        self._tag = ""
        self._field_line = line
        self._first_offset, self._first_anchor = self._offset, len(self._anchors)
        self._is_sound = True
        self._skips_value = False
        self._reason = None

    def _write(self, text: str, line: int, column: int) -> None:
        if self._offset - self._first_offset <= LINE_LIMIT:
            self._parts.append(text)
            self._anchors.extend((self._offset, line, column))
            self._offset += len(text)
