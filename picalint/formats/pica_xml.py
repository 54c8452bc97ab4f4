"""This module reads PICA XML and PicaPlus-xml, however deep the records lie in a document."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from picalint.formats.source_map import Damage, Transcript
from picalint.formats.transcriber import Transcriber
from picalint.formats.xml_parsing import Parser, parse_records
from picalint.messages import Text
from picalint.profiles.tags import PLUS_TAG

# These are the names of the elements, each with the attributes for its tag and occurrence, or code.
_FIELDS = {"datafield": ("tag", "occurrence"), "tag": ("id", "occ")}
_SUBFIELDS = {"subfield": "code", "subf": "id"}
# Exports put facts about the record into these, beside its fields.
_ABOUT_THE_RECORD = ("leader", "header")
_TAG = re.compile(PLUS_TAG)
_LONGEST_MESSAGE = 300

_DIAGNOSTIC = Text(
    "the server sent an error instead: {message}",
    "der Server hat stattdessen einen Fehler gesendet: {message}",
)
_PACKED = Text(
    "is packed as a string; ask the server with `recordPacking=xml`",
    "ist als Zeichenkette verpackt; beim Server mit `recordPacking=xml` anfragen",
)
_STRAY = Text(
    "`{stray}` is not a field of PICA XML, and is left out",
    "`{stray}` ist kein Feld von PICA XML und wird ausgelassen",
)


def read_xml(pieces: Iterable[str], codec: str) -> Iterator[Transcript | Damage]:
    """Transcribe the decoded content of a file, which has line feeds and may be cut anywhere."""
    return parse_records(pieces, _RecordBuilder(), codec)


@dataclass
class _Element:
    """This is an open element that is no field. A server's reply wraps records in many."""

    name: str
    line: int
    is_reported: bool = False
    """This is true if this or an element around it has been reported as stray."""
    holds_fields: bool = False
    is_parent_of_fields: bool = False
    stray: tuple[str, int] | None = None
    """This is its first text or element with text, and the line. Beside fields, that is lost."""


class _RecordBuilder:
    def __init__(self) -> None:
        self.done: list[Transcript | Damage] = []
        self.number = 1
        self._line = 1
        self._record: Transcriber | None = None
        self._open: list[_Element] = []
        self._is_in_field = self._is_in_subfield = False
        self._diagnostic: str | None = None

    @property
    def is_in_record(self) -> bool:
        return self._record is not None

    def give_up_record(self) -> None:
        self.number += self.is_in_record
        self._record, self._diagnostic, self._open = None, None, []
        self._is_in_field = self._is_in_subfield = False

    def start(self, name: str, attributes: dict[str, str], parser: Parser) -> None:
        if self._record and self._is_in_field:
            if self._is_in_subfield or name not in _SUBFIELDS:
                self._record.add_junk(f"<{name}>", *parser.place())
            else:
                code = _attribute(attributes, _SUBFIELDS[name])
                self._record.start_subfield(code, *parser.place())
            self._is_in_subfield = True
        elif name in _FIELDS:
            self._start_field(name, attributes, parser)
        else:
            self._start_other(name, attributes, parser.place()[0])

    def text(self, text: str, parser: Parser) -> None:
        """Take text, of which the parser gives each line break and character reference alone."""
        if self._record and self._is_in_subfield:
            self._record.add_value(text, *parser.place())
        elif text.isspace():
            return
        elif self._record and self._is_in_field:
            self._record.add_junk(text, *parser.place())
        elif self._diagnostic is not None:
            self._diagnostic = f"{self._diagnostic} {text.strip()}"[:_LONGEST_MESSAGE]
        elif self._open and not (element := self._open[-1]).stray:
            element.stray = text.strip(), parser.place()[0]
            if element.name == "recordData" and not element.holds_fields:
                self.done.append(Damage(self.number, self._line, _PACKED))
                self.number += 1

    def end(self, name: str, parser: Parser) -> None:
        if self._record and self._is_in_field:
            self._is_in_subfield = False
            if name in _FIELDS:
                self._is_in_field = False
                self._record.end_field()
            return
        if self._open:
            self._end_other(self._open.pop())
        if name == "record":
            self._end_record()
        elif name == "diagnostic" and self._diagnostic is not None:
            cause = _DIAGNOSTIC.format(message=self._diagnostic.strip())
            self.done.append(Damage(self.number, self._line, cause))
            self._diagnostic = None

    def _start_field(self, name: str, attributes: dict[str, str], parser: Parser) -> None:
        tag, occurrence = (_attribute(attributes, it) for it in _FIELDS[name])
        self._current_record().start_field(tag, occurrence, *parser.place())
        self._is_in_field = True
        if self._open:
            self._open[-1].holds_fields = self._open[-1].is_parent_of_fields = True

    def _start_other(self, name: str, attributes: dict[str, str], line: int) -> None:
        element = _Element(name, line, is_reported=bool(self._open) and self._open[-1].is_reported)
        self._open.append(element)
        if name == "record":
            self._end_record()
            self._line = line
        elif name == "diagnostic":
            self._diagnostic = ""
        elif not element.is_reported:
            # This is a field with a misspelt name, or a subfield outside any field.
            tag = _attribute(attributes, "tag") or _attribute(attributes, "id")
            if name in _SUBFIELDS or _TAG.fullmatch(tag):
                element.is_reported = True
                shown = f"<{name}> {tag}".strip()
                self._current_record().report(_STRAY.format(stray=shown), line)

    def _end_other(self, element: _Element) -> None:
        if element.stray and element.is_parent_of_fields and self._record:
            stray, line = element.stray
            self._record.report(_STRAY.format(stray=stray), line)
        if not self._open:
            return
        parent = self._open[-1]
        parent.holds_fields |= element.holds_fields
        is_expected = element.holds_fields or element.name in _ABOUT_THE_RECORD
        if element.stray and not (is_expected or element.is_reported or parent.stray):
            parent.stray = f"<{element.name}>", element.line

    def _current_record(self) -> Transcriber:
        self._record = self._record or Transcriber(self.number, self._line)
        return self._record

    def _end_record(self) -> None:
        if self._record:
            self.done += self._record.finish()
            self._record = None
            self.number += 1


def _attribute(attributes: dict[str, str], name: str) -> str:
    """Return the value of an attribute, whose name may have a namespace prefix."""
    if name in attributes:
        return attributes[name]
    return next((value for key, value in attributes.items() if key.endswith(f":{name}")), "")
