"""Parsing XML record by record: no entity is expanded, and a broken record costs only itself."""

import codecs
import re
from collections.abc import Iterable, Iterator
from typing import NoReturn, Protocol
from xml.parsers import expat

from picalint.errors import PicalintError
from picalint.formats.source_map import BAD_BYTES, CUT_OFF, TOO_LARGE, Damage, Transcript
from picalint.formats.splitting import RECORD_LIMIT
from picalint.messages import Text

# Markup makes a record about four times as long.
XML_RECORD_LIMIT = 4 * RECORD_LIMIT
_DEEPEST = 100
_MOST_STALLS = 2000
_LONGEST_NAME = 60
_RECORD_START = re.compile(r"<(?:[\w.-]{1,40}:)?record[\s>]")
_RECORD_END = re.compile(r"</(?:[\w.-]{1,40}:)?record\s*>")
_UNDECODED = re.compile("[\ud800-\udfff]")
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
    """Makes records of elements. Names come without their prefix."""

    done: list[Transcript | Damage]
    """Is emptied by the parser."""

    def start(self, name: str, attributes: dict[str, str], parser: "Parser") -> None: ...

    def end(self, name: str, parser: "Parser") -> None: ...

    def text(self, text: str, parser: "Parser") -> None: ...

    @property
    def is_in_record(self) -> bool: ...

    @property
    def number(self) -> int:
        """Of the record that is being read, or else of the next one."""

    def give_up_record(self) -> None: ...


class _RefusedError(Exception):
    def __init__(self, cause: Text) -> None:
        self.cause = cause


class Parser:
    """Reads from the start of a document, or resumes at a record inside one."""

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
        """The line and column in the file of what is being reported."""
        line, column = self._expat.CurrentLineNumber, self._expat.CurrentColumnNumber
        return self._line + line - 1, column + (self._column if line == 1 else 1)

    def feed(self, text: str, is_last: bool = False) -> Text | None:
        """Returns what is wrong, after which the parser is of no more use."""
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
        if len(self._stalled) > _MOST_STALLS or sum(self._stalled) > XML_RECORD_LIMIT:
            raise PicalintError(TOO_LARGE.format(limit=XML_RECORD_LIMIT))
        return None

    def close(self) -> None:
        """Its handlers refer to it, and the command runs without a garbage collector."""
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
    """`pieces` is the decoded document, with line feeds, cut anywhere."""
    parser: Parser | None = None
    reported: Damage | None = None
    for line, column, text in _stretches(pieces):
        parser = parser or Parser(builder, line, column)
        if not text.isascii() and (bad := _UNDECODED.search(text)):
            at = line + text.count("\n", 0, bad.start())
            yield Damage(builder.number, at, BAD_BYTES.format(codec=codec))
            text = _UNDECODED.sub("\ufffd", text)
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
    """Whether more follows the document, as when a harvester appends one reply to another."""
    marks = expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT, expat.errors.XML_ERROR_MISPLACED_XML_PI
    return any(mark in fault.en for mark in marks)


def _stretches(pieces: Iterable[str]) -> Iterator[tuple[int, int, str]]:
    """The text, cut before each record's start tag, with the line and column of each cut."""
    line = column = 1
    for text in _cut_at_records(pieces):
        yield line, column, text
        if breaks := text.count("\n"):
            line, column = line + breaks, len(text) - text.rfind("\n")
        else:
            column += len(text)


def _cut_at_records(pieces: Iterable[str]) -> Iterator[str]:
    held: list[str] = []
    size, tail = 0, ""
    try:
        for piece in pieces:
            text, start = tail + piece, 0
            for match in _RECORD_START.finditer(text) if "record" in text else ():
                if stretch := "".join([*held, text[start : match.start()]]):
                    yield stretch
                held, size, start = [], 0, match.start()
            # A start tag may be cut in two, so the end is searched again with the next piece.
            keep = max(len(text) - _LONGEST_NAME, start + 1) if text else 0
            held.append(text[start:keep])
            size, tail = size + keep - start, text[keep:]
            if size > XML_RECORD_LIMIT:
                raise PicalintError(TOO_LARGE.format(limit=XML_RECORD_LIMIT))
    except PicalintError:
        rest = "".join([*held, tail])
        if whole := _RECORD_END.search(rest):
            yield rest[: whole.end()]
        raise
    yield "".join([*held, tail])


def declared_codec(head: bytes) -> str | None:
    """The encoding that the XML declaration names, if Python has it."""
    named = re.match(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w.-]{1,40})", head)
    try:
        if named and "<a>".encode(name := named[1].decode()) == b"<a>":
            codecs.getincrementaldecoder(name)("surrogateescape").decode(b"<\xff>")
            return name
    except (LookupError, ValueError):
        pass
    return None
