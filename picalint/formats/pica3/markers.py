"""This module splits PICA3 fields into subfields, by the markers of their definition."""

import re
from functools import cache
from typing import NamedTuple

from picalint.formats.pica3.script_prefix import read_script_prefix
from picalint.profiles.definitions import (
    LINK_MARKER,
    UNMARKED,
    FieldDefinition,
    Marker,
    SubfieldDefinition,
)
from picalint.records.field import FieldContent, Subfield
from picalint.records.identifiers import IDN, PLACEHOLDER, WELL_FORMED_LINK, is_idn
from picalint.records.spans import Span, stripped

_DIRECTION = re.compile(r"(?P<letter>[A-Za-z]?)(?P<gap> *)#|\|(?P<barred>[A-Za-z])\|")
_LINK_LIKE = re.compile(rf"! *(?:[0-9]{{5}}|{PLACEHOLDER} *!)")
_BROKEN_LINK = re.compile(
    rf"{_LINK_LIKE.pattern}|{IDN}!|!!(?!!)|![^!$ ]{{0,8}}[0-9]{{3}}[^!$ ]{{0,8}}!"
)
_STANDARD_NUMBER = re.compile(r"[0-9][0-9-]{6}")
_BARE_IDN = re.compile(rf"{IDN}(?=\$|$)")
_LINK = re.compile(r"!(?:( *[0-9]{5,12}[Xx]?)(?=--\w{3,4}--)|([^!$]*)(!?))")
_TRAILING_IDN = re.compile(r"(?<![0-9])[0-9]{8,10}[0-9X]$")
_ISBN_LIKE = re.compile(r"[0-9](?:\W?[0-9]){5}")
_BLANKS = re.compile(" +")
# The expansion of a person without a surname starts with this marker.
_PERSONAL_NAME = "$P"

# The target's type or number closes an expansion. Only a work's title may still follow.
EXPANSION_END = re.compile(r"(?: \[T[a-z][0-9z]e?\]|ID: [0-9a-z/]+-?[0-9X])(?=\$[^at]|$)")

_Choice = tuple[SubfieldDefinition, Marker]


class Grammar(NamedTuple):
    """A grammar holds a field's markers, arranged for reading."""

    order: dict[str, int]
    dollars: dict[str, SubfieldDefinition]
    """These subfields have a `$` marker, and are listed by the character after it."""
    punctuation: dict[str, list[_Choice]]
    """These subfields have other markers, and are listed by what stands before the value."""
    unopened: list[_Choice]
    """Nothing stands before the value of these. Those that a marker closes come first."""
    link: SubfieldDefinition | None
    stops: re.Pattern[str]
    """This finds whatever may be a marker."""


@cache
def grammar_of(definition: FieldDefinition | None) -> Grammar:
    subfields = list(definition.subfields.values()) if definition else []
    choices = [(it, marker) for it in subfields for marker in it.markers + it.markers_again]
    dollars = {marker.before[1]: it for it, marker in reversed(choices) if marker.is_dollar}
    punctuation: dict[str, list[_Choice]] = {}
    for it, marker in choices:
        if marker.before and not marker.is_dollar and marker != LINK_MARKER:
            punctuation.setdefault(marker.before, []).append((it, marker))
    unopened = [choice for choice in choices if not choice[1].before]
    openers = map(re.escape, sorted(punctuation, key=len, reverse=True))
    return Grammar(
        {it.code: place for place, it in enumerate(subfields)},
        dollars,
        punctuation,
        sorted(unopened, key=lambda choice: choice[1] == UNMARKED),
        next((it for it, marker in choices if marker == LINK_MARKER), None),
        re.compile("|".join([r"\$\$", *openers, r"[$ƒ][^\W_]|!"])),
    )


def starts_with_own_blank(text: str, start: int, definition: FieldDefinition | None) -> bool:
    """Tell whether the second blank after the tag is part of a marker, as in `5500  |a|Sailing`.

    A marker between blanks is left over from an entry mask, except in holdings: `7100  @ i` gives
    the loan status of a copy without a shelf mark.
    """
    if not text.endswith("  ", 0, start):
        return False
    stop = grammar_of(definition).stops.match(text, start - 1)
    return stop is not None and (stop[0][-1] != " " or bool(definition and definition.holdings))


