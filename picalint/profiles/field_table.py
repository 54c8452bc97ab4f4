"""This module reads a catalogue's `fields.tsv`, whose head explains its columns."""

import re
from collections.abc import Iterator
from functools import partial

from picalint.messages import Text
from picalint.profiles.codes import code_list, shapes
from picalint.profiles.data_files import read_data
from picalint.profiles.definitions import (
    LINK_MARKER,
    FieldDefinition,
    Marker,
    SubfieldDefinition,
)
from picalint.profiles.folders import inherited_files

_FIELD = re.compile(r"^([^\t#\n].*)((?:\n[\t#].*)*)", re.MULTILINE)
_PLUS_RANGE = re.compile(r"(.*?)([0-9]{2})-[0-9]{2}")
_LIKE = re.compile(r"[\t ]like=([^\t ]+)")
_NO_PICA3_TAG = "-"


def read_fields(catalogue: str) -> Iterator[tuple[str, str, FieldDefinition]]:
    """Yield each PICA3 tag with its PICA+ tag and its definition, which a range of tags shares."""
    for line, subfield_lines in _entries(catalogue):
        tags, plus_tags, listed, german, *english = line.split("\t")
        pairs = _tag_pairs(tags, plus_tags)
        traits = _traits(listed)
        definition = FieldDefinition(
            *pairs[0],
            Text("".join(english) or german, german),
            partial(_subfields, catalogue, subfield_lines),
            traits.get("role", ""),
            repeats="repeats" in traits,
            script="script" in traits,
            system="system" in traits,
            retired="retired" in traits,
            holdings="holdings" in traits,
            forms=traits.get("forms", ""),
            links_to=tuple(filter(None, traits.get("links-to", "").split(","))),
        )
        for tag, plus_tag in pairs:
            yield tag, plus_tag, definition


def _entries(catalogue: str) -> list[tuple[str, str]]:
    """Return each field's line with those of its subfields, in the order of the tags.

    A field replaces an inherited one with the same tags. With `like=3000`, it starts with the
    subfields of that field, and its own subfields replace or follow them.
    """
    entries: dict[str, tuple[str, str]] = {}
    tables = inherited_files(catalogue, "fields.tsv")
    for table in tables:
        for line, subfield_lines in _FIELD.findall(read_data(table)):
            if model := _LIKE.search(line):
                subfield_lines = entries[model[1]][1] + subfield_lines
            tags, plus_tags, _ = line.split("\t", 2)
            entries[plus_tags if tags == _NO_PICA3_TAG else tags] = line, subfield_lines
    if len(tables) > 1:
        return sorted(entries.values(), key=lambda it: (it[0].startswith(_NO_PICA3_TAG), it[0]))
    return list(entries.values())


def _tag_pairs(tags: str, plus_tags: str) -> list[tuple[str, str]]:
    """Pair the tags of a field's line: `3111-3118` goes with `029F/01-08`, and `/00` is none.

    Tags that don't count up by one are listed, with a blank between them.
    """
    if " " in tags:
        return list(zip(tags.split(), plus_tags.split(), strict=True))
    if tags == _NO_PICA3_TAG:
        return [(plus_tags, plus_tags)]
    first, _, last = tags.partition("-")
    if not last:
        return [(tags, plus_tags)]
    numbers = range(int(first[1:]), int(last[1:]) + 1)
    each = [first[0] + str(number).zfill(len(first) - 1) for number in numbers]
    if not (plus := _PLUS_RANGE.fullmatch(plus_tags)):
        return [(tag, plus_tags) for tag in each]
    return [
        (tag, f"{plus[1]}{number:02}".removesuffix("/00"))
        for number, tag in enumerate(each, int(plus[2]))
    ]


def _traits(listed: str) -> dict[str, str]:
    return {name: value for name, _, value in (it.partition("=") for it in listed.split())}


def _subfields(catalogue: str, lines: str) -> dict[str, SubfieldDefinition]:
    rows = (line.split("\t")[1:] for line in lines.split("\n") if line.startswith("\t"))
    return {row[0]: _subfield(catalogue, *row) for row in rows}


def _subfield(
    catalogue: str, code: str, first: str, again: str, listed: str, german: str, english: str = ""
) -> SubfieldDefinition:
    traits, markers = _traits(listed), _markers(first)
    codes = traits.get("codes") or traits.get("open-codes")
    is_link = LINK_MARKER in markers or (code == "9" and traits.get("is") == "idn")
    return SubfieldDefinition(
        code,
        Text(english or german, german),
        markers,
        _markers(again),
        role="link" if is_link else traits.get("is", ""),
        repeats="repeats" in traits,
        required="required" in traits or "required-without" in traits,
        excused_by=traits.get("required-without", ""),
        unlisted="unlisted" in traits,
        may_be_empty="empty" in traits,
        after_link="after-link" in traits,
        term_for=traits.get("term-for", ""),
        codes=code_list(catalogue, codes, is_open="codes" not in traits) if codes else None,
        shape=shapes()[traits["shape"]] if "shape" in traits else None,
    )


def _markers(listed: str) -> tuple[Marker, ...]:
    return tuple(Marker(*it.replace("_", " ").split("…")) for it in listed.split())
