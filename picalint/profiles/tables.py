"""Reading the data files that ship with the package."""

import os

_FOLDER = os.path.join(os.path.dirname(__file__), "data")


def read_data(name: str) -> str:
    with open(os.path.join(_FOLDER, name), encoding="utf-8") as file:
        return file.read()


def read_table(name: str) -> list[list[str]]:
    """The rows of a tab-separated file, without its comments."""
    return [line.split("\t") for line in read_data(name).splitlines() if line[0] != "#"]
