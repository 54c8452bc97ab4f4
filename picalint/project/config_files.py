"""This module finds and reads configuration files."""

import os
import tomllib
from typing import Any

from picalint.errors import PicalintError, about, unreadable
from picalint.formats.encoding import detect
from picalint.messages import Text
from picalint.project.config import Config, Rules, parse_config

CONFIG_NAMES = ("picalint.toml", ".picalint.toml", "pyproject.toml")


def config_in(folder: str, rules: Rules) -> tuple[str, Config] | None:
    """Return a folder's configuration and its path. A `pyproject.toml` needs our table."""
    for name in CONFIG_NAMES:
        path = os.path.join(folder, name)
        if os.path.isfile(path) and (table := _read_table(path)) is not None:
            return path, _parse(path, table, rules)
    return None


def read_config(path: str, rules: Rules) -> Config:
    return _parse(path, _read_table(path) or {}, rules)


def _parse(path: str, table: object, rules: Rules) -> Config:
    if not isinstance(table, dict):
        raise about(path, Text("`tool.picalint` is no table", "`tool.picalint` ist keine Tabelle"))
    try:
        return parse_config(table, rules, source=path)
    except PicalintError as error:
        raise about(path, error.text) from None


def _read_table(path: str) -> Any:
    is_shared = os.path.basename(path) == "pyproject.toml"
    try:
        with open(path, "rb") as file:
            data = file.read()
        # Windows editors add a byte order mark, and PowerShell writes UTF-16.
        text = detect(data).decode(data)
        if is_shared and "picalint" not in text:
            return None
        table = tomllib.loads(text)
    except OSError as error:
        raise unreadable(path, error) from None
    except (ValueError, RecursionError) as error:
        cause = Text("is no valid TOML: {cause}", "ist kein gültiges TOML: {cause}")
        raise about(path, cause.format(cause=error)) from None
    tools = table.get("tool")
    if is_shared or (list(table) == ["tool"] and isinstance(tools, dict) and "picalint" in tools):
        return tools.get("picalint") if isinstance(tools, dict) else None
    return table
