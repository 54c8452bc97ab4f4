"""This module tells what kind of record a type stands for, such as a person or a serial."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from picalint.messages import Text
from picalint.profiles.data_files import read_table
from picalint.profiles.definitions import FieldDefinition

TITLE = "title"
AUTHORITY = "authority"


class TargetKind(NamedTuple):
    """This is a row of `base/target-kinds.tsv`."""

    name: str
    group: str
    """This is `TITLE` or `AUTHORITY`."""
    pattern: str
    description: Text


@cache
def target_kinds() -> dict[str, TargetKind]:
    return {
        name: TargetKind(name, group, pattern, Text(english, german))
        for name, group, pattern, german, english in read_table("target-kinds.tsv")
    }


@lru_cache(maxsize=1024)
def kind_of(record_type: str) -> TargetKind | None:
    """Return the kind of a record with this type, or none if the type is faulty or unknown."""
    kinds = (it for it in target_kinds().values() if it.name != it.group)
    return next((it for it in kinds if re.match(it.pattern, record_type)), None)


@cache
def kinds_taken_by(definition: FieldDefinition) -> tuple[TargetKind, ...]:
    """Return the kinds of record that a field may link to, or nothing if that is not known."""
    names = (TITLE,) if definition.role == "relationship" else definition.links_to
    return tuple(target_kinds()[name] for name in names)


def links_to_authorities(definition: FieldDefinition) -> bool:
    """Tell whether the field's target is an authority record rather than a title."""
    return any(kind.group == AUTHORITY for kind in kinds_taken_by(definition))


@lru_cache(maxsize=4096)
def is_wrong_kind(record_type: str, definition: FieldDefinition) -> bool:
    """Tell whether a record with this type is surely no target for the field."""
    kind, taken = kind_of(record_type), kinds_taken_by(definition)
    if not kind or not taken:
        return False
    return not any(it.name in (kind.name, kind.group) for it in taken)
