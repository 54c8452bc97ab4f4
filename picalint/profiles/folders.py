"""This module finds the catalogues among the data folders, and reads their `profile.toml`."""

import tomllib
from functools import cache
from typing import Any

from picalint.profiles.data_files import BASE, data_folders, has_data, read_data

UNKNOWN = "unknown"
"""This folder stands for every catalogue that has no folder of its own."""

Table = dict[str, Any]


@cache
def catalogue_names() -> tuple[str, ...]:
    """Return the name of every catalogue's folder, in the order of their `rank`."""
    names = [name for name in data_folders() if name != BASE and has_data(f"{name}/profile.toml")]
    return tuple(sorted(names, key=lambda name: (_own_keys(name)["rank"], name)))


@cache
def lineage(name: str) -> tuple[str, ...]:
    """Return the catalogues that one builds on, and then its own name: `("zdb", "dnb")`."""
    parent = _own_keys(name).get("extends")
    return (*lineage(parent), name) if parent else (name,)


def inherited_files(name: str, file: str) -> list[str]:
    """Return each file of that name which a catalogue has or inherits, its own one last."""
    paths = [f"{folder}/{file}" for folder in lineage(name)]
    return [path for path in paths if has_data(path)]


@cache
def profile_keys(name: str) -> Table:
    """Return the keys of a catalogue's `profile.toml`, on top of those that it inherits."""
    keys = _own_keys(BASE) | _labels()
    for folder in lineage(name):
        keys |= _own_keys(folder)
    return keys


@cache
def _own_keys(folder: str) -> Table:
    return tomllib.loads(read_data(f"{folder}/profile.toml"))


@cache
def _labels() -> Table:
    return tomllib.loads(read_data(f"{BASE}/labels.toml"))
