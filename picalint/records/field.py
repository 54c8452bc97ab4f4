"""A field and its subfields, and what a form must know to read and write them."""

import re
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from picalint.profiles.definitions import FieldDefinition, SubfieldDefinition
from picalint.profiles.model import Profile
from picalint.records import characters
from picalint.records.spans import Span, Token

HEADER_STARTS = ("SET:", "Eingabe:", "Warnung:", "Mailbox:")
TITLE_LEVEL, LOCAL_LEVEL, COPY_LEVEL = "012"
"""The first digit of a PICA+ tag tells whether the field is of the title, a library or a copy."""
COPY_START = "208@"
COUNTER = "/$x"
"""In `209A/$x00`, this names the subfield that tells fields with one PICA+ tag apart."""
CURSOR = "++"
UNFILLED = ("", CURSOR)
"""What an entry mask leaves in a field."""


class Subfield(NamedTuple):
    code: str
    """As in PICA+. Empty for text that none of the field's markers can produce."""
    value: str
    span: Span
    """With its markers."""
    value_span: Span
    definition: SubfieldDefinition | None = None
    """None if the field has no subfield that is marked like this."""
    role: str = ""
    """That of its definition. A link or a direction has it even where it doesn't belong."""


class ScriptPrefix(NamedTuple):
    """The `$T01$ULatn%%` that ties a field to its twin in another script."""

    span: Span
    codes: str
    """The subfield codes in the order typed."""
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
    """What a form finds after the tag."""

    subfields: Sequence[Subfield] = ()
    prefix: ScriptPrefix | None = None
    expansion: Span | None = None
    gaps: Sequence[Span] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Field:
    """A line. Rules read `text`, which is free of spelling slips, and report spans in it."""

    raw: str
    """The line as typed."""
    index: int
    """Its place in its record, from 0."""
    text: str
    anchors: Sequence[characters.Anchor]
    format: "Format"
    profile: Profile
    tag: str
    """As the file has it. Empty if the line is no field."""
    pica3_tag: str
    """What the profile knows the field by, whatever the form."""
    start: int
    """Where the content starts in `text`."""
    definition: FieldDefinition | None
    subfields: Sequence[Subfield]
    """The cataloguer's own: without the script prefix and the expansion."""
    prefix: ScriptPrefix | None
    expansion: Span | None
    """What the catalogue shows of a link's target."""
    gaps: Sequence[Span]
    """Blanks around markers."""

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
        """The content."""
        return Span(self.start, len(self.text))

    @property
    def value_span(self) -> Span:
        """Of a field that has one subfield: its value, or in PICA3 all that is typed."""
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
        """The first with this role."""
        for subfield in self.subfields:
            if subfield.role == role:
                return subfield
        return None

    def with_role(self, *roles: str) -> list[Subfield]:
        return [subfield for subfield in self.subfields if subfield.role in roles]

    def at(self, span: Span) -> str:
        return self.text[span.start : span.end]

    def as_typed(self) -> "Field":
        """The same line with its slips left in and no subfields, for rules that report slips."""
        text, start = self.raw.rstrip(" \t"), self.raw_span(self.span).start
        return replace(self, text=text, start=start, anchors=(), **FieldContent()._asdict())

    def raw_span(self, span: Span) -> Span:
        """Where a stretch of `text` stands in the line as typed."""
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
        """Where the character at `position` starts or ends as typed."""
        found = bisect_right(self.anchors, position, key=lambda anchor: anchor[0])
        if found:
            _, end, raw_start, raw_end = self.anchors[found - 1]
            if position < end:
                return raw_end if is_end else raw_start
            position += raw_end - end
        return position + is_end


@dataclass(frozen=True, eq=False)
class Format(ABC):
    """A way to write a record with one field per line."""

    name: str
    sign: str
    """What starts a subfield code: `$` or `ƒ`."""
    is_plus: bool

    def __reduce__(self) -> str:
        """Each form exists once in a process, as a constant named after it."""
        return self.name.removeprefix("pica-").upper()

    def read_field(self, raw: str, profile: Profile, index: int = 0) -> Field:
        """Never fails, whatever the line holds."""
        text, anchors = characters.as_meant(raw)
        tag, start = self.read_tag(text)
        pica3_tag = self.pica3_tag(tag, profile, text[start:])
        definition = profile.fields.get(pica3_tag)
        content = self.read_content(text, start, definition) if tag else FieldContent()
        return Field(
            raw, index, text, anchors, self, profile, tag, pica3_tag, start, definition, *content
        )

    @abstractmethod
    def read_tag(self, text: str) -> tuple[str, int]:
        """The tag and where the content starts; empty and 0 if the line is no field."""

    @abstractmethod
    def read_content(
        self, text: str, start: int, definition: FieldDefinition | None
    ) -> FieldContent:
        """The subfields from `start` on."""

    @abstractmethod
    def first_value(self, line: str) -> str:
        """A quick look at a field that has one subfield, such as the IDN or the type."""

    @abstractmethod
    def may_start_content(self, character: str) -> bool:
        """Whether a filled field may have this right after its tag and one blank."""

    @abstractmethod
    def cut_target(self, line: str, definition: FieldDefinition) -> tuple[str, str, str] | None:
        """What stands before a link's number, that, and the rest with its expansion shortened."""

    @abstractmethod
    def write(self, definition: SubfieldDefinition, value: str) -> str:
        """A subfield with its usual markers."""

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
        """How this form writes a tag."""
        return profile.plus_tags.get(pica3_tag, pica3_tag) if self.is_plus else pica3_tag

    def escape(self, value: str) -> str:
        return value.replace("$", "$$") if self.sign == "$" else value

    def unescape(self, typed: str) -> str:
        return typed.replace("$$", "$") if self.sign == "$" else typed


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
