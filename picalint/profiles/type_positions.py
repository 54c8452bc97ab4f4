"""This module reads what each position of a record type means."""

from functools import cache
from typing import NamedTuple

from picalint.messages import Text
from picalint.profiles.data_files import read_table


class TypePosition(NamedTuple):
    name: Text
    meanings: dict[str, Text]
    """This gives the meaning of each character, the usual ones first."""
    is_optional: bool


@cache
def type_positions(catalogue: str) -> list[TypePosition]:
    positions: list[TypePosition] = []
    for _, character, german, english in read_table(f"{catalogue}/record-types.tsv"):
        if character in ("", "?"):
            positions.append(TypePosition(Text(english, german), {}, character == "?"))
        else:
            positions[-1].meanings[character] = Text(english, german)
    return positions
