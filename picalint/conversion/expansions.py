"""Parting what the catalogue shows of a link's target from the cataloguer's own subfields."""

import re
from typing import NamedTuple

from picalint.conversion.subfields import EXPANSION_CODE, Subfields
from picalint.profiles.definitions import FieldDefinition

LINK_CODE = "9"

_GLUED = re.compile(r"([0-9]{8,10}[0-9X])([^0-9].*)")
_IDN_LENGTHS = (10, 9, 11)
# The DNB's dumps copy the target's data, starting with its record type or its number.
_COPY_START = re.compile(r"[7g][A-Z][a-zF][a-z0-9]{0,3}|0[0-9]+-?[0-9Xx]")
_COPIED_NAMES = ("Y", "t", "a", "P", "s")


class Parted(NamedTuple):
    own: Subfields
    shown: Subfields
    """With `$8` after each link that has an expansion."""
    is_shortened: bool
    """The target's data gave way to its name."""


def part_expansions(subfields: Subfields, definition: FieldDefinition) -> Parted:
    own: list[tuple[str, str]] = []
    shown: list[tuple[str, str]] = []
    is_shortened, index = False, 0
    while index < len(subfields):
        code, value = subfields[index]
        index += 1
        expansion = ""
        if code == LINK_CODE and "link" in definition.roles:
            following = subfields[index:]
            if following and following[0][0] == EXPANSION_CODE:
                expansion, index = following[0][1], index + 1
            elif copy := _copied_data(following, definition):
                expansion, index, is_shortened = _name_in(copy), index + len(copy), True
            else:
                value, expansion = _unglued(value)
        own.append((code, value))
        shown += [(code, value), (EXPANSION_CODE, expansion)] if expansion else [(code, value)]
    return Parted(tuple(own), tuple(shown), is_shortened)


def _unglued(value: str) -> tuple[str, str]:
    """The check digit tells where the number ends, if its expansion starts with a digit."""
    from picalint.records.identifiers import is_idn

    for length in () if value.isdigit() or is_idn(value) else _IDN_LENGTHS:
        if is_idn(value[:length]):
            return value[:length], value[length:]
    glued = None if is_idn(value.upper()) or value[:-1].isdigit() else _GLUED.fullmatch(value)
    return (glued[1], glued[2]) if glued else (value, "")


def _copied_data(following: Subfields, definition: FieldDefinition) -> Subfields:
    if not following or not _COPY_START.fullmatch("".join(following[0])):
        return ()
    end = len(following)
    while end > 1 and (last := definition.subfields.get(following[end - 1][0])) and last.after_link:
        end -= 1
    return following[:end]


def _name_in(copy: Subfields) -> str:
    values = dict(reversed(copy))
    code = next((it for it in _COPIED_NAMES if it in values), "")
    is_person = code == "a" and values.get("7", "").startswith(("Tp", "Tn")) and "d" in values
    return f"{values[code]}, {values['d']}" if is_person else values.get(code, "")
