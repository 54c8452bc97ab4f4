"""A requirement is a simple rule that is a line of data, such as "an RDA record needs 4030".

A catalogue's profile, a project's schema and its house rules all state them in this one way, and
`engine/requirements.py` checks them.
"""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from picalint.messages import Text
from picalint.profiles.data_files import BASE, read_data
from picalint.profiles.definitions import Code
from picalint.profiles.folders import inherited_files

MISSING_FIELD = "REC001"
"""This rule reports the fields without which a catalogue saves no record."""
_FILE = "requirements.toml"


class Condition(NamedTuple):
    """It holds if a value of the path matches. An empty pattern asks only that it is there."""

    path: str
    pattern: str


class Requirement(NamedTuple):
    """This says what must hold for a field or subfield, in each record or in each copy."""

    rule: str
    """This is the code of the rule that reports a breach."""
    paths: tuple[str, ...]
    """Several paths count as one field, as a range of tags does: any of them will do."""
    required: bool = False
    forbidden: bool = False
    """With a pattern or codes, only the values that fit them are forbidden."""
    repeatable: bool = True
    pattern: str = ""
    codes: tuple[Code, ...] = ()
    when: tuple[Condition, ...] = ()
    """The requirement applies only if each of these holds."""
    unless: tuple[Condition, ...] = ()
    """The requirement applies only if none of these holds."""
    at: str = ""
    """A missing field is reported at the field with this path, or else at the first field."""
    message: Text | None = None
    """This replaces the usual wording. It may hold `{tag}`, `{name}` and `{value}`."""

    @property
    def all_paths(self) -> list[str]:
        """These are its own paths and those of its conditions."""
        return [*self.paths, *(condition.path for condition in self.when + self.unless)]


def read_requirements(catalogue: str, retired_tags: Iterable[str]) -> Iterator[Requirement]:
    """Read a catalogue's `requirements.toml`. Each field in a list gives one of its own."""
    *_, file = f"{BASE}/{_FILE}", *inherited_files(catalogue, _FILE)
    for entry in tomllib.loads(read_data(file))["requirements"]:
        given = dict(entry)
        listed = given.pop("field")
        given["codes"] = tuple(Code(code, (), "") for code in entry.get("codes", ()))
        given["when"] = _conditions(entry.get("when", {}))
        given["unless"] = _conditions(entry.get("unless", {}))
        if "message" in entry:
            given["message"] = Text(**entry["message"])
        if listed == "retired":
            yield Requirement(paths=tuple(retired_tags), **given)
            continue
        for path in [listed] if isinstance(listed, str) else listed:
            yield Requirement(paths=(path,), **given)


def always_required(requirements: Iterable[Requirement]) -> set[str]:
    """Return the paths that are required under no condition."""
    plain = (it for it in requirements if it.required and not it.when and not it.unless)
    return {path for requirement in plain for path in requirement.paths}


def _conditions(table: Mapping[str, str]) -> tuple[Condition, ...]:
    return tuple(Condition(path, pattern) for path, pattern in table.items())
