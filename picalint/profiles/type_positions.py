"""What each position of a record type means."""

from functools import cache
from typing import NamedTuple

from picalint.messages import Text
from picalint.profiles.tables import read_table


class TypePosition(NamedTuple):
    name: Text
    meanings: dict[str, Text]
    """By character, the usual ones first."""
    is_optional: bool


@cache
def type_positions(catalogue: str) -> list[TypePosition]:
    positions: list[TypePosition] = []
    for owner, _, character, german, english in read_table("record-types.tsv"):
        if owner == catalogue and character in ("", "?"):
            positions.append(TypePosition(Text(english, german), {}, character == "?"))
        elif owner == catalogue:
            positions[-1].meanings[character] = Text(english, german)
    return positions
