"""PICA3, the form in which cataloguers type records."""

from functools import cache

from picalint.forms.pica3.damage import lost_dollars
from picalint.forms.pica3.markers import EXPANSION_END, MarkerReader, grammar_of
from picalint.profiles.definitions import FieldDefinition, Marker, SubfieldDefinition
from picalint.records.fields import Content, Form
from picalint.regexes import regex

# Without a blank, only what surely starts a field's content makes four digits a tag:
# `1962-1976` and `1990er` are the start of a wrapped line.
_TAGGED = regex(
    r" *(?:([0-9]{4}|[0-9]{3}|000?[A-Z]|E[0-9]{3})(?: +|$)"
    r"|([0-9]{4})(?=[A-ZÄÖÜ][^\W\d]|[$!]|/[1-9][A-Za-z]|\|[a-z]\||[fsz]#|\+\+$))"
)
_ODD_START = regex(r"\n....?(?<=[0-9A-Z]) (?![^ +\n])")
# Of an expansion, the first letter and what follows a `$` decide how the line is read.
_TARGET = regex(r"([^!{]*(?<![0-9])!)([0-9]{8,10}[0-9X])!(?:([-A-Za-zÀ-ÿ])[^$!ƒ]*)?(\$[^!]*)?")


class Pica3(Form):
    def read_tag(self, text: str) -> tuple[str, int]:
        match = _TAGGED.match(text)
        return (match[1] or match[2], match.end()) if match else ("", 0)

    def read_content(self, text: str, start: int, definition: FieldDefinition | None) -> Content:
        return MarkerReader(text, start, definition).read()

    def first_value(self, line: str) -> str:
        return line.partition(" ")[2].rstrip(" ")

    def has_odd_start(self, text: str) -> bool:
        return _ODD_START.search("\n" + text) is not None

    def cut_target(self, line: str, definition: FieldDefinition) -> tuple[str, str, str] | None:
        if (match := _TARGET.fullmatch(line)) and _has_plain_link(definition):
            before, idn, expansion, rest = match.groups("")
            if expansion and _may_hide_marker(line, match.start(3), rest, definition):
                return None
            return before, idn, ("!-" if expansion else "!") + rest
        return None

    def write(self, definition: SubfieldDefinition, value: str) -> str:
        marker = definition.markers[0] if definition.markers else Marker(f"${definition.code}")
        return marker.before + self.escape(value) + marker.after


def _may_hide_marker(line: str, start: int, rest: str, definition: FieldDefinition) -> bool:
    """A term or a code with a lost or wrong marker is read as the end of the expansion."""
    if rest.startswith(_markers_of_codes(definition)):
        return True
    if (lost := lost_dollars(definition)) and lost.search(line, start, len(line) - len(rest)):
        return True
    following = grammar_of(definition).dollars.get(rest[1:2])
    is_foreign = bool(rest) and not (following and following.after_link)
    return is_foreign and EXPANSION_END.search(line) is not None


@cache
def _has_plain_link(definition: FieldDefinition) -> bool:
    """Whether the field takes a link, and no punctuation can end its expansion."""
    grammar = grammar_of(definition)
    marked = (it for choices in grammar.punctuation.values() for it, _ in choices)
    return grammar.link is not None and not any(it.after_link for it in marked)


@cache
def _markers_of_codes(definition: FieldDefinition) -> tuple[str, ...]:
    """Of the subfields whose code has a term before it."""
    return tuple(f"${it.term_for}" for it in definition.subfields.values() if it.term_for)


PICA3 = Pica3("pica3", "$", is_plus=False)
