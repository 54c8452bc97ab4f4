"""What a schema changes in a catalogue's profile."""

import os
from collections.abc import Iterable
from typing import Any

from picalint.messages import printable
from picalint.profiles.avram.fields import Row, rows_of
from picalint.profiles.avram.schema import Schema
from picalint.profiles.definitions import FieldDefinition

Table = dict[str, Any]


def with_schema(
    data: Table, table: Iterable[tuple[str, str, FieldDefinition]], schema: Schema
) -> tuple[Table, list[Row]]:
    """`data` is as in the profile's TOML file."""
    is_known = "rules-with-schema" not in data
    rows = rows_of(table, schema, is_known)
    own = {it.tag: it.definition for it in rows if not it.definition.holdings}
    name = printable(os.path.basename(schema.path))
    # A range of tags counts as one field, and any of them would do.
    required = [it.tag for it in own.values() if it.required]
    required = [tag for tag in required if required.count(tag) == 1]
    usual = own.keys() if is_known and not required else set()
    title_tags = "|".join(tag for tag in own if tag.isdigit())
    starts_holdings = data["holdings"]["start"]
    changes = {
        "title": {
            lang: f"{it} + {name}" if is_known else name for lang, it in data["title"].items()
        },
        "rules": data.get("rules-with-schema", data["rules"]),
        "required": required or [it for it in data["required"] if it in usual],
        "required-by-type": {
            types: [it for it in tags if it in own]
            for types, tags in (data["required-by-type"].items() if usual else ())
        },
        "required-by-rda": [it for it in data["required-by-rda"] if it in own],
        "holdings": {"start": f"(?!(?:{title_tags})$)(?:{starts_holdings})", "anywhere": "(?!)"},
        "foreign": False,
    }
    if not is_known and schema.is_authority:
        changes |= {"is-authority": True, "authority": False}
    return data | changes, rows
