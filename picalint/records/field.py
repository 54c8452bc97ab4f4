"""This module defines a field with its subfields, and what a format must do to read one."""

import re
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import NamedTuple

from picalint.profiles.definitions import FieldDefinition, SubfieldDefinition
from picalint.profiles.model import Profile
from picalint.records import characters
from picalint.records.spans import Span, Token

HEADER_STARTS = ("SET:", "Eingabe:", "Warnung:", "Mailbox:", "*** Titeldatenkopie")
"""WinIBW puts such lines above a record in a download, and the ZDB's scripts above a copy."""
TITLE_LEVEL, LOCAL_LEVEL, COPY_LEVEL = "012"
"""The first digit of a PICA+ tag tells whether the field is of the title, a library or a copy."""
COPY_START = "208@"
COUNTER = "/$x"
"""In `209A/$x00`, this names the subfield that tells fields with one PICA+ tag apart."""
CURSOR = "++"
UNFILLED = ("", CURSOR)
"""An entry mask leaves these in a field that nobody filled in."""


class Subfield(NamedTuple):
    code: str
    """This is the code in PICA+. It is empty for text that no marker of the field explains."""
    value: str
    span: Span
    """This stretch includes the subfield's markers."""
    value_span: Span
    definition: SubfieldDefinition | None = None
    """This is None if the field has no subfield that is marked like this."""
    role: str = ""
    """This is the definition's role. A link or a direction has it even where it doesn't belong."""


class ScriptPrefix(NamedTuple):
    """A prefix such as `$T01$ULatn%%` ties a field to its twin in another script."""

    span: Span
    codes: str
    """These are the prefix's subfield codes, in the order in which they were typed."""
    number: Token | None
    script: Token | None
    language: Token | None
    closing: str

    @property
    def is_well_formed(self) -> bool:
        return (
            self.codes in ("TU", "TUL")
            and self.closing == "%%"
            and self.number is not None
            and re.fullmatch("[0-9]{2}", self.number.value) is not None
            and self.script is not None
            and self.script.value != ""
        )


class FieldContent(NamedTuple):
    """This is what a format finds after the tag of a field."""

    subfields: Sequence[Subfield] = ()
    prefix: ScriptPrefix | None = None
    expansion: Span | None = None
    gaps: Sequence[Span] = ()


@dataclass(slots=True, eq=False)
class Field:
    """A field is a line that has been split into subfields.

    Rules read `text`, which is free of mojibake and invisible characters, and report spans in it.
    """

    raw: str
    """This is the line as it was typed."""
    index: int
    """This is the line's place in its record, counted from 0."""
    text: str
    anchors: Sequence[characters.Anchor]
    format: "Format"
    profile: Profile
    tag: str
    """This is the tag as the file has it. It is empty if the line is no field."""
    pica3_tag: str
    """The profile knows the field by this tag, whatever the format."""
    start: int
    """The content starts at this offset in `text`."""
    definition: FieldDefinition | None
    subfields: Sequence[Subfield]
    """These are the cataloguer's own subfields, without script prefix and expansion."""
    prefix: ScriptPrefix | None
    expansion: Span | None
    """In this stretch, the catalogue shows something of a link's target."""
    gaps: Sequence[Span]
    """These stretches are blanks around markers."""

    @property
    def plus_tag(self) -> str:
        """This is the tag in PICA+. It is empty for a PICA3 field that the profile lacks."""
        if self.format.is_plus:
            return self.tag
        return self.profile.plus_tags.get(self.tag, "").partition(COUNTER)[0]

    @property
    def role(self) -> str:
        return self.definition.role if self.definition else ""

    @property
    def content(self) -> str:
        return self.text[self.start :]

    @property
    def span(self) -> Span:
        """This stretch is all that follows the tag."""
        return Span(self.start, len(self.text))

    @property
    def value_span(self) -> Span:
        """This is the value of a field that has one subfield. In PICA3 it is all the content."""
        return self.subfields[0].value_span if self.format.is_plus and self.subfields else self.span

    @property
    def tag_span(self) -> Span:
        start = self.text.find(self.tag)
        return Span(start, start + len(self.tag))

    @property
    def line_span(self) -> Span:
        return Span(len(self.text) - len(self.text.lstrip(" ")), len(self.text))

    @property
    def is_empty(self) -> bool:
        return self.text[self.start :] in UNFILLED

    def subfield(self, role: str) -> Subfield | None:
        """Return the first subfield with this role."""
        for subfield in self.subfields:
            if subfield.role == role:
                return subfield
        return None

    def with_role(self, *roles: str) -> list[Subfield]:
        return [subfield for subfield in self.subfields if subfield.role in roles]

    def at(self, span: Span) -> str:
        return self.text[span.start : span.end]

    def as_typed(self) -> "Field":
        """Return the line with its typos left in and no subfields, for rules that report typos."""
        text, start = self.raw.rstrip(" \t"), self.raw_span(self.span).start
        return replace(self, text=text, start=start, anchors=(), **FieldContent()._asdict())

    def raw_span(self, span: Span) -> Span:
        """Return where a stretch of `text` stands in the line as it was typed."""
        if not self.anchors:
            return span
        start = self._raw_position(span.start, is_end=False)
        if span.end == span.start:
            return Span(start, start)
        return Span(start, self._raw_position(span.end - 1, is_end=True))

    def raw_text(self, span: Span) -> str:
        start, end = self.raw_span(span)
        return self.raw[start:end]

    def _raw_position(self, position: int, is_end: bool) -> int:
        """Return where the character at `position` starts or ends in the typed line."""
        found = bisect_right(self.anchors, position, key=lambda anchor: anchor[0])
        if found:
            _, end, raw_start, raw_end = self.anchors[found - 1]
            if position < end:
                return raw_end if is_end else raw_start
            position += raw_end - end
        return position + is_end


