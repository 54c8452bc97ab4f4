"""This module reads how a catalogue's records are mapped from MARC 21."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from picalint.profiles.data_files import read_data

MARC_PROFILE = "zdb"
"""This is the one catalogue whose MARC records are read."""


@dataclass(frozen=True, slots=True)
class Identifier:
    tag: str
    organization: str


@dataclass(frozen=True, slots=True)
class FieldMapping:
    tag: str
    codes: Mapping[str, str]
    once: bool = False


@dataclass(frozen=True, slots=True)
class TypeMapping:
    tag: str
    unknown_form: str
    kind: str
    kind_by_serial_type: Mapping[str, str]
    end: str
    monograph: str
    form_by_description: Mapping[str, str]
    form_by_carrier: Mapping[str, str]


@dataclass(frozen=True, slots=True)
class RelationshipMapping:
    codes: Mapping[str, str]
    text_codes: Mapping[str, str]
    directions: Mapping[str, str]
    tags: Mapping[str, str]
    tags_by_label: Mapping[str, str]


@dataclass(frozen=True, slots=True)
class MarcMapping:
    idn: Identifier
    number: Identifier
    former_idn: str
    created: str
    dates: str
    type: TypeMapping
    fields: Mapping[str, FieldMapping]
    section: FieldMapping
    relationships: RelationshipMapping


@cache
def marc_mapping() -> MarcMapping:
    data = tomllib.loads(read_data(f"{MARC_PROFILE}/marc.toml"))
    return MarcMapping(
        Identifier(**data["idn"]),
        Identifier(**data["number"]),
        data["former-idn"],
        data["created"],
        data["dates"],
        TypeMapping(**_as_names(data["type"])),
        {tag: FieldMapping(**it) for tag, it in data["fields"].items()},
        FieldMapping(**data["section"]),
        RelationshipMapping(**_as_names(data["relationships"])),
    )


def _as_names(table: dict[str, Any]) -> dict[str, Any]:
    return {key.replace("-", "_"): value for key, value in table.items()}
