"""What every output format is given, and the list of formats."""

import os
from collections.abc import Iterable, Iterator, Mapping, Set
from importlib import import_module
from typing import NamedTuple

from picalint.engine.findings import Finding
from picalint.engine.rule import Rule

FORMATS = ("full", "concise", "json", "sarif", "github", "gitlab", "csv", "idns")
FOR_READING = ("full", "concise")
"""These follow the terminal's encoding. All others are UTF-8."""
FOR_CI = ("sarif", "github", "gitlab")
"""These give paths from the repository's root. All others give them from the working folder."""


class Report(NamedTuple):
    findings: Iterable[Finding]
    """They can be read more than once, but may be too many to hold."""
    rules: Mapping[str, Rule]
    checked: Set[str]
    lang: str
    colour: bool = False
    encoding: str = "utf-8"


def render(output_format: str, report: Report) -> Iterator[str]:
    """Only the module that is needed is imported: start-up is paid at every commit."""
    pieces: Iterator[str] = import_module(f"picalint.reports.{output_format}").render(report)
    return pieces


def with_slashes(path: str) -> str:
    return path.replace(os.sep, "/")
