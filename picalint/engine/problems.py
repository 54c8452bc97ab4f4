"""A check yields problems. Each has a place in a field, a message, and perhaps a repair."""

import re
from enum import Enum
from typing import NamedTuple

from picalint.collection.places import Place
from picalint.collection.summary import Summary
from picalint.messages import Text
from picalint.records.field import Field
from picalint.records.line import Kind
from picalint.records.spans import Span

Changes = tuple[tuple[Span, str], ...]
"""These are stretches of a field's `text`, each with what to put there."""


class LineChange(Enum):
    REMOVE = "remove"
    JOIN_TO_PREVIOUS = "join"
    REMOVE_BLANK_LINES = "remove blank lines"
    """This removes the stray blank lines in the whole record."""


class Repair(NamedTuple):
    title: Text
    safe: bool
    """A safe repair changes how something is spelled, never what the record says."""
    changes: Changes | LineChange
    at: Place | None = None
    """A link's repair names here the field that it changes. Any other changes its own field."""


class Problem(NamedTuple):
    field: Field
    span: Span
    message: Text
    repair: Repair | None = None
    about: str = ""
    """This names what is at fault if that is not the marked text, such as a missing tag."""
    places: tuple[Place, ...] = ()
    """A link's problem is reported at the first of these that lies in a checked file."""
    other: Place | None = None
    """This is the other end of a link, if that is no place to report the problem at."""
    reads_expansion: bool = False
    """A check that takes shortcuts sets this if the problem depends on the link's expansion."""
    is_mutual: bool = False
    """The other record finds the same fault from its side, and only one is reported."""
    named_lines: tuple[int, ...] = ()
    """The message gets the numbers in the file of these lines of the record as `{0}` and `{1}`."""


def between(places: tuple[Place, ...], message: Text, repair: Repair | None = None) -> Problem:
    """Make the problem of a link rule, which may be reported at any of these places."""
    return Problem(places[0].field, places[0].span, message, repair, places=places)


def for_the_catalogue(problem: Problem, advice: Text) -> Problem:
    """A reference is never changed, so the message says what to do in the catalogue."""
    message = Text("{message}. In the catalogue: {advice}", "{message}. Im Katalog: {advice}")
    return problem._replace(
        message=message.format(message=problem.message, advice=advice), repair=None
    )


_WORD = re.compile(r"[^\W\d]{2,}|[0-9]{2,}")
_WRITE = Text("Write `{text}`", "`{text}` schreiben")
_REMOVE_FIELD = Text("Remove the field", "Feld entfernen")


def replace(span: Span, text: str, *, safe: bool) -> Repair:
    """Put `text` in the place of a stretch."""
    return Repair(_WRITE.format(text=text), safe, ((span, text),))


def guess(span: Span, typed: str, meant: str) -> Repair | None:
    """Return an unsafe replacement, or None if it would drop words that were typed."""
    has_more = typed.startswith(meant) and len(typed) > len(meant) + 3
    if has_more or len(_WORD.findall(typed)) > len(_WORD.findall(meant)):
        return None
    return replace(span, meant, safe=False)


def remove_field(*, safe: bool) -> Repair:
    return Repair(_REMOVE_FIELD, safe, LineChange.REMOVE)


def add_field(title: Text, summary: Summary, line: str) -> Repair:
    """Return a repair that adds a line after the last field whose tag is no higher."""
    record, new_tag = summary.record, line.partition(" ")[0]
    tags = {it.index: it.text.partition(" ")[0] for it in record.lines if it.is_title_field}
    index = max((at + 1 for at, tag in tags.items() if tag <= new_tag), default=min(tags))
    while index < len(record.lines) and record.lines[index].kind is Kind.MALFORMED:
        index += 1
    # The record's last line may be the file's, and have no line end.
    is_last = index == len(record.lines)
    field = record.field(index - is_last).as_typed()
    span = Span(len(field.raw), len(field.raw)) if is_last else Span(0, 0)
    text = "\n" + line if is_last else line + "\n"
    return Repair(title, False, ((span, text),), Place(summary, field, span))


def removal(field: Field, span: Span) -> tuple[Span, str]:
    """Return the change that takes a stretch out. A lone `$` before it stays a dollar sign."""
    following = field.text[span.end : span.end + 1]
    return span, lone_dollar(field, span.start) if following == "$" or following.isalnum() else ""


def lone_dollar(field: Field, end: int) -> str:
    """Return the `$` to add after `text[:end]` so that a dollar sign there stays one."""
    before = field.text[:end]
    return "$" * ((end - len(before.rstrip("$"))) % 2) if field.format.sign == "$" else ""
