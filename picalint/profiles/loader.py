"""Loading a profile, and adding a project's own fields, labels and carriers to it."""

import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from picalint.messages import Text
from picalint.profiles.model import (
    Carrier,
    FieldSpec,
    Label,
    Profile,
    RecordTypes,
    RelationshipSpec,
    Subfield,
)
from picalint.profiles.tables import read_data, read_table

PROFILE_NAMES = ("zdb", "k10plus")

Table = dict[str, Any]


@cache
def load_profile(name: str) -> Profile:
    data = _read_profile(name)
    fields = {
        tag: FieldSpec(tag, pica_plus, repeats == "yes", status == "retired", title)
        for tag, pica_plus, repeats, status, title in read_table(data["fields"])
    }
    relationships = {tag: _relationship(tag, spec) for tag, spec in data["relationships"].items()}
    return Profile(
        name=name,
        rules=tuple(data["rules"]),
        foreign_profile=data["foreign"]["profile"],
        foreign_rules=tuple(data["foreign"]["rules"]),
        open_lists=data["open-lists"],
        direction_notation=data["direction-notation"],
        issn_end=data["issn-end"],
        rda_since=data["rda-since"].timetuple()[:3],
        required=tuple(data["required"]),
        required_by_rda=tuple(data["required-by-rda"]),
        coded_tags=tuple(data["coded"]),
        marc_tags=data["marc"],
        frequencies=data["frequencies"],
        date_words=frozenset(data["date-words"]),
        faulty_issn_remark=data["remarks"]["faulty-issn"],
        unknown_carrier_remark=data["remarks"]["unknown-carrier"],
        record_types=RecordTypes(**_arguments(data["record-type"])),
        fields=fields,
        tags=frozenset(fields),
        single_tags=frozenset(tag for tag, spec in fields.items() if not spec.repeats),
        retired_tags=frozenset(tag for tag, spec in fields.items() if spec.retired),
        subfields={code: _subfield(code, entry) for code, entry in data["subfields"].items()},
        relationships=relationships,
        labels={name: it for spec in relationships.values() for name, it in spec.labels.items()},
        other_labels=tuple(data.get("other-labels", ())),
        carriers={name: Carrier(name, **_arguments(it)) for name, it in data["carriers"].items()},
        common_languages=data["common-languages"],
        more_languages=data["more-languages"],
    )


def extend_profile(
    profile: Profile,
    fields: Iterable[str],
    labels: Mapping[str, Iterable[str]],
    carriers: Iterable[str],
) -> Profile:
    """Added labels have no reciprocal and added carriers no form, so link rules pass them."""
    relationships = dict(profile.relationships)
    for tag, names in labels.items():
        spec = relationships[tag]
        added = {name: Label(name, tag) for name in _composed(names) if name not in spec.labels}
        relationships[tag] = spec._replace(labels=spec.labels | added)
    new_fields = {tag: FieldSpec(tag, "", True, False, "") for tag in fields}
    new_carriers = [name for name in _composed(carriers) if name not in profile.carriers]
    return profile._replace(
        fields=new_fields | profile.fields,
        tags=profile.tags.union(new_fields),
        retired_tags=profile.retired_tags.difference(new_fields),
        relationships=relationships,
        carriers=profile.carriers | {name: Carrier(name) for name in new_carriers},
    )


@cache
def _read_profile(name: str) -> Table:
    data = tomllib.loads(read_data(f"{name}.toml"))
    return _merge(_read_profile(data["extends"]), data) if "extends" in data else data


def _merge(base: Table, changes: Table) -> Table:
    merged = dict(base)
    for key, value in changes.items():
        merged[key] = _merge(base.get(key, {}), value) if isinstance(value, dict) else value
    return merged


def _relationship(tag: str, spec: Table) -> RelationshipSpec:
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
    return RelationshipSpec(tag, spec["subfields"], labels, marc, indicators)


def _subfield(code: str, entry: Table) -> Subfield:
    return Subfield(
        code,
        Text(entry["en"], entry["de"]),
        entry.get("repeats", False),
        entry.get("marc", ""),
        entry.get("marc-separator", " ; "),
    )


def _arguments(entry: Table) -> Table:
    return {
        key.replace("-", "_"): tuple(value) if isinstance(value, list) else value
        for key, value in entry.items()
    }


def _composed(names: Iterable[str]) -> list[str]:
    return [unicodedata.normalize("NFC", name) for name in names]
