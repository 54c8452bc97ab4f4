"""This module reads the data files that ship with the package."""

import os

BASE = "base"
"""This folder holds what all catalogues share. Every other folder is one catalogue."""

_FOLDER = os.path.join(os.path.dirname(__file__), "data")


def data_folders() -> list[str]:
    """Return the names of the base and of each catalogue's folder."""
    return os.listdir(_FOLDER)


def has_data(name: str) -> bool:
    """Return whether a data file exists. A catalogue may leave out those that it inherits."""
    return os.path.isfile(os.path.join(_FOLDER, name))


def read_data(name: str) -> str:
    """Return the text of a data file, named like `zdb/fields.tsv`."""
    with open(os.path.join(_FOLDER, name), encoding="utf-8") as file:
        return file.read()


def read_table(name: str) -> list[list[str]]:
    """Return the rows of a tab-separated file, without comments and empty lines.

    A name without a folder, such as `articles.tsv`, means a table that all catalogues share.
    """
    text = read_data(name if "/" in name else f"{BASE}/{name}")
    return [line.split("\t") for line in text.splitlines() if line and line[0] != "#"]
