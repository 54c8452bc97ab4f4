"""This module parts what the catalogue shows of a link's target from the field's own subfields."""

from typing import NamedTuple

from picalint.conversion.subfields import Subfields
from picalint.formats.expansions import (
    EXPANSION_CODE,
    LINK_CODE,
    copied_data,
    glued_idn,
    name_in,
    rival_idns,
)
from picalint.profiles.definitions import FieldDefinition


class Parted(NamedTuple):
    """These are a field's subfields without and with the expansions of its links."""

    own: Subfields
    shown: Subfields
    """Each link that has an expansion is followed by it, as `$8`."""
    is_shortened: bool
    """This is true if a copy of the target's data gave way to the target's name."""
    possible_idns: tuple[str, ...]
    """These are the numbers that a link may mean, where it is unsure where its IDN ends."""


def part_expansions(subfields: Subfields, definition: FieldDefinition) -> Parted:
    """Find the expansion of each link. What may be either is kept as the field's own."""
    own: list[tuple[str, str]] = []
    shown: list[tuple[str, str]] = []
    possible_idns: tuple[str, ...] = ()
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
                if rivals := rival_idns(value):
                    possible_idns = (idn, *rivals)
                value, expansion = idn, value[len(idn) :]
            elif copy := copied_data(following, definition):
                expansion, index, is_shortened = name_in(copy), index + len(copy), True
        own.append((code, value))
        shown.append((code, value))
        if expansion.strip(" \t"):
            shown.append((EXPANSION_CODE, expansion))
    return Parted(tuple(own), tuple(shown), is_shortened, possible_idns)
