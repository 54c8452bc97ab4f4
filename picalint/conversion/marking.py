"""This module writes subfields with PICA3's markers, and reads the result again to be sure."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from picalint.conversion.expansions import part_expansions
from picalint.conversion.subfields import (
    Reading,
    Subfields,
    read_pica3_content,
    script_prefix,
    with_name_in_order,
)
from picalint.formats.expansions import EXPANSION_CODE, LINK_CODE
from picalint.formats.pica3 import PICA3
from picalint.profiles.definitions import UNMARKED, FieldDefinition, Marker

_MOST_ATTEMPTS = 32
_PREFIXES = (["T", "U", "L"], ["T", "U"])


class Marked(NamedTuple):
    """This is the content of a field in PICA3, and how well it says what was given."""

    content: str
    given: Subfields
    meaning: Subfields
    """These are the subfields that the content is read as."""
    unmarked_code: str = ""
    """This names a subfield that has no marker, and so keeps its code."""
    is_shortened: bool = False
    """This is true if an expansion was cut down to the target's name, or left out."""
    possible_idns: tuple[str, ...] = ()
    """These are the numbers that a link may mean, where it is unsure where its IDN ends."""


@lru_cache(maxsize=4096)
def mark(subfields: Subfields, definition: FieldDefinition) -> Marked:
    """Return the first way to write the subfields that reads back as they are, or the usual way."""
    own, shown, is_shortened, possible_idns = part_expansions(subfields, definition)
    start = _prefix_length(own, definition)
    unmarked = next((code for code, _ in own[start:] if not _markers_of(code, definition)), "")
    attempts = [(shown, is_shortened), (own, True)] if shown != own else [(own, is_shortened)]
    for wanted, is_shortened in attempts:
        for content in islice(_ways_to_write(wanted, definition), _MOST_ATTEMPTS):
            if read_pica3_content(content, definition) == Reading(wanted, is_malformed=False):
                return Marked(content, wanted, wanted, unmarked, is_shortened, possible_idns)
    content = next(_ways_to_write(own, definition))
    meaning = read_pica3_content(content, definition).subfields
    return Marked(content, own, meaning, unmarked, shown != own or is_shortened, possible_idns)


def _prefix_length(subfields: Subfields, definition: FieldDefinition) -> int:
    codes = [code for code, _ in subfields[:3]]
    if "T" in definition.subfields and not definition.script:
        return 0
    if definition.script and codes[:1] == ["L"] and "L" not in definition.subfields:
        return 1  # The GND gives a language without a script.
    return next((len(it) for it in _PREFIXES if codes[: len(it)] == it), 0)


def _markers_of(code: str, definition: FieldDefinition) -> tuple[Marker, ...]:
    return its.markers if (its := definition.subfields.get(code)) else ()


def _first_unmarked_code(definition: FieldDefinition) -> str:
    return next((it.code for it in definition.subfields.values() if UNMARKED in it.markers), "")


def _ways_to_write(subfields: Subfields, definition: FieldDefinition) -> Iterator[str]:
    """Yield each choice of markers for the subfields, starting with the usual one."""
    start = _prefix_length(subfields, definition)
    prefix = script_prefix(subfields[:start]) if start else ""
    typed = with_name_in_order(subfields[start:], definition, as_stored=False)
    choices: list[list[str]] = []
    seen: set[str] = set()
    previous, is_open = "", False
    for code, value in typed:
        if code == EXPANSION_CODE and previous == LINK_CODE:
            choices.append([value])
            continue
        markers = _choices(code, definition, code in seen, is_open)
        if not choices:
            # Only a leading blank calls for the code here. Else the catalogue takes it for text.
            if code == _first_unmarked_code(definition) and not value.startswith(" "):
                markers = [it for it in markers if it in _markers_of(code, definition)]
            # A field had better not start with a blank.
            markers.sort(key=lambda it: it.before.startswith(" "))
        choices.append([it.before + PICA3.escape(value) + it.after for it in markers])
        seen.add(code)
        previous, is_open = code, not markers[0].after or code == LINK_CODE
    return (prefix + "".join(parts) for parts in product(*choices))


def _choices(
    code: str, definition: FieldDefinition, is_repeat: bool, is_open: bool
) -> list[Marker]:
    """Return a subfield's usable markers. With `is_open`, nothing ends the value before it."""
    its = definition.subfields.get(code)
    markers = ((is_repeat and its.markers_again) or its.markers) if its else ()
    usable = [it for it in markers if it.before or not is_open]
    # A marker that is left out at the start of a field is spelt out anywhere else.
    return usable if usable and UNMARKED not in markers else [*usable, Marker(f"${code}")]
