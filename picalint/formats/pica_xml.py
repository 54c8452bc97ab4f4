"""PICA XML and PicaPlus-xml, which name the same things differently, wherever they are nested."""

import re
from array import array

from picalint.errors import PicalintError
from picalint.formats.source_map import (
    BAD_FIELD,
    CODE,
    LONG_FIELD,
    MOST_BAD_FIELDS,
    MOSTLY_BAD,
    TAG,
    TOO_LARGE,
    Damage,
    Transcript,
)
from picalint.formats.splitting import LINE_LIMIT, RECORD_LIMIT
from picalint.formats.xml_parsing import Parser
from picalint.messages import Text

# An element's name, and the attributes that hold its tag and occurrence, or its code.
_FIELDS = {"datafield": ("tag", "occurrence"), "tag": ("id", "occ")}
_SUBFIELDS = {"subfield": "code", "subf": "id"}
_TAG, _CODE = re.compile(TAG), re.compile(CODE)
_LONGEST_MESSAGE = 300

_DIAGNOSTIC = Text(
    "the server sent an error instead: {message}",
    "der Server hat stattdessen einen Fehler gesendet: {message}",
)
_PACKED = Text(
    "is packed as a string; ask the server with `recordPacking=xml`",
    "ist als Zeichenkette verpackt; beim Server mit `recordPacking=xml` anfragen",
)


class PicaBuilder:
    def __init__(self) -> None:
        self.done: list[Transcript | Damage] = []
        self.number = 1
        self._line = 1
        self._diagnostic: str | None = None
        self._is_in_data = False
        self._start_record()

    def _start_record(self) -> None:
        self.is_in_record = False
        self._lines: list[str] = []
        self._anchors = array("q")
        self._unwrapped: list[int] = []
        self._faults = 0
        self._offset = 0
        self._field: list[str] | None = None
        self._is_in_subfield = False

    def give_up_record(self) -> None:
        self.number += self.is_in_record
        self._diagnostic = None
        self._start_record()

    def start(self, name: str, attributes: dict[str, str], parser: Parser) -> None:
        self._is_in_data = name == "recordData"
        if self._field is not None:
            code = attributes.get(_SUBFIELDS.get(name, ""), "")
            if self._is_in_subfield or not _CODE.fullmatch(code):
                self._is_sound = False
            self._is_in_subfield = True
            self._add(f"${code}", *parser.place())
        elif name in _FIELDS:
            tag, occurrence = _FIELDS[name]
            self._start_field(attributes.get(tag, ""), attributes.get(occurrence, ""), parser)
        elif name == "record":
            self._end_record()
            self._line = parser.place()[0]
        elif name == "diagnostic":
            self._diagnostic = ""

    def text(self, text: str, parser: Parser) -> None:
        if self._is_in_subfield:
            self._add_value(text, *parser.place())
        elif text.isspace():
            return
        elif self._field is not None:
            self._is_sound = False
            self._add(text, *parser.place())
        elif self._diagnostic is not None:
            self._diagnostic = f"{self._diagnostic} {text.strip()}"[:_LONGEST_MESSAGE]
        elif self._is_in_data:
            self._is_in_data = False
            self._report(_PACKED)
            self.number += 1

    def end(self, name: str, parser: Parser) -> None:
        self._is_in_data = False
        if self._field is not None and name in _FIELDS:
            self._end_field("".join(self._field))
        elif self._field is not None:
            self._is_in_subfield = False
        elif name == "record":
            self._end_record()
        elif name == "diagnostic" and self._diagnostic is not None:
            self._report(_DIAGNOSTIC.format(message=self._diagnostic.strip()))
            self._diagnostic = None

    def _start_field(self, tag: str, occurrence: str, parser: Parser) -> None:
        # PicaPlus-xml writes `occ="1"` for /01.
        tag += f"/{occurrence:0>2}" if occurrence else ""
        self.is_in_record = True
        self._field = []
        self._field_start = self._offset, len(self._anchors)
        self._is_sound, self._is_wrapped = bool(_TAG.fullmatch(tag)), False
        self._add(f"{tag} ", *parser.place())

    def _add_value(self, text: str, line: int, column: int) -> None:
        """The parser gives each line break and each character reference by itself."""
        if "\n" in text or "\r" in text:
            text, self._is_wrapped = text.replace("\n", " ").replace("\r", " "), True
        if "$" not in text:
            self._add(text, line, column)
            return
        for part in text.replace("$", "$\n$").split("\n"):
            self._add(part, line, column)
            column += len(part) - 1

    def _add(self, text: str, line: int, column: int) -> None:
        if self._field is not None and self._offset - self._field_start[0] <= LINE_LIMIT:
            self._field.append(text)
            self._anchors.extend((self._offset, line, column))
            self._offset += len(text)

    def _end_field(self, field: str) -> None:
        self._field, self._is_in_subfield = None, False
        if self._is_sound and len(field) <= LINE_LIMIT:
            if self._is_wrapped:
                self._unwrapped.append(len(self._lines))
            self._lines.append(field)
            self._offset += 1
            return
        self._offset, anchors = self._field_start
        del self._anchors[anchors:]
        self._faults += 1
        if self._faults <= MOST_BAD_FIELDS:
            too_long = LONG_FIELD.format(tag=field[:4], limit=LINE_LIMIT)
            self._report(too_long if self._is_sound else BAD_FIELD.format(field=field))

    def _end_record(self) -> None:
        if not self.is_in_record:
            return
        if self._faults > MOST_BAD_FIELDS:
            self._report(MOSTLY_BAD)
        elif self._offset > RECORD_LIMIT:
            raise PicalintError(TOO_LARGE.format(limit=RECORD_LIMIT))
        elif self._lines:
            text, unwrapped = "\n".join(self._lines), tuple(self._unwrapped)
            self.done.append(Transcript(self.number, self._line, text, self._anchors, unwrapped))
        self.number += 1
        self._start_record()

    def _report(self, cause: Text) -> None:
        self.done.append(Damage(self.number, self._line, cause))
