"""This module applies a project's schema to a catalogue's profile."""

import os
from collections.abc import Iterable

from picalint.messages import Text, printable
from picalint.profiles.avram.fields import TableRow, rows_of
from picalint.profiles.avram.schema import Schema
from picalint.profiles.definitions import FieldDefinition
from picalint.profiles.folders import Table
from picalint.profiles.requirements import MISSING_FIELD, Requirement, always_required

_DEPRECATED_FIELD = "REC006"
_DEPRECATED = Text(
    "Field {tag} ({name}) is no longer used", "Feld {tag} ({name}) wird nicht mehr verwendet"
)


def with_schema(
    data: Table,
    table: Iterable[tuple[str, str, FieldDefinition]],
    requirements: list[Requirement],
    schema: Schema,
) -> tuple[Table, list[TableRow], list[Requirement]]:
    """Return the keys of `profile.toml`, the fields and the requirements as the schema has them."""
    is_known = "rules-with-schema" not in data
    rows = rows_of([TableRow(*row) for row in table], schema, is_known)
    name = printable(os.path.basename(schema.path))
    title_tags = "|".join(row.tag for row in rows if row.tag.isdigit() and row.plus_tag[0] == "0")
    starts_holdings = f"(?!(?:{title_tags})$)(?:{data['holdings']['start']})"
    rules: list[str] = data["rules"] if is_known else data["rules-with-schema"]
    changes = {
        "title": {
            lang: f"{title} + {name}" if is_known else name for lang, title in data["title"].items()
        },
        "rules": [*rules, _DEPRECATED_FIELD],
        "holdings": {"start": starts_holdings, "anywhere": "(?!)"},
        "foreign": False,
    }
    if not is_known and schema.is_authority:
        changes |= {"is-authority": True, "authority": False}
    own = _own_requirements(rows)
    kept = _kept_requirements(requirements, own, rows) if is_known else []
    return data | changes, rows, own + kept


def _own_requirements(rows: list[TableRow]) -> list[Requirement]:
    """Return a requirement for each field or range that is required or deprecated."""
    tags_by_definition: dict[FieldDefinition, list[str]] = {}
    for row in rows:
        tags_by_definition.setdefault(row.definition, []).append(row.tag)
    found = []
    for definition, tags in tags_by_definition.items():
        if definition.required:
            found.append(Requirement(MISSING_FIELD, tuple(tags), required=True))
        if definition.deprecated:
            found.append(
                Requirement(_DEPRECATED_FIELD, tuple(tags), forbidden=True, message=_DEPRECATED)
            )
    return found


def _kept_requirements(
    of_catalogue: list[Requirement], own: list[Requirement], rows: list[TableRow]
) -> list[Requirement]:
    """Return those of the catalogue's requirements on which the schema has no say of its own."""
    required = always_required(own)
    # A schema that requires some fields, but fewer than the catalogue, means just those.
    if required and not required >= always_required(of_catalogue):
        of_catalogue = [it for it in of_catalogue if it.rule != MISSING_FIELD]
    tags = {row.tag for row in rows}
    settled = {tag for requirement in own for tag in requirement.paths}
    kept = []
    for requirement in of_catalogue:
        paths = [path for path in requirement.paths if path.partition("$")[0] in tags]
        if paths := [path for path in paths if path not in settled]:
            kept.append(requirement._replace(paths=tuple(paths)))
    return kept
