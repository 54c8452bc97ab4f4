"""This module reads PICA JSON, whose fields are arrays such as `["021A", null, "a", "Title"]`.

A record is an array of fields. The records may follow one another, or stand in an array, or each in
an object as Catmandu has it.
"""

import json
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from picalint.formats.source_map import BAD_BYTES, CUT_OFF, Damage, Transcript
from picalint.formats.splitting import cut_before
from picalint.formats.transcriber import ADDED, REMOVED, UNDECODED, Transcriber
from picalint.messages import Text

_STRING = r'"(?>(?:[^"\\]++|\\.)*)"'
# A quotation mark inside a string is escaped, and the one that ends it is followed by punctuation.
_RECORD_START = re.compile(r'\[\s{0,80}+\[\s{0,80}+"[^"\s,:\]}]')
_RECORD_END = re.compile(r"\]\s*+\]")
_SCALAR = re.compile(rf'{_STRING}|[^\s,\[\]"]+')
_BETWEEN_RECORDS = re.compile(
    rf"(?>(?:[\s,\[\]{{}}\ufeff]++|{_STRING}\s*+:\s*+(?:{_STRING}|[\w.+-]++)?)*)"
)
_PART_OF_STRING = re.compile(r"[^\\]+|\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\u....|\\.")
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str)

_BROKEN = Text(
    "broken JSON at column {column} ({cause}); left out up to the next record",
    "fehlerhaftes JSON in Spalte {column} ({cause}); bis zum nächsten Datensatz ausgelassen",
)
_NO_FIELDS = Text(
    "is not an array of fields, each of them an array of strings, and is left out",
    "ist keine Liste von Feldern, die je eine Liste von Zeichenketten sind, und wird ausgelassen",
)
_NO_RECORD = Text(
    "`{text}` is not a record of PICA JSON, and is left out",
    "`{text}` ist kein Datensatz in PICA JSON und wird ausgelassen",
)
_ENDS_EARLY = Text("the JSON is cut off here", "das JSON bricht hier ab")


class _Scalar(NamedTuple):
    """This is a string, a number or null, with the place where it starts in the file."""

    value: str
    typed: str
    line: int
    column: int


class _Places:
    """This gives the lines and columns in a part of the file, if asked in rising order."""

    def __init__(self, text: str, line: int, column: int) -> None:
        self._text, self._line, self._line_start, self._offset = text, line, 1 - column, 0

    def at(self, offset: int) -> tuple[int, int]:
        if breaks := self._text.count("\n", self._offset, offset):
            self._line += breaks
            self._line_start = self._text.rfind("\n", 0, offset) + 1
        self._offset = offset
        return self._line, offset - self._line_start + 1


def read_json(pieces: Iterable[str], codec: str) -> Iterator[Transcript | Damage]:
    """Transcribe the decoded content of a file, which has line feeds and may be cut anywhere."""
    number = open_brackets = 0
    last_line = 1
    is_damaged = False
    for line, column, text in cut_before(pieces, _RECORD_START, _RECORD_END):
        places, end = _Places(text, line, column), 0
        if _RECORD_START.match(text):
            number += 1
            if not text.isascii() and UNDECODED.search(text):
                yield Damage(number, line, BAD_BYTES.format(codec=codec))
            try:
                fields, end = _DECODER.raw_decode(text)
            except (ValueError, RecursionError) as error:
                yield _broken(error, text, number, places)
                is_damaged = True
                continue
            yield from _transcribe(fields, text, number, places)
        between = _BETWEEN_RECORDS.match(text, end)
        if between and between.end() < len(text):
            number += 1
            junk = text[between.end() :].partition("\n")[0]
            yield Damage(number, places.at(between.end())[0], _NO_RECORD.format(text=junk))
            is_damaged = True
        signs = re.sub(_STRING, "", between[0] if between else "")
        open_brackets += sum(map(signs.count, "[{")) - sum(map(signs.count, "]}"))
        last_line = line + text.rstrip().count("\n")
    if open_brackets > 0 and not is_damaged:
        yield Damage(number + 1, last_line, _ENDS_EARLY)


def _broken(error: Exception, text: str, number: int, places: _Places) -> Damage:
    first_line = places.at(0)[0]
    if not isinstance(error, json.JSONDecodeError):
        return Damage(number, first_line, _NO_FIELDS)
    if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
        return Damage(number, first_line, CUT_OFF)
    line, column = places.at(error.pos)
    return Damage(number, line, _BROKEN.format(column=column, cause=error.msg.removesuffix(" at")))


def _transcribe(
    fields: list[object], text: str, number: int, places: _Places
) -> list[Transcript | Damage]:
    """Pair each decoded value with its spelling in `text`, which gives its place."""
    transcriber = Transcriber(number, places.at(0)[0])
    spellings = _SCALAR.finditer(text)
    for field in fields:
        if not isinstance(field, list) or not all(isinstance(it, str | None) for it in field):
            return [Damage(number, transcriber.line, _NO_FIELDS)]
        scalars = [
            _Scalar(value or "", spelling[0], *places.at(spelling.start()))
            for value, spelling in zip(field, spellings, strict=False)
        ]
        if scalars:
            _add_field(transcriber, scalars)
    return transcriber.finish()


def _add_field(transcriber: Transcriber, scalars: list[_Scalar]) -> None:
    # In a patch, one more element at the end marks the field.
    last = scalars[-1].value
    if len(scalars) % 2 and len(scalars) > 2 and len(last) <= 1 and not last.isalnum():
        scalars.pop()
        transcriber.is_patch |= last in (ADDED, REMOVED)
        if last == REMOVED:
            return
    tag = scalars[0]
    occurrence = scalars[1].value if len(scalars) > 1 else ""
    transcriber.start_field(tag.value, occurrence, tag.line, tag.column + 1)
    for code, value in zip(scalars[2::2], scalars[3::2], strict=False):
        transcriber.start_subfield(code.value, code.line, code.column)
        _add_value(transcriber, value)
    if len(scalars) % 2:
        transcriber.add_junk(f"${last}" if len(scalars) > 1 else "", tag.line, tag.column)
    transcriber.end_field()


def _add_value(transcriber: Transcriber, scalar: _Scalar) -> None:
    column = scalar.column + scalar.typed.startswith('"')
    if "\\" not in scalar.typed:
        transcriber.add_value(scalar.value, scalar.line, column)
        return
    for part in _PART_OF_STRING.finditer(scalar.typed[1:-1]):
        transcriber.add_value(json.loads(f'"{part[0]}"'), scalar.line, column + part.start())
