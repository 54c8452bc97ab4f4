"""This module splits the fields of PICA Plain, and of downloads with `ƒ`, into subfields."""

import re
from functools import cache

from picalint.formats.expansions import EXPANSION_CODE, LINK_CODE, expansion_length, glued_idn
from picalint.profiles.definitions import FieldDefinition, SubfieldDefinition
from picalint.profiles.tags import FULL_PLUS_TAG
from picalint.records.field import FieldContent, Format, ScriptPrefix, Subfield
from picalint.records.spans import Span, Token, stripped

_TAGGED = re.compile(rf" *({FULL_PLUS_TAG})(?: +|$|(?=[$ƒ]))")
_OTHER_SIGN = {"$": "ƒ", "ƒ": "$"}
_SUBFIELDS = {
    "$": re.compile(r"(?:\$([^\W_])|(?!$))((?>(?:[^$]+|\$\$|\$(?![^\W_]))*))"),
    "ƒ": re.compile(r"(?:ƒ([0-9A-Za-z])|(?!$))((?>(?:[^ƒ]+|ƒ(?![0-9A-Za-z]))*))"),
}


class Plain(Format):
    def read_tag(self, text: str) -> tuple[str, int]:
        match = _TAGGED.match(text)
        if not match or text.startswith(_OTHER_SIGN[self.sign], match.end()):
            return "", 0
        return match[1], match.end()

    def read_content(
        self, text: str, start: int, definition: FieldDefinition | None
    ) -> FieldContent:
        known = definition.subfields if definition else {}
        subfields = []
        gaps: list[Span] = []
        for match in _SUBFIELDS[self.sign].finditer(text, start):
            code, span = match[1] or "", stripped(text, *match.span(2))
            around = Span(match.start(2), span.start), Span(span.end, match.end())
            gaps += (gap for gap in around if gap.start < gap.end)
            its = known.get(code)
            role = its.role if its else "link" if code == LINK_CODE else ""
            value = self.unescape(text[span.start : span.end])
            subfields.append(Subfield(code, value, Span(match.start(), span.end), span, its, role))
        prefix = _script_prefix(subfields) if "T" not in known else None
        own, expansion = _without_expansion(
            subfields[len(prefix.codes) if prefix else 0 :], definition
        )
        if expansion:
            gaps = [gap for gap in gaps if not expansion.start <= gap.start <= expansion.end]
        return FieldContent(own, prefix, expansion, gaps)

    def first_value(self, line: str) -> str:
        return line.partition(self.sign)[2][1:].partition(self.sign)[0].strip(" ")

    def may_start_content(self, character: str) -> bool:
        return character == self.sign

    def cut_target(self, line: str, definition: FieldDefinition) -> tuple[str, str, str] | None:
        pattern = _target_pattern(definition, self.sign)
        if pattern and "$$" not in line and (match := pattern.fullmatch(line)):
            before, idn, expansion, rest = match.groups("")
            return before, idn, f"{self.sign}{EXPANSION_CODE}-{rest}" if expansion else rest
        return None

    def write(self, definition: SubfieldDefinition, value: str) -> str:
        return self.sign + definition.code + self.escape(value)


def _script_prefix(subfields: list[Subfield]) -> ScriptPrefix | None:
    leading: dict[str, Token] = {}
    for subfield in subfields:
        if subfield.code not in ("T", "U", "L") or subfield.code in leading:
            break
        leading[subfield.code] = Token(subfield.value, subfield.value_span)
    # A field that the profile lacks may have a `$T` or a `$U` of its own, such as `$THTTP`.
    if not (leading.keys() >= {"T", "U"} or any(map(_is_of_a_prefix, leading.items()))):
        return None
    span = Span(subfields[0].span.start, subfields[len(leading) - 1].span.end)
    codes = "".join(code for code in "TUL" if code in leading)
    return ScriptPrefix(span, codes, leading.get("T"), leading.get("U"), leading.get("L"), "%%")


def _is_of_a_prefix(subfield: tuple[str, Token]) -> bool:
    code, (value, _) = subfield
    return re.fullmatch("T[0-9]*|U(?:[A-Za-z]{4})?|L[a-z]{3}", code + value) is not None


def _without_expansion(
    subfields: list[Subfield], definition: FieldDefinition | None
) -> tuple[list[Subfield], Span | None]:
    """Return the cataloguer's own subfields, and the span of the expansion among them."""
    place = next((at for at, it in enumerate(subfields) if it.role == "link"), None)
    if place is None:
        return subfields, None
    while subfields[place + 1 :] and subfields[place + 1].role == "link":
        place += 1
    link, end = subfields[place], place + 1
    shown = None
    if subfields[end:] and subfields[end].code == EXPANSION_CODE:
        shown, end = subfields[end].value, end + 1
    elif idn := glued_idn(link.value):
        shown, cut = link.value[len(idn) :], link.value_span.start + len(idn)
        spans = Span(link.span.start, cut), Span(link.value_span.start, cut)
        link = Subfield(link.code, idn, *spans, link.definition, link.role)
    if subfields[end:] and subfields[end].role != "note":  # No copy starts with a note.
        end += expansion_length([(it.code, it.value) for it in subfields[end:]], definition, shown)
    expansion = Span(link.span.end, subfields[end - 1].span.end)
    own = [*subfields[:place], link, *subfields[end:]]
    return own, expansion if expansion.start < expansion.end else None


@cache
def _target_pattern(definition: FieldDefinition, sign: str) -> re.Pattern[str] | None:
    """Match a line whose link is followed by a usual expansion, and then only own subfields."""
    link = definition.roles.get("link")
    if not link or link.code != LINK_CODE:
        return None
    own = "".join(it.code for it in definition.subfields.values() if it.after_link)
    mark = re.escape(sign)
    value = f"[^{mark}]*+"
    starts = "|".join(code for code in "7Yg" if code not in own)
    # Before the name, a copy may use the field's own codes, as `$B` for a year of death.
    up_to_name = "" if "a" in own else f"(?:.*(?<!{mark}){mark}a{value})?"
    copy = f"{mark}(?:{starts}){value}{up_to_name}(?>(?:{mark}[^{mark}{own}]{value})*)"
    expansion = f"(?:{mark}{EXPANSION_CODE}{value}|{copy})?"
    rest = f"(?>(?:{mark}[{own}]{value})*)" if own else ""
    return re.compile(rf"((?>.*?{mark}9))([0-9]{{8,10}}[0-9X])({expansion})({rest})")


PLAIN = Plain("pica-plain", "$", is_plus=True)
DOWNLOAD = Plain("pica-download", "ƒ", is_plus=True)
