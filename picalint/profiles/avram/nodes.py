"""JSON values that know their place in the file, so that a message can name it."""

import json
import os
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeVar

from picalint.errors import PicalintError, about, unreadable
from picalint.messages import Text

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


class Node(NamedTuple):
    value: object
    path: str
    keys: tuple[str, ...] = ()

    def child(self, key: str) -> "Node":
        return Node((self.of(dict) or {}).get(key), self.path, (*self.keys, key))

    def children(self) -> Iterator[tuple[str, "Node"]]:
        return ((key, self.child(key)) for key in self.of(dict) or ())

    def get(self, key: str, kind: type[_T]) -> _T | None:
        return self.child(key).of(kind)

    def of(self, kind: type[_T]) -> _T | None:
        """None if the value is missing or null."""
        if self.value is None or isinstance(self.value, kind):
            return self.value
        raise self.error(_KINDS[kind])

    def error(self, cause: Text) -> PicalintError:
        placed = _AT.format(place=" > ".join(self.keys), cause=cause)
        return about(self.path, placed if self.keys else cause)


def read_json(path: str) -> Node:
    try:
        return Node(json.loads(_content(path), object_pairs_hook=_object), path)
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
