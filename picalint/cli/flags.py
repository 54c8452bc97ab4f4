"""A command's options are the attributes of a class, each with its help in both languages.

The attribute `output_file` is the option `--output-file`.
"""

from argparse import ArgumentTypeError
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from picalint.messages import Text

FILE = Text("FILE", "DATEI")
PATH = Text("PATH", "PFAD")
NAME = Text("NAME", "NAME")
NUMBER = Text("N", "N")

OPTIONS = Text("options", "Optionen")
POSITIONAL = Text("positional arguments", "Argumente")
OUTPUT = Text("output", "Ausgabe")
INPUT = Text("input", "Eingabe")


class Flag(NamedTuple):
    group: Text
    """The help lists the option under this heading."""
    help: Text
    metavar: Text | None
    alias: str | None
    rivalry: str | None
    """Flags that have the same word here exclude each other."""
    parsing: dict[str, Any]
    """These settings are passed on to argparse's `add_argument`."""


class Flags:
    """The class holds each option's `Flag`, and an instance its value."""

    def __init__(self, given: dict[str, object]) -> None:
        vars(self).update(given)

    @classmethod
    def declared(cls) -> dict[str, Flag]:
        attributes = (it for base in reversed(cls.__mro__) for it in vars(base).items())
        return {name: flag for name, flag in attributes if isinstance(flag, Flag)}


class BadValueError(ArgumentTypeError):
    """The function that reads an option's value raises this if the value is wrong."""

    def __init__(self, text: Text) -> None:
        super().__init__(text.en)
        self.text = text


def switch(
    group: Text, en: str, de: str, *, alias: str | None = None, rivalry: str | None = None
) -> Any:
    """Declare an option that takes no value. Its attribute is a `bool`."""
    return Flag(group, Text(en, de), None, alias, rivalry, {"action": "store_true"})


def value(
    group: Text,
    metavar: Text,
    en: str,
    de: str,
    *,
    read: Callable[[str], object] = str,
    required: bool = False,
    alias: str | None = None,
    rivalry: str | None = None,
) -> Any:
    """Declare an option with one value. Its attribute is what `read` makes of that, or `None`."""
    parsing = {"type": read, "required": required}
    return Flag(group, Text(en, de), metavar, alias, rivalry, parsing)


def values(
    group: Text,
    metavar: Text,
    en: str,
    de: str,
    *,
    read: Callable[[str], list[str]] = lambda text: [text],
) -> Any:
    """Declare an option that may be repeated. Its attribute is all that `read` finds, or `None`."""
    parsing = {"action": "extend", "type": read}
    return Flag(group, Text(en, de), metavar, None, None, parsing)


def choice(
    group: Text,
    choices: Sequence[str],
    en: str,
    de: str,
    *,
    default: str | None = None,
    required: bool = False,
    alias: str | None = None,
) -> Any:
    """Declare an option whose attribute is one of the choices, or else the default."""
    parsing = {"choices": choices, "default": default, "required": required}
    return Flag(group, Text(en, de), None, alias, None, parsing)


def positional(metavar: Text, en: str, de: str, *, count: str) -> Any:
    """Declare an argument. The count `?` gives a `str` or `None`, and `*` or `+` a sequence."""
    parsing = {"nargs": count, "default": None if count == "?" else ()}
    return Flag(POSITIONAL, Text(en, de), metavar, None, None, parsing)


def comma_separated(text: str) -> list[str]:
    return [item.strip() for item in text.split(",") if item.strip()]


def file_name(text: str) -> str:
    if not text:
        raise BadValueError(Text("must name a file", "muss eine Datei nennen"))
    return text


def positive_number(text: str) -> int:
    if not text.isascii() or not text.isdigit() or not text.strip("0"):
        raise BadValueError(Text("must be a number from 1", "muss eine Zahl ab 1 sein"))
    return int(text)
