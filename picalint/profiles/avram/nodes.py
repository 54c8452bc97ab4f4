"""This module reads JSON into values that know their place, so that a message can name it."""

import json
import os
import re
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeVar

from picalint.errors import PicalintError, about, unreadable
from picalint.messages import Text, printable

LARGEST_MEGABYTES = 10

_T = TypeVar("_T")
_KINDS: dict[type, Text] = {
    dict: Text("must be an object in braces", "muss ein Objekt in geschweiften Klammern sein"),
    str: Text("must be text in quotes", "muss Text in Anführungszeichen sein"),
    bool: Text("must be `true` or `false`", "muss `true` oder `false` sein"),
    int: Text("must be a whole number", "muss eine ganze Zahl sein"),
}
_AT = Text("at `{place}`: {cause}", "bei `{place}`: {cause}")
_NO_FILE = Text("the schema is no ordinary file", "das Schema ist keine gewöhnliche Datei")
_TOO_LARGE = Text(
    "the schema is larger than the limit of {limit} MB",
    "das Schema ist größer als die Grenze von {limit} MB",
)
_NO_JSON = Text(
    "the schema is no valid JSON at line {line}, column {column}: {cause}",
    "das Schema ist in Zeile {line}, Spalte {column} kein gültiges JSON: {cause}",
)
_NO_UTF8 = Text("the schema must be saved as UTF-8", "das Schema muss als UTF-8 gespeichert sein")
_TOO_DEEP = Text(
    "the schema is nested too deeply, or has too long a number",
    "das Schema ist zu tief verschachtelt oder enthält eine zu lange Zahl",
)
_TWICE = Text(
    "the key `{key}` stands twice in one object", "der Schlüssel `{key}` steht zweimal im Objekt"
)
# These keys only describe, so that there is nothing to apply.
_DESCRIPTIVE_KEYS = {
    *("$schema", "title", "label", "description", "url", "uri", "profile", "language"),
    *("created", "modified", "examples", "categories"),
}


class Node(NamedTuple):
    """A node is a value in a schema file, with the keys that lead to it."""

    value: object
    path: str
    keys: tuple[str, ...]
    unapplied: dict[str, str]
    """All nodes of a file share this. It has each part that isn't applied, with its first place."""

    def child(self, key: str) -> "Node":
        return self._replace(value=(self.of(dict) or {}).get(key), keys=(*self.keys, key))

    def children(self) -> Iterator[tuple[str, "Node"]]:
        return ((key, self.child(key)) for key in self.of(dict) or ())

    def get(self, key: str, kind: type[_T]) -> _T | None:
        return self.child(key).of(kind)

    def of(self, kind: type[_T]) -> _T | None:
        """Return the value, which must be of this kind, or None if it is missing or null."""
        value = _as_meant(self.value, kind)
        if value is None or isinstance(value, kind):
            return value
        raise self.error(_KINDS[kind])

    @property
    def label(self) -> str:
        return printable(self.get("label", str) or "")

    def error(self, cause: Text) -> PicalintError:
        placed = _AT.format(place=" > ".join(self.keys), cause=cause)
        return about(self.path, placed if self.keys else cause)

    def note_unapplied(self, part: str) -> None:
        self.unapplied.setdefault(part, " > ".join(self.keys))

    def note_keys_besides(self, applied: set[str]) -> None:
        """Note the keys that ask for something, and are not among those that are applied."""
        for key, value in (self.of(dict) or {}).items():
            is_known = key in applied or key in _DESCRIPTIVE_KEYS or key.startswith("_")
            if value and not is_known:
                self.child(key).note_unapplied(key)


def _as_meant(value: object, kind: type) -> object:
    """Forgive the typos of published schemas, such as `1` for `true` and `[]` for nothing."""
    if value == [] or (value == "" and kind is not str):
        return None
    if kind is bool and value in (0, "0", "false", 1, "1", "true"):
        return value in (1, "1", "true")
    if kind is str and type(value) is int:
        return str(value)
    if kind is int and isinstance(value, str) and re.fullmatch("[0-9]{1,9}", value):
        return int(value)
    return value


def read_json(path: str) -> Node:
    """Return the root of a schema file, or raise an error that says why it can't be read."""
    try:
        return Node(json.loads(_content(path), object_pairs_hook=_object), path, (), {})
    except OSError as error:
        raise unreadable(path, error) from None
    except json.JSONDecodeError as error:
        cause = _NO_JSON.format(line=error.lineno, column=error.colno, cause=error.msg)
    except UnicodeDecodeError:
        cause = _NO_UTF8
    except (RecursionError, ValueError):
        cause = _TOO_DEEP
    except PicalintError as error:
        cause = error.text
    raise about(path, cause)


def _content(path: str) -> bytes:
    if os.stat(path).st_size > LARGEST_MEGABYTES * 1_000_000:
        raise PicalintError(_TOO_LARGE.format(limit=LARGEST_MEGABYTES))
    if not os.path.isfile(path):
        raise PicalintError(_NO_FILE)
    with open(path, "rb") as file:
        return file.read()


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = {}
    for key, value in pairs:
        if key in found:
            raise PicalintError(_TWICE.format(key=key))
        found[key] = value
    return found
