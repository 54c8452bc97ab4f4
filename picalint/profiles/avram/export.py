"""This module writes a profile's field table as an Avram schema."""

import re
from collections.abc import Iterable
from typing import Any

from picalint.messages import Text
from picalint.profiles.definitions import (
    Code,
    CodeList,
    FieldDefinition,
    Shape,
    SubfieldDefinition,
)
from picalint.profiles.model import Profile
from picalint.profiles.requirements import always_required

METASCHEMA = "https://format.gbv.de/schema/avram/schema.json"

_Json = dict[str, Any]
_SCRIPT_SUBFIELDS = {
    "T": Text("Script group", "Feldzuordnung"),
    "U": Text("Script code", "Schriftcode"),
    "L": Text("Language code", "Sprachencode"),
}
_COUNTER = Text("Field counter", "Feldzähler")


def as_avram(profile: Profile, lang: str) -> _Json:
    """Return the schema, with its labels in one language."""
    tags_by_definition: dict[FieldDefinition, list[tuple[str, str]]] = {}
    for tag, plus_tag in profile.plus_tags.items():
        tags_by_definition.setdefault(profile.fields[tag], []).append((tag, plus_tag))
    required = always_required(profile.requirements)
    fields: _Json = {}
    code_lists: _Json = {}
    for definition, tags in tags_by_definition.items():
        subfields = _subfields(definition, lang)
        for own_tags in _as_fields(tags, definition):
            identifier, names = _names(own_tags)
            fields.setdefault(
                identifier,
                names
                | {"label": definition.name.get(lang), "repeatable": definition.repeats}
                | ({"required": True} if own_tags[0][0] in required else {})
                | ({"subfields": subfields} if subfields else {}),
            )
        for subfield in definition.subfields.values():
            if listed := _closed_list(subfield):
                code_lists[listed.name] = {"codes": _codes(listed.codes.values(), lang)}
    return {
        "$schema": METASCHEMA,
        "title": profile.title.get(lang),
        "family": "pica",
        "language": lang,
        "fields": dict(sorted(fields.items())),
        "codelists": dict(sorted(code_lists.items())),
    }


def pattern_of(shape: Shape) -> str:
    """Return a shape as Avram has it: anchored, and without `(?i:…)`, which it lacks."""
    pieces, depth = [], 0
    for token in re.findall(r"\\.|\[[^\]]*\]|\(\?i:|.", shape.pattern):
        if token == "(?i:":
            token, depth = "(?:", 1
        elif depth and token.isalpha():
            token = f"[{token.upper()}{token.lower()}]"
        elif depth:
            depth += (token == "(") - (token == ")")
        pieces.append(token)
    return f"^(?:{''.join(pieces)})$"


def _as_fields(
    tags: list[tuple[str, str]], definition: FieldDefinition
) -> list[list[tuple[str, str]]]:
    """Return the tags that share a definition as one range, or else each by itself.

    Tags that may each stand once are no range, since in Avram only one of them could then stand.
    """
    has_one_plus_tag = len({plus_tag for _, plus_tag in tags}) == 1
    if has_one_plus_tag or (definition.repeats and _count_up_together(tags)):
        return [tags]
    return [[pair] for pair in tags]


def _count_up_together(tags: list[tuple[str, str]]) -> bool:
    if not all(tag.isdigit() for tag, _ in tags):
        return False
    starts = {
        (int(tag) - place, plus_tag[:4], int(_number_of(plus_tag)) - place)
        for place, (tag, plus_tag) in enumerate(tags)
    }
    return len(starts) == 1


def _number_of(plus_tag: str) -> str:
    """Return the occurrence or the counter. A tag without either has `00`."""
    return plus_tag[4:].lstrip("/$x") or "00"


def _names(tags: list[tuple[str, str]]) -> tuple[str, _Json]:
    """Return the identifier for a range of tags, and the keys that spell it out."""
    (first_tag, first_plus), (last_tag, last_plus) = tags[0], tags[-1]
    bare = first_plus[:4]
    names = {"tag": bare}
    identifier = bare
    if last_plus != bare:
        first, last = _number_of(first_plus), _number_of(last_plus)
        numbers = first if first == last else f"{first}-{last}"
        is_counter = "$x" in last_plus
        names["counter" if is_counter else "occurrence"] = numbers
        identifier += ("/$x" if is_counter else "/") + numbers
    if first_tag != first_plus:
        names["pica3"] = first_tag if first_tag == last_tag else f"{first_tag}-{last_tag}"
    return identifier, names


def _subfields(definition: FieldDefinition, lang: str) -> _Json:
    """Return the subfields in their order, with those that picalint reads apart from the rest."""
    if not definition.subfields:
        return {}
    found = {}
    if definition.script:
        for code, label in _SCRIPT_SUBFIELDS.items():
            found[code] = {"code": code, "label": label.get(lang), "repeatable": False}
    for code, subfield in definition.subfields.items():
        found[code] = _subfield(subfield, lang)
    if "9" in found:
        found.setdefault("8", {"code": "8", "label": "Expansion", "repeatable": True})
    if "$x" in definition.plus_tag:
        found.setdefault("x", {"code": "x", "label": _COUNTER.get(lang), "repeatable": False})
    return found


def _subfield(subfield: SubfieldDefinition, lang: str) -> _Json:
    found: _Json = {
        "code": subfield.code,
        "label": subfield.name.get(lang),
        "pica3": _marker(subfield),
        "repeatable": subfield.repeats,
    }
    if subfield.required:
        found["required"] = True
    if subfield.shape:
        found["pattern"] = pattern_of(subfield.shape)
    if listed := _closed_list(subfield):
        found["codes"] = listed.name
    return found


def _marker(subfield: SubfieldDefinition) -> str:
    if not subfield.markers:
        return "--"
    before, after = subfield.markers[0]
    return (f"{before}...{after}" if after else before).replace(" ", "_")


def _closed_list(subfield: SubfieldDefinition) -> CodeList | None:
    """Return the subfield's codes, unless it may have others too, which Avram can't say."""
    return subfield.codes if subfield.codes and not subfield.codes.is_open else None


def _codes(codes: Iterable[Code], lang: str) -> _Json:
    found = {}
    for code in codes:
        german = next((term for term in code.terms if term != "*"), "")
        label = (german or code.english) if lang == "de" else (code.english or german)
        found[code.code] = {"label": label} if label else {}
    return found
