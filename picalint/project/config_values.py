"""This module checks that a value in a configuration is of the kind that its key takes."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from picalint.engine.rule import Severity
from picalint.errors import PicalintError
from picalint.messages import Text
from picalint.similar import unknown_word

KEY = Text("key", "Der Schlüssel")
_VALUE = Text("value", "Der Wert")

_T = TypeVar("_T")


def at(place: str, reader: Callable[[Any], _T], value: object) -> _T:
    """Read a value, and name its place in the error if it is bad."""
    try:
        return reader(value)
    except PicalintError as error:
        raise type(error)(error_at(place, error.text).text) from None


def error_at(place: str, cause: Text) -> PicalintError:
    message = Text("`{place}`: {cause}", "`{place}`: {cause}")
    return PicalintError(message.format(place=place, cause=cause))


def text(value: object) -> str:
    if not isinstance(value, str) or not value or "\0" in value:
        raise PicalintError(Text("must be text in quotes", "muss Text in Anführungszeichen sein"))
    return value


def texts(value: object) -> tuple[str, ...]:
    if not isinstance(value, list | tuple) or not all(it and isinstance(it, str) for it in value):
        message = Text('must be a list like ["a", "b"]', 'muss eine Liste wie ["a", "b"] sein')
        raise PicalintError(message)
    return tuple(value)


def switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise PicalintError(Text("must be `true` or `false`", "muss `true` oder `false` sein"))
    return value


def table(value: object) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise PicalintError(Text("must be a table", "muss eine Tabelle sein"))
    return value


def one_of(value: object, allowed: Iterable[str], kind: Text = _VALUE) -> str:
    if not isinstance(value, str) or value not in list(allowed):
        raise PicalintError(unknown_word(kind, str(value), allowed))
    return value


def severity(value: object) -> Severity:
    return Severity(one_of(value, [level.value for level in Severity]))
