"""This check reports what an entry mask leaves behind inside a field."""

import re
from collections.abc import Iterator

from picalint.engine.problems import Problem, Repair, removal, remove_field
from picalint.engine.rule import Problems, by_table
from picalint.formats.pica3.broken_markers import dangling_marker
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.field import CURSOR, UNFILLED, Field, Subfield
from picalint.records.spans import Span
from picalint.rules.syntax.lines import EMPTY_FIELD, SYN003

# After a single letter, as in `C ++`, it is part of a name.
_CURSOR_IN_TEXT = re.compile(r"(?:[^+]*(?:[^\s+]{2}|[.:]) )?(\+\+)(?: [^+]*)?")
# A numbering may lack its first or its last issue, as `++-` and `Heft 1-++` do.
_CURSOR_IN_NUMBERING = re.compile(r"(?:[^+]*-)?(\+\+)(?:-.*)?")

_NO_VALUE = Text(
    "`{typed}` has no value: fill it in or remove it",
    "`{typed}` hat keinen Inhalt: ausfüllen oder entfernen",
)
_DOUBLED = Text("The marker `{typed}` stands twice", "`{typed}` steht doppelt")
_CURSOR_LEFT = Text(
    "`++` is left over from an entry mask: put the value here",
    "`++` ist von einer Datenmaske übrig: hier den Inhalt eintragen",
)


@SYN003.on_field(where=by_table, in_holdings=True, shortcuts=True)
def leftover(field: Field, profile: Profile) -> Problems:
    if all(it.value in UNFILLED and _takes_value(it) for it in field.subfields):
        # Its twin in the other script would be left alone.
        repair = None if field.prefix else remove_field(safe=False)
        yield Problem(field, field.span, EMPTY_FIELD.format(tag=field.tag), repair)
        return
    if span := dangling_marker(field):
        yield Problem(field, span, _NO_VALUE.format(typed=field.at(span)))
    for subfield in field.subfields:
        if not subfield.value and _takes_value(subfield):
            yield _bare_marker(field, subfield)
        elif CURSOR in subfield.value:
            yield from _cursor(field, subfield)


def _takes_value(subfield: Subfield) -> bool:
    """Tell whether a value must follow. Empty links and unknown markers have rules of their own."""
    definition = subfield.definition
    return definition is not None and not definition.may_be_empty and definition.role != "link"


def _bare_marker(field: Field, subfield: Subfield) -> Problem:
    typed, repair = field.at(subfield.span).strip(), None
    # `$5` may be a price.
    if typed[1:].isalpha() and typed[0] == field.format.sign:
        title = Text("Remove `{typed}`", "`{typed}` entfernen").format(typed=typed)
        repair = Repair(title, False, (removal(field, subfield.span),))
    is_doubled = field.text[subfield.span.end :].lstrip(" ").startswith(typed)
    message = _DOUBLED if is_doubled else _NO_VALUE
    return Problem(field, subfield.span, message.format(typed=typed), repair)


def _cursor(field: Field, subfield: Subfield) -> Iterator[Problem]:
    is_title = field.role == "title" or subfield.role in ("title", "filing")
    match = _CURSOR_IN_TEXT.fullmatch(field.text, *subfield.value_span)
    if not match and field.role == "numbering":
        match = _CURSOR_IN_NUMBERING.fullmatch(field.text, *subfield.value_span)
    if match and (subfield.value == CURSOR or not is_title):
        yield Problem(field, Span(*match.span(1)), _CURSOR_LEFT)
