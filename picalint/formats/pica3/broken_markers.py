"""This module finds markers that are read as text, since they are cut short or lack their `$`."""

import re
from functools import cache

from picalint.formats.pica3.markers import MarkerReader, grammar_of
from picalint.profiles.definitions import FieldDefinition, SubfieldDefinition
from picalint.records.field import Field
from picalint.records.spans import Span, stripped
from picalint.records.values import value_test

BESIDE_DOLLAR = "§%&"
"""These signs lie beside `$` on German and English keyboards."""
_ANY_TEXT = "Any text"


def dangling_marker(field: Field) -> Span | None:
    """Find a marker at either end of a field that lacks its value, and so one of its blanks."""
    return None if field.format.is_plus else _leading_marker(field) or _trailing_marker(field)


def starts_with_blank_marker(field: Field) -> bool:
    """Tell whether a second blank after the tag belongs to a marker, as in `4030  : Verlag`."""
    is_read = bool(field.subfields) and field.subfields[0].span.start < field.start
    return is_read or _leading_marker(field) is not None


def _leading_marker(field: Field) -> Span | None:
    """Find a marker that has nothing before it, as in `4030  : Verlag`."""
    if not field.format.is_plus and field.subfields:
        start = field.subfields[0].span.start
        for marker in grammar_of(field.definition).punctuation:
            if _is_spaced(marker) and field.text.startswith(marker[1:], start):
                return Span(start, start + len(marker.strip()))
    return None


def _is_spaced(marker: str) -> bool:
    return marker[0] == " " == marker[-1] and not marker.isspace()


def _trailing_marker(field: Field) -> Span | None:
    """Find a marker that has nothing after it, as in `4085 =u` or `4212 Abweichender Titel:`."""
    if field.subfields and field.text.endswith(_cut_markers(field.definition)):
        last = field.subfields[-1]
        *_, filled = MarkerReader(field.text + " …", field.start, field.definition).read().subfields
        if filled.value == "…" and last.value:
            start = filled.span.start if filled.span != filled.value_span else last.span.start
            marker = stripped(field.text, start, len(field.text))
            # A URL may end in `=x`.
            if not field.text[-1].isalnum() or field.text[marker.start - 1] == " ":
                return marker
    return None


@cache
def _cut_markers(definition: FieldDefinition | None) -> tuple[str, ...]:
    grammar = grammar_of(definition)
    markers = [*grammar.punctuation, *(marker.after for _, marker in grammar.unopened)]
    return tuple(it.rstrip() for it in markers if it.endswith(" ") and it.strip())


@cache
def checkable_dollars(definition: FieldDefinition) -> dict[str, SubfieldDefinition]:
    """Return the subfields whose values can be told from text, by the character after `$`."""
    dollars = grammar_of(definition).dollars.items()
    return {code: it for code, it in dollars if (test := value_test(it)) and not test(_ANY_TEXT)}


@cache
def lost_dollars(definition: FieldDefinition) -> re.Pattern[str] | None:
    """Return a pattern for markers that lost their `$`: in `§4`, `Kiel4uvp` and `2017zf`."""
    if not (codes := "".join(checkable_dollars(definition))):
        return None
    # One class stands first, so that the search skips other characters quickly.
    after_digit, after_text = "(?<=[0-9][A-Za-z])(?=.)", r"(?<=\S[0-9])(?=[A-Za-z]{2})"
    wrong = f"(?<=[{BESIDE_DOLLAR}])[{codes}]"
    return re.compile(f"[{BESIDE_DOLLAR}{codes}](?:{wrong}|{after_digit}|{after_text})")
