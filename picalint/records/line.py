"""This module sorts the lines of a record into title fields, holdings, headers and comments."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from functools import cache, lru_cache

from picalint.profiles.model import Profile
from picalint.records import characters
from picalint.records.field import HEADER_STARTS, UNFILLED, Format

LIBRARY_HEADING = re.compile(r"\[(?:\d{4}[\] ]|ILN: *\d)")
"""A download puts a line such as `[ILN: 22]` or `[0001]` above the holdings of each library."""
_HEAD_LENGTH = len("4000 S")


class Kind(Enum):
    """The kind says what a line of a record is."""

    FIELD = "field"
    """The line is a field of the title, or of an authority record."""
    HOLDINGS = "holdings"
    """The line is a field of a library or of one of its copies."""
    HEADER = "header"
    COMMENT = "comment"
    BLANK = "blank"
    MALFORMED = "malformed"


@dataclass(slots=True, eq=False)
class Line:
    """This is one line of a record. `Record.field` splits it into subfields when a rule asks."""

    index: int
    """This is the line's place in its record, counted from 0."""
    raw: str
    """This is the line as it was typed."""
    text: str
    """This is the line as it was meant: without mojibake, and with one blank after the tag."""
    kind: Kind
    tag: str
    """This is the PICA3 tag in every format. It is empty if the line is no field."""
    is_unusual: bool = False
    """An unusual line is no field, or is empty, or has odd characters or blanks around its tag."""

    @property
    def is_title_field(self) -> bool:
        return self.kind is Kind.FIELD


def read_lines(text: str, profile: Profile, format: Format) -> list[Line]:
    """Sort the lines of one record. This never fails, whatever they hold."""
    is_clean = characters.is_clean(text)
    usual_tag = _usual_tag_reader(profile, format)
    lines = []
    in_holdings = False
    for index, raw in enumerate(text.split("\n")):
        if is_clean and not in_holdings and (tag := usual_tag(raw[:_HEAD_LENGTH])):
            lines.append(Line(index, raw, raw, Kind.FIELD, tag))
            continue
        meant = raw.rstrip(" ") if is_clean else characters.as_meant(raw)[0]
        own_tag, start = format.read_tag(meant)
        in_holdings = _is_in_holdings(meant, own_tag, in_holdings, profile, format)
        kind = _kind_of_field(own_tag, in_holdings, profile) if own_tag else _kind_of_other(meant)
        if kind not in (Kind.FIELD, Kind.HOLDINGS):
            lines.append(Line(index, raw, meant, kind, "", is_unusual=True))
            continue
        content = meant[start:]
        tidy = f"{own_tag} {content}"
        is_usual = raw.startswith(tidy) and content not in UNFILLED
        is_usual = is_usual and (is_clean or characters.is_clean(raw))
        tag = format.pica3_tag(own_tag, profile, content)
        lines.append(Line(index, raw, tidy, kind, tag, is_unusual=not is_usual))
    return lines


def _is_in_holdings(
    text: str, tag: str, follows_holdings: bool, profile: Profile, format: Format
) -> bool:
    """PICA+ tells by the tag. In PICA3, the holdings go on until another record starts."""
    if format.is_plus:
        return tag.startswith(("1", "2"))
    if tag in (profile.tag_of["idn"], profile.tag_of["type"]):
        return False
    return follows_holdings or bool(profile.starts_holdings(tag) or LIBRARY_HEADING.match(text))


def _kind_of_field(tag: str, in_holdings: bool, profile: Profile) -> Kind:
    if len(tag) == 3:
        return Kind.FIELD if profile.is_authority else Kind.MALFORMED
    return Kind.HOLDINGS if in_holdings or profile.is_holdings(tag) else Kind.FIELD


def _kind_of_other(text: str) -> Kind:
    text = text.lstrip(" ")
    if not text:
        return Kind.BLANK
    if text.startswith("#"):
        return Kind.COMMENT
    if text.startswith(HEADER_STARTS) or LIBRARY_HEADING.match(text):
        return Kind.HEADER
    return Kind.MALFORMED


@cache
def _usual_tag_reader(profile: Profile, format: Format) -> Callable[[str], str]:
    """Return a function that gives the PICA3 tag for a line's start, such as `4000 S`.

    It gives an empty tag unless the line is a known title field that is typed in the usual way.
    Few different starts occur, so most lines are sorted by one look-up.
    """

    @lru_cache(maxsize=20_000)
    def usual_tag(head: str) -> str:
        own, start = format.read_tag(head)
        if head[:start] != own + " " or not format.may_start_content(head[start : start + 1]):
            return ""
        in_holdings = _is_in_holdings(head, own, False, profile, format)
        is_field = _kind_of_field(own, in_holdings, profile) is Kind.FIELD
        tag = format.pica3_tag(own, profile)
        return tag if is_field and tag in profile.fields else ""

    return usual_tag
