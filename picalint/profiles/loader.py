"""Loading a profile, with a project's own fields, labels and carriers."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import Any

from picalint.messages import Text
from picalint.profiles.definitions import FieldDefinition
from picalint.profiles.field_table import read_fields
from picalint.profiles.model import (
    Carrier,
    Guest,
    Label,
    LabelList,
    Profile,
    Recipe,
    RecordTypes,
    Words,
)
from picalint.profiles.tables import BASE, read_data

PROFILE_NAMES = ("zdb", "k10plus", "gnd")
AUTO = "auto"
"""In place of a profile's name: each file's text decides."""

Table = dict[str, Any]


def load_profile(name: str) -> Profile:
    return profile_from(Recipe(name))


@cache
def profile_from(recipe: Recipe) -> Profile:
    """Added labels have no reciprocal and added carriers no form, so link rules pass them."""
    data = _read_profile(recipe.name)
    rows: Iterable[tuple[str, str, FieldDefinition]] = read_fields(data["tables"])
    if recipe.schema:
        from picalint.profiles.avram.profile import with_schema

        data, rows = with_schema(data, rows, recipe.schema)
    fields = {
        tag: FieldDefinition(tag, "", Text("", ""), dict, repeats=True)
        for tag in recipe.extra_fields
    }
    plus_tags = {}
    for tag, plus_tag, definition in rows:
        fields[tag], plus_tags[tag] = definition, plus_tag
    relationships = {
        tag: _label_list(tag, data["relationships"].get(tag, {}))
        for tag, definition in fields.items()
        if definition.role == "relationship"
    }
    labels = {name: it for listed in relationships.values() for name, it in listed.labels.items()}
    for tag, names in recipe.extra_labels:
        for name in _composed(names) if tag in relationships else ():
            relationships[tag].labels.setdefault(name, Label(name, tag))
    carriers = {name: Carrier(name, **_arguments(it)) for name, it in data["carriers"].items()}
    for name in _composed(recipe.extra_carriers):
        carriers.setdefault(name, Carrier(name))
    return Profile(
        name=recipe.name,
        title=Text(**data["title"]),
        recipe=recipe,
        rules=tuple(data["rules"]),
        fields=fields,
        plus_tags=plus_tags,
        is_authority=data["is-authority"],
        required=tuple(data["required"]),
        required_by_type=data["required-by-type"],
        required_by_rda=tuple(data["required-by-rda"]),
        rda_since=data["rda-since"].timetuple()[:3],
        record_types=RecordTypes(data["tables"], **_arguments(data["record-type"])),
        starts_holdings=re.compile(data["holdings"]["start"]).fullmatch,
        has_holdings_range=re.compile(data["holdings"]["anywhere"]).fullmatch,
        foreign=_guest(data["foreign"], recipe.name),
        authority=_guest(data["authority"], recipe.name),
        relationships=relationships,
        labels=labels,
        has_open_lists=data["open-lists"],
        target_codes=tuple(data["target-codes"]),
        carriers=carriers,
        words=Words(
            frozenset(data["date-words"]),
            data["common-languages"],
            data["more-languages"],
            tuple(data.get("other-labels", ())),
            **_arguments(data["remarks"]),
        ),
        marc=data["marc"],
    )


def _guest(entry: Table | bool, host: str) -> Guest | None:
    if isinstance(entry, dict) and entry["profile"] != host:
        return Guest(**_arguments(entry))
    return None


@cache
def _read_profile(name: str) -> Table:
    data = tomllib.loads(read_data(f"{name}/profile.toml"))
    if name == BASE:
        return data | tomllib.loads(read_data(f"{BASE}/labels.toml"))
    return _read_profile(data.get("extends", BASE)) | data


def _label_list(tag: str, spec: Table) -> LabelList:
    marc = spec.get("marc", {})
    marc = {"": marc} if isinstance(marc, str) else marc
    indicators = spec.get("indicators", "")
    labels = {}
    for name, entry in spec.get("labels", {}).items():
        given = _arguments(entry)
        meaning = Text(given.pop("en"), given.pop("de"))
        defaults = {
            "reciprocal": name,
            "marc": marc[given.get("direction", "")],
            "indicators": indicators[0] + given.pop("indicator", indicators[1]),
        }
        labels[name] = Label(name, tag, meaning, **(defaults | given))
    traits = spec.get("unnumbered", False), spec.get("reproductions", False)
    return LabelList(tag, labels, marc, indicators, *traits)


def _arguments(entry: Table) -> Table:
    return {
        key.replace("-", "_"): tuple(value) if isinstance(value, list) else value
        for key, value in entry.items()
    }


def _composed(names: Iterable[str]) -> list[str]:
    return [unicodedata.normalize("NFC", name) for name in names]
