"""This module reads a line's subfields with their blanks, in the order that PICA+ stores."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from picalint.formats.expansions import EXPANSION_CODE
from picalint.formats.pica3 import PICA3
from picalint.formats.writers import PlusField
from picalint.profiles.definitions import FieldDefinition, Marker
from picalint.profiles.tags import FULL_PLUS_TAG, SUBFIELD_CODE
from picalint.records.field import FieldContent, Subfield
from picalint.records.identifiers import WELL_FORMED_LINK

Subfields = tuple[tuple[str, str], ...]
"""Each subfield is a pair of its code and its value."""

_PLUS_LINE = re.compile(rf"[ \t\ufeff]*({FULL_PLUS_TAG})(?![/0-9])[ \t]*(.*)")
_SUBFIELD = {
    "$": re.compile(rf"\$({SUBFIELD_CODE})((?>(?:[^$]+|\$\$|\$(?!{SUBFIELD_CODE}))*))"),
    "ƒ": re.compile(rf"ƒ({SUBFIELD_CODE})((?>(?:[^ƒ]+|ƒ(?!{SUBFIELD_CODE}))*))"),
}
_FORENAME = Marker(", ")
# PICA+ stores `Goethe, Johann Wolfgang$cvon` as it is spoken: forename, prefix, surname.
_NAME_AS_STORED, _NAME_AS_TYPED = "dca", "adc"


def read_plus_line(line: str, sign: str) -> PlusField | None:
    """Read a line of PICA+, if it is a field. Text before the first subfield has an empty code."""
    if not (match := _PLUS_LINE.fullmatch(line)):
        return None
    first = _SUBFIELD[sign].match(content := match[2])
    if content and not first:
        return PlusField(match[1], (("", content),))
    found = _SUBFIELD[sign].findall(content)
    if sign == "$" and "$$" in content:
        found = [(code, value.replace("$$", "$")) for code, value in found]
    return PlusField(match[1], tuple(found))


class Reading(NamedTuple):
    """This is what the content of a PICA3 field means."""

    subfields: Subfields
    """A link's expansion is `$8`, and text that no marker explains has an empty code."""
    is_malformed: bool
    """A marker is incomplete or not the field's own, or an expansion hides a further link."""


def read_pica3_content(content: str, definition: FieldDefinition) -> Reading:
    """Read what follows the tag and one blank. Another may be part of a marker, as in ` @ `."""
    content = _without_final_blanks(content, definition)
    if content.startswith(" "):
        markers = (marker for it in definition.subfields.values() for marker in it.markers)
        if not any(it.before.strip(" ") and content.startswith(it.before) for it in markers):
            content = content.lstrip(" ")
    read = PICA3.read_content(content, 0, definition)
    pairs: list[tuple[str, str]] = []
    is_malformed = False
    if prefix := read.prefix:
        tokens = zip("TUL", (prefix.number, prefix.script, prefix.language), strict=True)
        pairs += [(code, token.value) for code, token in tokens if token]
        is_malformed = not content.startswith(script_prefix(pairs))
    position = prefix.span.end if prefix else 0
    for subfield in read.subfields:
        if (between := content[position : subfield.span.start]).strip(" "):
            pairs.append((EXPANSION_CODE, between))
        pairs.append((subfield.code, _with_blanks(subfield, read, content)))
        typed = content[subfield.span.start : subfield.span.end]
        is_malformed |= subfield.role == "link" and typed[0] not in "$ƒ" and typed.count("!") != 2
        is_malformed |= not subfield.definition and _has_other_marker(subfield.code, definition)
        position = subfield.span.end
    if (rest := content[position:]).strip(" "):
        pairs.append((EXPANSION_CODE if read.expansion else "", rest))
    if read.expansion and WELL_FORMED_LINK.search(content, *read.expansion):
        is_malformed = True
    return Reading(with_name_in_order(pairs, definition, as_stored=True), is_malformed)


def _without_final_blanks(content: str, definition: FieldDefinition) -> str:
    """Remove the blanks at the end of a line, except one that means something.

    That is the end of a marker such as ` : `, or the value of a flag such as the ZDB's `$6 `.
    """
    stripped = content.rstrip(" \t")
    with_blank = stripped + " "
    if not content.startswith(with_blank):
        return stripped
    for subfield in definition.subfields.values():
        for marker in subfield.markers + subfield.markers_again:
            is_flag = subfield.may_be_empty and marker.is_dollar
            if is_flag and stripped.endswith(marker.before):
                return with_blank
            if any(part.strip(" ") and with_blank.endswith(part) for part in marker):
                return with_blank
    return stripped


def _has_other_marker(code: str, definition: FieldDefinition) -> bool:
    """Return whether a subfield is not typed with `$`, as a ZDB title has ` / ` for `$h`."""
    markers = its.markers + its.markers_again if (its := definition.subfields.get(code)) else ()
    return bool(markers) and all(it.before for it in markers)


def _with_blanks(subfield: Subfield, read: FieldContent, content: str) -> str:
    start, end = subfield.value_span
    for gap in read.gaps:
        if gap.end == subfield.value_span.start:
            start = gap.start
        elif gap.start == subfield.value_span.end:
            end = gap.end
    return PICA3.unescape(content[start:end])


def script_prefix(subfields: Sequence[tuple[str, str]]) -> str:
    return "".join(f"${code}{value}" for code, value in subfields) + "%%"


def with_name_in_order(
    subfields: Sequence[tuple[str, str]], definition: FieldDefinition, *, as_stored: bool
) -> Subfields:
    """Order the parts of a person's name as PICA+ stores them, or as PICA3 types them."""
    forename = definition.subfields.get(_NAME_AS_STORED[0])
    if not forename or _FORENAME not in forename.markers:
        return tuple(subfields)
    order = _NAME_AS_STORED if as_stored else _NAME_AS_TYPED
    parts = [it for it in subfields if it[0] and it[0] in order]
    if len({code for code, _ in parts}) < len(parts):
        return tuple(subfields)
    ordered = iter(sorted(parts, key=lambda it: order.index(it[0])))
    return tuple(next(ordered) if it[0] and it[0] in order else it for it in subfields)
