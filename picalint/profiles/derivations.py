"""This module reads how a catalogue derives new records. `base/derivations.toml` has the keys."""

import tomllib
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from picalint.messages import Text
from picalint.profiles.data_files import BASE, has_data, read_data
from picalint.profiles.folders import Table

AS_TEXT = "as-text"
RUNNING = "running"
ENDED = "ended"


class Part(NamedTuple):
    """A part says how some of a new record's fields come about."""

    if_type: str = ""
    if_title: str = ""
    copy: Sequence[str] = ()
    omit: Sequence[Sequence[str]] = ()
    keep_values: Sequence[Sequence[str]] = ()
    recode: Sequence[Sequence[str]] = ()
    write: Sequence[str] = ()
    add: Sequence[str] = ()
    default: Sequence[str] = ()

    def copies(self, tag: str) -> bool:
        """Tell whether the tag is among those to copy, or within one of their ranges."""
        return any(entry[:4] <= tag <= entry[-4:] for entry in self.copy)


class Derivation(NamedTuple):
    """A derivation is the recipe for one kind of related record, such as the online edition."""

    name: str
    title: Text
    old_types: str
    """This regular expression matches the start of the types that it can be derived from."""
    form: str
    status: str
    label: str
    relationships: str
    parts: tuple[Part, ...]

    @property
    def ends_old_title(self) -> bool:
        return self.relationships == RUNNING

    def new_type(self, old_type: str) -> str:
        return (self.form or old_type[0]) + old_type[1] + self.status


@cache
def derivations_of(catalogue: str) -> tuple[Derivation, ...]:
    """Return a catalogue's derivations. They are not inherited, since they name its own types."""
    path = f"{catalogue}/derivations.toml"
    if not has_data(path):
        return ()
    own = tomllib.loads(read_data(path))
    table = _joined(tomllib.loads(read_data(f"{BASE}/derivations.toml")), own)
    parts = {
        name: Part(**{key.replace("-", "_"): value for key, value in keys.items()})
        for name, keys in table["parts"].items()
    }
    return tuple(
        Derivation(
            name=name,
            title=Text(**keys["title"]),
            old_types=keys["from"],
            form=keys.get("form", ""),
            status=table["status"],
            label=keys["label"],
            relationships=keys.get("relationships", ""),
            parts=tuple(parts[part] for part in keys["parts"]),
        )
        for name, keys in table["derivations"].items()
        if name in own["derivations"]
    )


def _joined(base: Table, own: Table) -> Table:
    """Return the base with a catalogue's keys, whose tables and lists add to those of the base."""
    joined = dict(base)
    for key, value in own.items():
        if isinstance(value, dict):
            joined[key] = _joined(base.get(key, {}), value)
        elif isinstance(value, list):
            joined[key] = base.get(key, []) + value
        else:
            joined[key] = value
    return joined
