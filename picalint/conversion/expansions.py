"""Parting what the catalogue shows of a link's target from the cataloguer's own subfields."""

from typing import NamedTuple

from picalint.conversion.subfields import Subfields
from picalint.formats.expansions import EXPANSION_CODE, LINK_CODE, copied_data, glued_idn, name_in
from picalint.profiles.definitions import FieldDefinition


class Parted(NamedTuple):
    own: Subfields
    shown: Subfields
    """With `$8` after each link that has an expansion."""
    is_shortened: bool
    """The target's data gave way to its name."""


def part_expansions(subfields: Subfields, definition: FieldDefinition) -> Parted:
    """What may be either is kept as the cataloguer's."""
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
            elif idn := glued_idn(value):
                value, expansion = idn, value[len(idn) :]
            elif copy := copied_data(following, definition):
                expansion, index, is_shortened = name_in(copy), index + len(copy), True
        own.append((code, value))
        shown += [(code, value), (EXPANSION_CODE, expansion)] if expansion else [(code, value)]
    return Parted(tuple(own), tuple(shown), is_shortened)
