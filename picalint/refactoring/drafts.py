"""This module writes the fields of a new record, with gaps for what only a person can know."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from picalint.conversion.marking import mark
from picalint.records.field import CURSOR, Field
from picalint.records.record import Record

Subfields = Sequence[tuple[str, str]]
"""Each subfield is a pair of its code in PICA+ and its value."""

# Unicode keeps these two code points for a program's own use, so no record holds them.
_GAP = re.compile("\ufdd0([^\ufdd1]*)\ufdd1")


def gap(name: str) -> str:
    """Return what stands for a gap in a value. Gaps with one name get one value."""
    return f"\ufdd0{name}\ufdd1"


class Draft(NamedTuple):
    """A draft is the text of a new record, with its gaps."""

    text_with_gaps: str

    def text(self, fill: Callable[[str], str] = lambda name: CURSOR) -> str:
        """Return the text with a value for each gap. The default is `++`, as in an entry mask."""
        return _GAP.sub(lambda found: fill(found[1]), self.text_with_gaps)


def subfields_of(field: Field) -> list[tuple[str, str]]:
    """Return a field's script prefix and its own subfields, without any expansion."""
    return prefix_of(field) + [(subfield.code, subfield.value) for subfield in field.subfields]


def prefix_of(field: Field) -> list[tuple[str, str]]:
    """Return the subfields that tie a field to its twin in another script."""
    if not field.prefix:
        return []
    tokens = (field.prefix.number, field.prefix.script, field.prefix.language)
    return [(code, token.value) for code, token in zip("TUL", tokens, strict=True) if token]


def write_field(tag: str, subfields: Subfields, like: Record) -> str:
    """Return the line for a PICA3 tag and its subfields, in the format of the record `like`."""
    if not like.format.is_plus:
        return f"{tag} {mark(tuple(subfields), like.profile.fields[tag]).content}"
    sign, escape = like.format.sign, like.format.escape
    content = "".join(sign + code + escape(value) for code, value in subfields)
    return f"{like.own_tag(tag)} {content}"


def write_roles(tag: str, values: dict[str, str], like: Record, prefix: Subfields = ()) -> str:
    """Return a line whose subfields are named by their roles. Empty values are left out."""
    roles = like.profile.fields[tag].roles
    subfields = [(roles[role].code, value) for role, value in values.items() if value]
    return write_field(tag, [*prefix, *subfields], like)
