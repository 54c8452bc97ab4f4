"""PICA+ with one field per line: PICA Plain, and WinIBW's downloads with `ƒ`."""

import re
from functools import cache

from picalint.formats.expansions import EXPANSION_CODE, LINK_CODE, glued_idn
from picalint.profiles.definitions import FieldDefinition, SubfieldDefinition
from picalint.records.field import FieldContent, Format, ScriptPrefix, Subfield
from picalint.records.spans import Span, Token, stripped

_TAGGED = re.compile(r" *([012][0-9]{2}[A-Z@](?:/[0-9]{2,3})?)(?: +|$|(?=[$ƒ]))")
_OTHER_SIGN = {"$": "ƒ", "ƒ": "$"}
_SUBFIELDS = {
    "$": re.compile(r"(?:\$([^\W_])|(?!$))((?:[^$]+|\$\$|\$(?![^\W_]))*+)"),
    "ƒ": re.compile(r"(?:ƒ([0-9A-Za-z])|(?!$))((?:[^ƒ]+|ƒ(?![0-9A-Za-z]))*+)"),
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
        own, expansion = _without_expansion(subfields[len(prefix.codes) if prefix else 0 :])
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
    return re.fullmatch("T[0-9]*|U(?:[A-Za-z]{4})?", code + value) is not None


def _without_expansion(subfields: list[Subfield]) -> tuple[list[Subfield], Span | None]:
    """All after a link is the catalogue's, up to the last run of subfields that may follow it."""
    place = next((at for at, it in enumerate(subfields) if it.role == "link"), None)
    if place is None:
        return subfields, None
    while subfields[place + 1 :] and subfields[place + 1].role == "link":
        place += 1
    link, end = subfields[place], len(subfields)
    if subfields[place + 1 :] and subfields[place + 1].role == "note":  # No copy starts with one.
        end = place + 1
    while end > place + 1 and (last := subfields[end - 1].definition) and last.after_link:
        end -= 1
    if idn := glued_idn(link.value):
        cut = link.value_span.start + len(idn)
        spans = Span(link.span.start, cut), Span(link.value_span.start, cut)
        link = Subfield(link.code, idn, *spans, link.definition, link.role)
    expansion = Span(link.span.end, subfields[end - 1].span.end)
    own = [*subfields[:place], link, *subfields[end:]]
    return own, expansion if expansion.start < expansion.end else None


@cache
def _target_pattern(definition: FieldDefinition, sign: str) -> re.Pattern[str] | None:
    link = definition.roles.get("link")
    if not link or link.code != LINK_CODE:
        return None
    own = "".join(it.code for it in definition.subfields.values() if it.after_link)
    mark = re.escape(sign)
    note = definition.roles["note"].code if "note" in definition.roles else ""
    expansion = rf"(?!{mark}[9{note}])(?:{mark}[^{mark}{own}][^{mark}]*+)*+"
    return re.compile(rf"((?>.*?{mark}9))([0-9]{{8,10}}[0-9X])(?![^{mark}])({expansion})(.*)")


PLAIN = Plain("pica-plain", "$", is_plus=True)
DOWNLOAD = Plain("pica-download", "ƒ", is_plus=True)