class MarkerReader:
    """This reads one field. Punctuation is a marker only where the subfields' order allows it."""

    def __init__(self, text: str, start: int, definition: FieldDefinition | None) -> None:
        self.text = text
        self.position = start
        self.definition = definition
        self.grammar = grammar_of(definition)
        self.roles = definition.roles if definition else {}
        self.is_relationship = "label" in self.roles
        self.subfields: list[Subfield] = []
        self.gaps: list[Span] = []
        self.expansion: Span | None = None
        self.last: SubfieldDefinition | None = None
        self.seen: set[str] = set()

    def read(self) -> FieldContent:
        prefix = read_script_prefix(self.text, self.position, self.is_relationship)
        if prefix:
            self.gaps += [Span(*gap.span()) for gap in _BLANKS.finditer(self.text, *prefix.span)]
            self.position = prefix.span.end
            self._skip_gap()
        if self.is_relationship:
            self._direction()
            self._value(self.roles["label"], UNMARKED)
        elif starts_with_own_blank(self.text, self.position, self.definition):
            self.position -= 1
        while self.position < len(self.text):
            self._subfield()
        return FieldContent(self.subfields, prefix, self.expansion, self.gaps)

    def _direction(self) -> None:
        """Read a direction in any catalogue's notation and field, so that a rule can correct it."""
        if match := _DIRECTION.match(self.text, self.position):
            if match["gap"]:
                self.gaps.append(Span(*match.span("gap")))
            definition, group = (
                self.roles.get("direction"),
                "barred" if match["barred"] else "letter",
            )
            spans = Span(*match.span()), Span(*match.span(group))
            code = definition.code if definition else ""
            self.subfields.append(Subfield(code, match[group], *spans, definition, "direction"))
            self.position = match.end()

    def _subfield(self) -> None:
        text, position = self.text, self.position
        stop = self.grammar.stops.match(text, position)
        if stop and self._is_dollar(stop[0]):
            closed = self._punctuation(stop, in_dollar_value=False)  # As `$Leng%%` is.
            definition = self.grammar.dollars.get(stop[0][1]) or self._spelt_out(stop)
            self._value(*closed or (definition, Marker(stop[0])))
        elif self._starts_link():
            self._link()
        elif stop and (choice := self._punctuation(stop, in_dollar_value=False)):
            self._value(*choice)
        elif self.is_relationship:
            self._link()
        else:
            self._value(*self._unopened())

    def _spelt_out(self, stop: re.Match[str]) -> SubfieldDefinition | None:
        """Return the subfield that usually has no marker, where it needs its code to be found.

        That is after another subfield, as in `1100 $n[2012]$a2012`, or before a leading blank.
        """
        following = self.text[stop.end() : stop.end() + 1]
        for definition, marker in self.grammar.unopened:
            if marker != UNMARKED or definition.code != stop[0][1] or following in ("", "$"):
                continue
            if not self.subfields:
                return definition if following == " " else None
            has_own_marker = definition.markers_again and self.last is definition
            return None if has_own_marker or self.is_relationship else definition
        return None

    def _starts_link(self) -> bool:
        if not self.grammar.link:
            return WELL_FORMED_LINK.match(self.text, self.position) is not None
        if bare := _BARE_IDN.match(self.text, self.position):
            return is_idn(bare[0])
        return _BROKEN_LINK.match(self.text, self.position) is not None

    def _is_dollar(self, stop: str) -> bool:
        """Tell whether this is `$` and a code, or `ƒ` and a code of the field: ƒ25 is a price."""
        if len(stop) != 2 or not stop[1].isalnum():
            return False
        if stop[0] == "ƒ" and stop[1].isalpha():
            return stop[1] in self.grammar.dollars or (self.is_relationship and stop[1] in "TULC")
        return stop[0] == "$"

    def _may_follow(self, definition: SubfieldDefinition, marker: Marker) -> bool:
        last, order = self.last, self.grammar.order
        if definition.code in self.seen:
            if not definition.repeats or marker not in (definition.markers_again or (marker,)):
                return False
        elif marker not in definition.markers:
            return False
        if last is None or last is definition or order[definition.code] > order[last.code]:
            return True
        return last.repeats and definition.repeats and bool(marker.before) and not marker.after

    def _punctuation(self, stop: re.Match[str], in_dollar_value: bool) -> _Choice | None:
        for definition, marker in self.grammar.punctuation.get(stop[0], ()):
            # Whoever types `$` markers doesn't mix in the other way to write them.
            if in_dollar_value and (marker.after or marker != definition.markers[0]):
                continue
            if self._may_follow(definition, marker):
                if not marker.after or self._closer(definition, marker, stop.end()) >= 0:
                    return definition, marker
        return None

    def _closer(self, definition: SubfieldDefinition, marker: Marker, start: int) -> int:
        if definition.role == "free-text":
            return len(self.text) - 1 if self.text.endswith(marker.after) else -1
        return self.text.find(marker.after, start)

    def _unopened(self) -> tuple[SubfieldDefinition | None, Marker]:
        for definition, marker in self.grammar.unopened:
            if not self._may_follow(definition, marker):
                continue
            if not marker.after:
                return definition, marker
            closer = self._closer(definition, marker, self.position)
            if closer >= 0 and "$" not in self.text[self.position : closer]:
                return definition, marker
            # A book of the DNB may have a price where its ISBN would be: `2000 kart. : DM 12.00`.
            if definition.excused_by and not _STANDARD_NUMBER.search(self.text, self.position):
                continue
            if definition.role == "isbn" and not _ISBN_LIKE.search(self.text, self.position):
                continue  # A book without an ISBN still has a binding and a price.
            # An ISSN is one even without its `*`.
            if definition.role or definition.required:
                return definition, UNMARKED
        return None, UNMARKED

    def _value(self, definition: SubfieldDefinition | None, marker: Marker) -> None:
        start = self.position
        self.position += len(marker.before)
        code = definition.code if definition else marker.before[1:]
        if definition:
            self.last = definition
            self.seen.add(code)
        role = definition.role if definition else ""
        if definition and marker.after:
            value, value_span = self._take(self._closer(definition, marker, self.position))
            self.position = end = self.position + len(marker.after)
        else:
            # Text that no marker explains must not stop the reading.
            must_advance = marker == UNMARKED and role != "label"
            value, value_span = self._take(self._value_end(marker, role, must_advance))
            end = value_span.end
        if value or marker != UNMARKED:
            span = Span(start if marker.before else value_span.start, end)
            self.subfields.append(Subfield(code, value, span, value_span, definition, role))

    def _value_end(self, marker: Marker, role: str, must_advance: bool) -> int:
        """Return where the next subfield starts. In a title, only a sound link ends the text."""
        text = self.text
        is_before_link = self.is_relationship and role in ("label", "note")
        in_dollar_value = marker.before[:1] in ("$", "ƒ")
        for stop in self.grammar.stops.finditer(text, self.position):
            at = stop.start()
            if must_advance and at == self.position:
                continue
            if stop[0][0] == "!" and WELL_FORMED_LINK.match(text, at):
                return at
            if stop[0] == "!" and is_before_link:
                if _LINK_LIKE.match(text, at) or not self._has_plain_target():
                    return self._before_bare_idn(at)
            elif self._is_dollar(stop[0]):
                # After a blank, in a subfield that `$` started, `ƒ` is the sign of the guilder.
                if stop[0][0] == "$" or text[at - 1] != " " or marker.before[:1] != "$":
                    return at
            elif self._punctuation(stop, in_dollar_value):
                return at
        return self._before_bare_idn(len(text)) if is_before_link else len(text)

    def _has_plain_target(self) -> bool:
        """Tell whether the field has a sound link or a `$t`, so that any other `!` is text."""
        text = self.text
        return "$t" in text or "ƒt" in text or WELL_FORMED_LINK.search(text) is not None

    def _before_bare_idn(self, end: int) -> int:
        match = _TRAILING_IDN.search(self.text, max(self.position, end - 11), end)
        return match.start() if match and is_idn(match[0]) else end

    def _link(self) -> None:
        text, start, definition = self.text, self.position, self.grammar.link
        if match := _LINK.match(text, start):
            self.position += 1
            value, span = self._take(match.end(1 if match[1] else 2))
            self.position = match.end()
        else:  # An IDN that lacks its opening mark.
            mark, bare = text.find("!", start), _BARE_IDN.match(text, start)
            value, span = self._take(mark if mark >= 0 else bare.end() if bare else len(text))
            self.position += mark >= 0
        end = self.position if text[self.position - 1] == "!" else span.end
        code = definition.code if definition else "9"
        self.subfields.append(Subfield(code, value, Span(start, end), span, definition, "link"))
        self.last = definition or self.last
        self._after_link()

    def _after_link(self) -> None:
        text = self.text
        following = len(text) - len(text[self.position :].lstrip(" "))
        stop = self.grammar.stops.match(text, following)
        is_marker = stop and self._is_dollar(stop[0]) and stop[0] != _PERSONAL_NAME
        if is_marker or _LINK_LIKE.match(text, following):
            self._skip_gap()
        elif following < len(text):
            start, self.position = self.position, self._expansion_end()
            if start < self.position:
                self.expansion = self.expansion or Span(start, self.position)

    def _expansion_end(self) -> int:
        for stop in self.grammar.stops.finditer(self.text, self.position):
            if stop[0] == "!":
                if not self.is_relationship and WELL_FORMED_LINK.match(self.text, stop.start()):
                    return stop.start()
            elif stop[0][0] == "$" and self._is_dollar(stop[0]):
                definition = self.grammar.dollars.get(stop[0][1:])
                if (definition and definition.after_link) or self._is_past_expansion(stop.start()):
                    return stop.start()
            elif (choice := self._punctuation(stop, False)) and choice[0].after_link:
                return stop.start()
        return len(self.text)

    def _is_past_expansion(self, position: int) -> bool:
        if self.is_relationship or self.text[position - 1] not in "]0123456789X":
            return False
        ends = [it.end() for it in EXPANSION_END.finditer(self.text, self.position)]
        return ends[-1:] == [position]

    def _take(self, end: int) -> tuple[str, Span]:
        span = stripped(self.text, self.position, end)
        if self.position < span.start:
            self.gaps.append(Span(self.position, span.start))
        if span.end < end:
            self.gaps.append(Span(span.end, end))
        self.position = end
        return self.text[span.start : span.end].replace("$$", "$"), span

    def _skip_gap(self) -> None:
        if blanks := _BLANKS.match(self.text, self.position):
            self.gaps.append(Span(*blanks.span()))
            self.position = blanks.end()
