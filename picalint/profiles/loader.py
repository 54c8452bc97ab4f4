"""This module loads a profile, with a project's own fields, labels and carriers."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache

from picalint.messages import Text
from picalint.profiles.definitions import FieldDefinition
from picalint.profiles.field_table import read_fields
from picalint.profiles.folders import UNKNOWN, Table, catalogue_names, profile_keys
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
from picalint.profiles.requirements import read_requirements

PROFILE_NAMES = tuple(name for name in catalogue_names() if name != UNKNOWN)
"""These are the catalogues that a user may name."""
AUTO = "auto"
"""This stands in the place of a profile's name, and lets each file's text decide."""


def load_profile(name: str) -> Profile:
    """Return a catalogue's profile as it ships, without anything that a project adds."""
    return profile_from(Recipe(name))


@cache
def profile_from(recipe: Recipe) -> Profile:
    """Return the profile that a recipe describes.

    Added labels have no reciprocal and added carriers no physical form, so link rules pass them.
    """
    data = profile_keys(recipe.name)
    rows: Sequence[tuple[str, str, FieldDefinition]] = list(read_fields(recipe.name))
    retired = [tag for tag, _, it in rows if it.retired and not it.holdings]
    retired = [tag for tag in retired if tag not in recipe.extra_fields]
    requirements = list(read_requirements(recipe.name, retired))
    if recipe.schema:
        from picalint.profiles.avram.profile import with_schema

        data, rows, requirements = with_schema(data, rows, requirements, recipe.schema)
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
        if tag not in relationships:
            continue
        for name in _composed(names):
            relationships[tag].labels.setdefault(name, Label(name, tag))
    carriers = {name: Carrier(name, **_arguments(it)) for name, it in data["carriers"].items()}
    for name in _composed(recipe.extra_carriers):
        carriers.setdefault(name, Carrier(name))
    return Profile(
        name=recipe.name,
        title=Text(**data["title"]),
        recipe=recipe,
        rules=tuple(data["rules"]),
        excepted_rules=tuple(data["except-rules"]),
        link_space=data["link-space"] or recipe.name,
        companions=tuple(data["companions"]),
        second_look=data["second-look"],
        fields=fields,
        plus_tags=plus_tags,
        is_authority=data["is-authority"],
        requirements=tuple(requirement for requirement in requirements if requirement.paths),
        rda_since=data["rda-since"].timetuple()[:3],
        record_types=RecordTypes(recipe.name, **_arguments(data["record-type"])),
        starts_holdings=re.compile(data["holdings"]["start"]).fullmatch,
        has_holdings_range=re.compile(data["holdings"]["anywhere"]).fullmatch,
        foreign=_guest(data["foreign"], recipe.name, is_misplaced=True),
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


def _guest(entry: Table | bool, host: str, is_misplaced: bool = False) -> Guest | None:
    if isinstance(entry, dict) and entry["profile"] != host:
        return Guest(**_arguments(entry), is_misplaced=is_misplaced)
    return None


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
