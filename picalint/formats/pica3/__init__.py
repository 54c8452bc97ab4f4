"""This package reads PICA3, the format in which cataloguers type records."""

import re
from functools import cache

from picalint.formats.pica3.broken_markers import lost_dollars
from picalint.formats.pica3.markers import EXPANSION_END, MarkerReader, grammar_of
from picalint.profiles.definitions import FieldDefinition, Marker, SubfieldDefinition
from picalint.records.field import CURSOR, FieldContent, Format

# Without a blank, only what surely starts a field's content makes four digits a tag:
# `1962-1976` and `1990er` are the start of a wrapped line.
_TAGGED = re.compile(
    r" *(?:([0-9]{4}|[0-9]{3}|000?[A-Z]|E[0-9]{3})(?: +|$)"
    r"|([0-9]{4})(?=[A-ZÄÖÜ][^\W\d]|[$!]|/[1-9][A-Za-z]|\|[a-z]\||[fsz]#|\+\+$))"
)


class Pica3(Format):
    def read_tag(self, text: str) -> tuple[str, int]:
        match = _TAGGED.match(text)
        return (match[1] or match[2], match.end()) if match else ("", 0)

    def read_content(
        self, text: str, start: int, definition: FieldDefinition | None
    ) -> FieldContent:
        return MarkerReader(text, start, definition).read()

    def first_value(self, line: str) -> str:
        return line.partition(" ")[2].rstrip(" ")

    def may_start_content(self, character: str) -> bool:
        return character not in ("", CURSOR[0])

    def cut_target(self, line: str, definition: FieldDefinition) -> tuple[str, str, str] | None:
        before, *others = line.split("!")
        if len(others) != 2 or before[-1].isdigit() or "{" in before:
            return None
        if not (link := _plain_link(definition)):
            return None
        idn, after = others
        if not after or after[0] == "$":
            return before + "!", idn, "!" + after
        # Of an expansion, the first letter and what follows a `$` decide how the line is read.
        shown, sign, rest = after.partition("$")
        if (shown[0] != "-" and not shown[0].isalpha()) or "ƒ" in shown:
            return None
        if link.may_hide_marker(line, len(line) - len(after), sign + rest):
            return None
        return before + "!", idn, "!-" + sign + rest

    def write(self, definition: SubfieldDefinition, value: str) -> str:
        marker = definition.markers[0] if definition.markers else Marker(f"${definition.code}")
        return marker.before + self.escape(value) + marker.after


class _PlainLink:
    """This describes the link of a field in which no punctuation can end an expansion."""

    def __init__(self, definition: FieldDefinition) -> None:
        subfields, dollars = definition.subfields.values(), grammar_of(definition).dollars
        self.codes_of_terms = {it.term_for for it in subfields if it.term_for}
        self.codes_after_link = {code for code, it in dollars.items() if it.after_link}
        self.lost_dollars = definition.role != "relationship" and lost_dollars(definition)

    def may_hide_marker(self, line: str, start: int, rest: str) -> bool:
        """Tell whether the expansion may end in a term or code whose marker is lost or wrong."""
        if self.lost_dollars and self.lost_dollars.search(line, start, len(line) - len(rest)):
            return True
        if not rest or (code := rest[1:2]) in self.codes_of_terms:
            return bool(rest)
        return code not in self.codes_after_link and EXPANSION_END.search(line) is not None


@cache
def _plain_link(definition: FieldDefinition) -> _PlainLink | None:
    grammar = grammar_of(definition)
    marked = (it for choices in grammar.punctuation.values() for it, _ in choices)
    is_plain = grammar.link is not None and not any(it.after_link for it in marked)
    return _PlainLink(definition) if is_plain else None


PICA3 = Pica3("pica3", "$", is_plus=False)