@dataclass(frozen=True, eq=False)
class Format(ABC):
    """A format is a way to write a record with one field in each line."""

    name: str
    sign: str
    """This character starts a subfield code. It is `$` or `ƒ`."""
    is_plus: bool

    def __reduce__(self) -> str:
        """Pickle a format by the name of its constant, since each exists once in a process."""
        return self.name.removeprefix("pica-").upper()

    def read_field(self, raw: str, profile: Profile, index: int = 0) -> Field:
        """Split a line into its tag and subfields. This never fails, whatever it holds."""
        split = _split_cached if len(raw) <= _LONGEST_CACHED_LINE else _split
        text, anchors, tag, pica3_tag, start, definition, content = split(raw, self, profile)
        return Field(
            raw, index, text, anchors, self, profile, tag, pica3_tag, start, definition, *content
        )

    @abstractmethod
    def read_tag(self, text: str) -> tuple[str, int]:
        """Return the tag and where the content starts, or `("", 0)` if the line is no field."""

    @abstractmethod
    def read_content(
        self, text: str, start: int, definition: FieldDefinition | None
    ) -> FieldContent:
        """Read the subfields that stand in `text` from `start` on."""

    @abstractmethod
    def first_value(self, line: str) -> str:
        """Return the value of a field that has just one, such as the IDN, without parsing."""

    @abstractmethod
    def may_start_content(self, character: str) -> bool:
        """Tell whether a filled field may have this right after its tag and one blank."""

    @abstractmethod
    def cut_target(self, line: str, definition: FieldDefinition) -> tuple[str, str, str] | None:
        """Cut a line at its link: return the text before the IDN, the IDN, and the rest.

        In the rest, the expansion is shortened. The result is None if the line has no simple link.
        """

    @abstractmethod
    def write(self, definition: SubfieldDefinition, value: str) -> str:
        """Return a subfield with its usual markers."""

    def pica3_tag(self, tag: str, profile: Profile, content: str = "") -> str:
        """Translate a tag of this format. One that the profile lacks stays as it is.

        A field of a copy needs its `content` too: `209A/01 …$x02` is 7102, in any copy.
        """
        if not self.is_plus:
            return tag
        if not tag.startswith(COPY_LEVEL):
            return profile.pica3_tags.get(tag.removesuffix("/00"), tag)
        bare, _, occurrence = tag.partition("/")
        if bare == COPY_START:
            return copy_start_tags(profile).get(occurrence, bare)
        _, has_counter, counter = content.rpartition(self.sign + COUNTER[-1])
        # The counter comes last, so while the field is typed it counts as the first of its kind.
        counted = bare + COUNTER + (counter[:2] if has_counter else "00")
        return profile.pica3_tags.get(counted) or profile.pica3_tags.get(bare, bare)

    def own_tag(self, pica3_tag: str, profile: Profile) -> str:
        """Return a PICA3 tag as this format writes it."""
        return profile.plus_tags.get(pica3_tag, pica3_tag) if self.is_plus else pica3_tag

    def escape(self, value: str) -> str:
        return value.replace("$", "$$") if self.sign == "$" else value

    def unescape(self, typed: str) -> str:
        return typed.replace("$$", "$") if self.sign == "$" else typed


def _split(
    raw: str, format: Format, profile: Profile
) -> tuple[str, Sequence[characters.Anchor], str, str, int, FieldDefinition | None, FieldContent]:
    text, anchors = characters.as_meant(raw)
    tag, start = format.read_tag(text)
    pica3_tag = format.pica3_tag(tag, profile, text[start:])
    definition = profile.fields.get(pica3_tag)
    content = format.read_content(text, start, definition) if tag else FieldContent()
    return text, anchors, tag, pica3_tag, start, definition, content


# Short lines such as `0500 Abvz` recur in most records, and many rules ask for them.
_LONGEST_CACHED_LINE = 200
_split_cached = lru_cache(maxsize=8192)(_split)


def occurrence_of(start_tag: str) -> str:
    """Return the occurrence of the copy that a tag starts: `01` for 7001, and `001` for E001."""
    return start_tag[2:] if start_tag.isdigit() else start_tag[1:]


@cache
def copy_start_tags(profile: Profile) -> dict[str, str]:
    """Return for each occurrence the PICA3 tag that starts the copy."""
    tags = [tag for tag, plus_tag in profile.plus_tags.items() if plus_tag == COPY_START != tag]
    exact = {occurrence_of(tag): tag for tag in tags}
    by_number = {f"{int(it):0{width}}": tag for it, tag in exact.items() for width in (2, 3)}
    return by_number | exact
