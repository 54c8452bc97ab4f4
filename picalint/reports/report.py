"""This module lists the output formats, and defines what each of them is given."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from importlib import import_module
from typing import NamedTuple

from picalint.engine.findings import Finding
from picalint.engine.rule import Rule
from picalint.messages import Text
from picalint.profiles.model import Profile

FORMATS = ("full", "concise", "json", "sarif", "github", "gitlab", "csv", "idns", "html", "xlsx")
FOR_READING = ("full", "concise")
"""These formats follow the terminal's encoding. All other text formats are UTF-8."""
FOR_CI = ("sarif", "github", "gitlab")
"""These formats give paths from the repository's root, and the others from the working folder."""
WITH_OVERVIEW = ("html", "xlsx")
"""These formats start with the run's figures, and compare the run with its baseline."""
WITH_STATISTICS = (*FOR_READING, "json", "csv", *WITH_OVERVIEW)
"""These formats can count the findings of each rule."""
FORMATS_BY_ENDING = {
    ".html": "html",
    ".htm": "html",
    ".xlsx": "xlsx",
    ".csv": "csv",
    ".json": "json",
    ".sarif": "sarif",
}


class MendedFinding(NamedTuple):
    """This is a finding that the baseline lists and that the run no longer found."""

    record: str
    """The record is named by its IDN, or by its title if it has none."""
    code: str
    field: str


class Comparison(NamedTuple):
    """A run with a baseline reports only new findings. This says what became of the others."""

    unchanged: int
    """So many findings of the baseline are still there, and are hidden."""
    mended: Sequence[MendedFinding]


class Report(NamedTuple):
    """A report holds all that an output format may say about a run."""

    findings: Iterable[Finding]
    """The findings come file by file, in order. They can be read again, but may be too many to
    hold in memory."""
    rules: Mapping[str, Rule]
    checked: Mapping[str, Profile]
    """The path of each checked file leads to its catalogue."""
    record_count: int
    lang: str
    warn: Callable[[Text], None]
    """A format calls this to tell the user that its output says less than they may expect."""
    colour: bool = False
    encoding: str = "utf-8"
    selectors: Set[str] = frozenset()
    """The command line selects rules by these codes, names and prefixes, here in lower case."""
    errors: Sequence[Text] = ()
    """These errors kept files or records from being checked."""
    comparison: Comparison | None = None


def render(output_format: str, report: Report) -> Iterator[str]:
    """Yield a report in a text format. Only that format is imported, to keep start-up short."""
    pieces: Iterator[str] = import_module(f"picalint.reports.{output_format}").render(report)
    return pieces


def with_slashes(path: str) -> str:
    return path.replace(os.sep, "/")
