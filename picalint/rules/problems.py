"""What a rule yields: a place in a field, a message, and perhaps a repair."""

from enum import Enum
from typing import NamedTuple

from picalint.messages import Text
from picalint.reading.summary import Summary
from picalint.syntax.fields import Field, Span


class LineChange(Enum):
    REMOVE = "remove"
    JOIN_TO_PREVIOUS = "join"


class Repair(NamedTuple):
    title: Text
    safe: bool
    """A safe repair changes how something is spelled, never what the record says."""
    changes: tuple[tuple[Span, str], ...] | LineChange
    """Stretches of the field's `text`, each with what to put there."""


class Problem(NamedTuple):
    field: Field
    span: Span
    message: Text
    repair: Repair | None = None
    about: str = ""
    """What is at fault, if not the marked text: say, a missing tag. The same in every language."""


class Spot(NamedTuple):
    """A place in any record of the collection."""

    record: Summary
    field: Field
    span: Span

    @property
    def line(self) -> int:
        return self.record.line + self.field.index


class LinkRepair(NamedTuple):
    """Always unsafe: which end is wrong is a guess."""

    title: Text
    record: Summary
    field: Field | None
    """The field to change; none to add `text` as a new field."""
    changes: tuple[tuple[Span, str], ...] = ()
    text: str = ""


class LinkProblem(NamedTuple):
    spots: tuple[Spot, ...]
    """Where it may be reported: at the first of these that lies in a checked file."""
    message: Text
    repair: LinkRepair | None = None
    other: Spot | None = None
    """The other end, where that is no place to report it."""
    is_mutual: bool = False
    """The other record finds the same fault from its side; only one of the two is reported."""


_WRITE = Text("Write `{text}`", "`{text}` schreiben")
_REMOVE_FIELD = Text("Remove the field", "Feld entfernen")


def replace(span: Span, text: str, *, safe: bool) -> Repair:
    """Put `text` in the place of a stretch."""
    return Repair(_WRITE.format(text=text), safe, ((span, text),))


def remove_field(*, safe: bool) -> Repair:
    return Repair(_REMOVE_FIELD, safe, LineChange.REMOVE)


def removal(text: str, span: Span) -> tuple[Span, str]:
    """The change that takes a stretch out. A lone `$` before it must not become a marker."""
    following = text[span.end : span.end + 1]
    return span, lone_dollar(text, span.start) if following == "$" or following.isalnum() else ""


def lone_dollar(text: str, end: int) -> str:
    """The `$` to add after `text[:end]` so that a dollar sign at its end stays one."""
    start = end
    while start and text[start - 1] == "$":
        start -= 1
    return "$" * ((end - start) % 2)
