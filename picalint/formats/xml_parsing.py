"""This module parses XML record by record. It expands no entity, and skips a broken record."""

import codecs
import re
from collections.abc import Iterable, Iterator
from typing import NoReturn, Protocol
from xml.parsers import expat

from picalint.errors import PicalintError
from picalint.formats.source_map import BAD_BYTES, CUT_OFF, TOO_LARGE, Damage, Transcript
from picalint.formats.splitting import MARKUP_LIMIT, cut_before
from picalint.formats.transcriber import UNDECODED
from picalint.messages import Text

_DEEPEST = 100
_MOST_STALLS = 2000
_RECORD_START = re.compile(r"<(?:[\w.-]{1,40}:)?record[\s>]")
_RECORD_END = re.compile(r"</(?:[\w.-]{1,40}:)?record\s*>")
_NEW_ROOT, _NEW_ROOT_END = "<resumed>", "</resumed>"

_BROKEN = Text(
    "broken XML at column {column} ({cause}); left out up to the next record",
    "fehlerhaftes XML in Spalte {column} ({cause}); bis zum nächsten Datensatz ausgelassen",
)
_ENDS_EARLY = Text("the XML is cut off here", "das XML bricht hier ab")
_ENTITIES = Text(
    "the XML declares or uses entities, which are never expanded",
    "das XML deklariert oder verwendet Entitäten; sie werden nie aufgelöst",
)
_TOO_DEEP = Text(
    "the XML is nested deeper than the limit of {limit} elements",
    "das XML ist tiefer verschachtelt als die Grenze von {limit} Elementen",
)


class Builder(Protocol):
    """A builder makes records of elements, whose names it is given without their prefix."""

    done: list[Transcript | Damage]
    """The parser takes the finished records and the damage from here."""

    def start(self, name: str, attributes: dict[str, str], parser: "Parser") -> None: ...

    def end(self, name: str, parser: "Parser") -> None: ...

    def text(self, text: str, parser: "Parser") -> None: ...

    @property
    def is_in_record(self) -> bool: ...

    @property
    def number(self) -> int:
        """This is the number of the record that is being read, or else of the next one."""

    def give_up_record(self) -> None: ...


class _RefusedError(Exception):
    def __init__(self, cause: Text) -> None:
        self.cause = cause


class Parser:
    """A parser reads from the start of a document, or resumes at a record inside one."""

    def __init__(self, builder: Builder, line: int = 1, column: int = 1) -> None:
        self.is_resumed = (line, column) != (1, 1)
        self._builder = builder
        self._line, self._column = line, column
        self._depth = 0
        self._stalled: list[int] = []
        self._expat = parser = expat.ParserCreate("utf-8")
        if self.is_resumed:
            parser.Parse(_NEW_ROOT)
            self._column -= len(_NEW_ROOT)
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = lambda text: builder.text(text, self)
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entities
        # A default value is copied into every element, which multiplies it as an entity would.
        parser.AttlistDeclHandler = self._refuse_entities

    def place(self) -> tuple[int, int]:
        """Return the line and column in the file of what is being reported."""
        line, column = self._expat.CurrentLineNumber, self._expat.CurrentColumnNumber
        return self._line + line - 1, column + (self._column if line == 1 else 1)

    def feed(self, text: str, is_last: bool = False) -> Text | None:
        """Parse more text. If this returns a fault, the parser is of no more use."""
        before = self._expat.CurrentByteIndex
        try:
            self._expat.Parse(text, is_last)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            if cause == expat.errors.XML_ERROR_UNDEFINED_ENTITY:
                return _ENTITIES
            return _BROKEN.format(column=self.place()[1], cause=cause)
        except _RefusedError as refused:
            return refused.cause
        # An endless comment that holds start tags would be kept whole, and scanned again and again.
        is_stalled = self._expat.CurrentByteIndex == before
        self._stalled = [*self._stalled, len(text)] if is_stalled else []
        if len(self._stalled) > _MOST_STALLS or sum(self._stalled) > MARKUP_LIMIT:
            raise PicalintError(TOO_LARGE.format(limit=MARKUP_LIMIT))
        return None

    def close(self) -> None:
        """Free the parser, whose handlers refer to it. The command runs no garbage collector."""
        del self._expat

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise _RefusedError(_TOO_DEEP.format(limit=_DEEPEST))
        self._builder.start(name.rpartition(":")[2], attributes, self)

    def _end(self, name: str) -> None:
        self._depth -= 1
        self._builder.end(name.rpartition(":")[2], self)

    def _refuse_entities(self, *_: object) -> NoReturn:
        raise _RefusedError(_ENTITIES)


def parse_records(
    pieces: Iterable[str], builder: Builder, codec: str = "utf-8"
) -> Iterator[Transcript | Damage]:
    """Parse the decoded document, which has line feeds and may be cut into pieces anywhere."""
    parser: Parser | None = None
    reported: Damage | None = None
    for line, column, text in cut_before(pieces, _RECORD_START, _RECORD_END):
        parser = parser or Parser(builder, line, column)
        if not text.isascii() and (bad := UNDECODED.search(text)):
            at = line + text.count("\n", 0, bad.start())
            yield Damage(builder.number, at, BAD_BYTES.format(codec=codec))
            text = UNDECODED.sub("\ufffd", text)
        fault = parser.feed(text)
        if fault and _is_junk(fault) and not builder.done and _RECORD_START.match(text):
            # Records that follow one another without a root element.
            parser.close()
            parser = Parser(builder, line, column)
            fault = parser.feed(text)
        yield from builder.done
        builder.done.clear()
        if fault:
            # A resumed parser trips over the end tags of the elements that it never saw open.
            is_expected = parser.is_resumed and _is_end_tag(fault)
            damage = Damage(builder.number, parser.place()[0], fault)
            if damage != reported and (
                builder.is_in_record or not (is_expected or _is_junk(fault))
            ):
                yield (reported := damage)
            builder.give_up_record()
            parser.close()
            parser = None
    if parser:
        fault = parser.feed(_NEW_ROOT_END if parser.is_resumed else "", is_last=True)
        yield from builder.done
        if builder.is_in_record:
            yield Damage(builder.number, parser.place()[0], CUT_OFF)
        elif fault:
            yield Damage(builder.number, parser.place()[0], _ENDS_EARLY)
        parser.close()


def _is_end_tag(fault: Text) -> bool:
    return expat.errors.XML_ERROR_TAG_MISMATCH in fault.en


def _is_junk(fault: Text) -> bool:
    """Tell whether more follows the document, as when one reply is appended to another."""
    marks = expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT, expat.errors.XML_ERROR_MISPLACED_XML_PI
    return any(mark in fault.en for mark in marks)


def declared_codec(head: bytes) -> str | None:
    """Return the encoding that the XML declaration names, if Python has it."""
    named = re.match(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w.-]{1,40})", head)
    try:
        if named and "<a>".encode(name := named[1].decode()) == b"<a>":
            codecs.getincrementaldecoder(name)("surrogateescape").decode(b"<\xff>")
            return name
    except (LookupError, ValueError):
        pass
    return None
