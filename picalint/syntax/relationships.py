"""The inside of a relationship field: prefix, direction, label, subfields, link, expansion."""

import re
from typing import NamedTuple

from picalint.syntax.fields import Field, Span, Token, stripped
from picalint.syntax.identifiers import PLACEHOLDER, is_idn
from picalint.syntax.script_prefix import ScriptPrefix, parse_script_prefix

LINK = "!"
FREE_TEXT = "{"
"""With `LINK`, the codes of the two parts that no `$` starts."""

_DIRECTION = re.compile(r"(?P<letter>[A-Za-z]?)(?P<gap> *)#|\|(?P<barred>[A-Za-z])\|")
# A florin sign is a marker only before a code that these fields have: ƒ25 is a price.
_MARKER = r"\$[^\W_]|ƒ[nltdefhBXTULC]"
_STOP = re.compile(rf"\$\$|{_MARKER}|!")
_AT_MARKER = re.compile(_MARKER)
WELL_FORMED_LINK = re.compile(rf"! *(?:[0-9]{{8,10}}[0-9Xx]|{PLACEHOLDER}) *!")
_TARGET = re.compile(f"[$ƒ]t|{WELL_FORMED_LINK.pattern}")
_LINK_LIKE = re.compile(rf"! *(?:[0-9]{{5}}|{PLACEHOLDER} *!)")
_LINK = re.compile(r"!(?:( *[0-9]{5,12}[Xx]?)(?=--\w{3,4}--)|([^!$]*)(!?))")
_TRAILING_IDN = re.compile(r"(?<![0-9])[0-9]{8,10}[0-9X]$")
_BLANKS = re.compile(" +")


class Part(NamedTuple):
    """A subfield, a link, or the `{free text}` of old records."""

    code: str
    value: str
    span: Span
    """With its markers."""
    value_span: Span

    @property
    def is_stray_prefix(self) -> bool:
        """A `$T01` or `$ULatn` that doesn't stand at the start of its field."""
        shape = {"T": r"[0-9]{1,2}(%%.*)?", "U": r"[A-Za-z]{4}(%%.*)?"}.get(self.code)
        return shape is not None and re.fullmatch(shape, self.value) is not None


class Relationship(NamedTuple):
    prefix: ScriptPrefix | None
    direction: Token | None
    label: Token
    parts: list[Part]
    expansion: Span | None
    gaps: list[Span]
    """Blanks around markers, where none belong."""

    def part(self, code: str) -> Part | None:
        for part in self.parts:
            if part.code == code:
                return part
        return None


def parse_relationship(field: Field) -> Relationship:
    return _Parser(field).parse()


class _Parser:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.text = field.text
        self.position = field.start
        self.gaps: list[Span] = []
        self.parts: list[Part] = []
        self.expansion: Span | None = None
        # Where the target is plain to see, any other `!` is text.
        self.has_target = _TARGET.search(field.text) is not None

    def parse(self) -> Relationship:
        prefix = self._prefix()
        direction = self._direction()
        label = self._label()
        while self.position < len(self.text):
            if _AT_MARKER.match(self.text, self.position):
                self._subfield()
            elif self.text[self.position] == FREE_TEXT:
                self._free_text()
            else:
                self._link()
        return Relationship(prefix, direction, label, self.parts, self.expansion, self.gaps)

    def _prefix(self) -> ScriptPrefix | None:
        prefix = parse_script_prefix(self.field, in_relationship=True)
        if prefix:
            self.gaps += [Span(*gap.span()) for gap in _BLANKS.finditer(self.text, *prefix.span)]
            self.position = prefix.span.end
            self._skip_gap()
        return prefix

    def _direction(self) -> Token | None:
        match = _DIRECTION.match(self.text, self.position)
        if not match:
            return None
        if match["gap"]:
            self.gaps.append(Span(*match.span("gap")))
        self.position = match.end()
        return Token(match["barred"] or match["letter"], Span(*match.span()))

    def _label(self) -> Token:
        brace = self.text.find(FREE_TEXT, self.position) if self.text.endswith("}") else -1
        end = self._value_end(links_allowed=True)
        return self._take(brace if 0 <= brace < end else end)

    def _subfield(self) -> None:
        start = self.position
        code = self.text[start + 1]
        self.position += 2
        value, span = self._take(self._value_end(links_allowed=code == "n"))
        self.parts.append(Part(code, value, Span(start, span.end), span))

    def _free_text(self) -> None:
        start, end = self.position, len(self.text)
        inner = Span(start + 1, end - 1)
        self.parts.append(Part(FREE_TEXT, self.text[start + 1 : -1], Span(start, end), inner))
        self.position = end

    def _link(self) -> None:
        start = self.position
        if match := _LINK.match(self.text, start):
            self.position += 1
            value, span = self._take(match.end(1 if match[1] else 2))
            self.position = match.end()
        else:  # An IDN that lacks its opening mark.
            mark = self.text.find(LINK, start)
            value, span = self._take(mark if mark >= 0 else len(self.text))
            self.position += mark >= 0
        end = self.position if self.text[self.position - 1] == LINK else span.end
        self.parts.append(Part(LINK, value, Span(start, end), span))
        self._after_link()

    def _after_link(self) -> None:
        blanks = _BLANKS.match(self.text, self.position)
        following = blanks.end() if blanks else self.position
        if _AT_MARKER.match(self.text, following) or _LINK_LIKE.match(self.text, following):
            self._skip_gap()
        elif following < len(self.text):
            self.expansion = Span(self.position, len(self.text))
            self.position = len(self.text)

    def _value_end(self, links_allowed: bool) -> int:
        """Where the next part starts. In a title, only a well-formed link ends the text."""
        text = self.text
        for stop in _STOP.finditer(text, self.position):
            at = stop.start()
            if stop[0] == LINK:
                if WELL_FORMED_LINK.match(text, at):
                    return at
                if links_allowed and (not self.has_target or _LINK_LIKE.match(text, at)):
                    return self._before_bare_idn(at)
            elif stop[0][0] == "ƒ":
                # After a blank, in a subfield that `$` started, it is the sign of the guilder.
                if text[at - 1] != " " or text[self.position - 2] != "$":
                    return at
            elif stop[0] != "$$":
                return at
        return self._before_bare_idn(len(text)) if links_allowed else len(text)

    def _before_bare_idn(self, end: int) -> int:
        match = _TRAILING_IDN.search(self.text, max(self.position, end - 11), end)
        return match.start() if match and is_idn(match[0]) else end

    def _take(self, end: int) -> Token:
        span = stripped(self.text, self.position, end)
        for gap in (Span(self.position, span.start), Span(span.end, end)):
            if gap.start < gap.end:
                self.gaps.append(gap)
        self.position = end
        return Token(self.text[span.start : span.end].replace("$$", "$"), span)

    def _skip_gap(self) -> None:
        if blanks := _BLANKS.match(self.text, self.position):
            self.gaps.append(Span(*blanks.span()))
            self.position = blanks.end()
