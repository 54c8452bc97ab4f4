"""This module defines what a catalogue says about one field and its subfields."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from picalint.messages import Text


class Marker(NamedTuple):
    """A marker is what PICA3 puts around a value: `$n` before, `*` after, `!` on both sides."""

    before: str = ""
    after: str = ""

    @property
    def is_dollar(self) -> bool:
        return len(self.before) == 2 and self.before[0] == "$" and not self.after


UNMARKED = Marker()
LINK_MARKER = Marker("!", "!")


class Code(NamedTuple):
    code: str
    terms: tuple[str, ...]
    """These are the accepted German wordings, the usual one first. There may be none."""
    english: str
    deprecated: bool = False
    """A project's schema says that the code is no longer to be used."""


@dataclass(frozen=True, eq=False, repr=False)
class CodeList:
    """A code list holds the codes that a subfield takes."""

    name: str
    codes: Mapping[str, Code]
    is_open: bool = False
    """If so, a code that the list lacks may still be sound."""


class Shape(NamedTuple):
    name: str
    pattern: str
    """This regular expression must match the whole value."""
    example: str
    description: Text
    test: Callable[[str], bool] | None = None
    """This function is used in the place of `pattern` where that comes from a schema."""


class Position(NamedTuple):
    """This is what a project's schema asks of some characters of a value."""

    name: str
    start: int
    end: int | None
    """This is the place after its last character, or None if it takes the whole value."""
    codes: CodeList | None
    flags: CodeList | None
    """The position holds several of these codes, one after the other."""
    shape: Shape | None


class SubfieldDefinition(NamedTuple):
    code: str
    """This is the subfield's code in PICA+."""
    name: Text
    markers: tuple[Marker, ...] = ()
    """The usual marker comes first. There is none if PICA3 can't express the subfield."""
    markers_again: tuple[Marker, ...] = ()
    """If there are any, these markers are used when the subfield is repeated."""
    role: str = ""
    """This says what the value is, such as `link`, `issn` or `label`."""
    repeats: bool = False
    required: bool = False
    unlisted: bool = False
    """If so, the subfield is accepted, but completion and messages don't suggest it."""
    may_be_empty: bool = False
    after_link: bool = False
    """If so, the subfield may follow a link's expansion, and then ends it."""
    term_for: str = ""
    """This names the subfield whose code this one puts in words, as `$B` does for `$4`."""
    codes: CodeList | None = None
    shape: Shape | None = None
    excused_by: str = ""
    """If the subfield is required, one with any of these codes may stand in its place."""
    positions: tuple[Position, ...] = ()
    deprecated: bool = False
    """A project's schema says that the subfield is no longer to be used."""
    order: int | None = None
    """A project's schema may number the subfields, which must then stand in that order."""


@dataclass(frozen=True, eq=False, repr=False)
class FieldDefinition:
    """A definition holds what a catalogue's table says about a field."""

    tag: str
    """This is the PICA3 tag, or the first of a range. A field without one has its PICA+ tag."""
    plus_tag: str
    name: Text
    read_subfields: Callable[[], dict[str, SubfieldDefinition]]
    """This is called on first use, because a run meets few of a catalogue's fields."""
    role: str = ""
    """This says what the field is for, such as `type`, `title` or `relationship`."""
    repeats: bool = False
    script: bool = False
    """If so, the field may start with a script prefix such as `$T01$UCyrl%%`."""
    system: bool = False
    retired: bool = False
    holdings: bool = False
    forms: str = ""
    """If only some records take the field, their type starts with one of these characters."""
    links_to: tuple[str, ...] = ()
    """These name the kinds of record that its link may lead to, as in `target-kinds.tsv`."""
    required: bool = False
    """A project's schema requires the field."""
    deprecated: bool = False
    """A project's schema says that the field is no longer to be used, in any record."""
    has_own_subfields: bool = False
    """A project's schema gives it other subfields than the catalogue, which hold for any role."""
    restricted: bool = False
    """A project's schema gives it codes or patterns, which hold whatever its role."""

    @cached_property
    def subfields(self) -> dict[str, SubfieldDefinition]:
        """Return the subfields by their code, in the order in which they are typed."""
        return self.read_subfields()

    @cached_property
    def roles(self) -> dict[str, SubfieldDefinition]:
        """Map each role to the first subfield that has it."""
        return {it.role: it for it in reversed(self.subfields.values()) if it.role}
