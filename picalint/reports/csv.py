"""A table for spreadsheets. Its first columns are those of `pica check`."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from picalint.engine.findings import Finding
from picalint.messages import printable
from picalint.reports.report import Report
from picalint.reports.terminal import without_log_commands

_COLUMNS = ("ppn", "rule", "level", "message", "path", "line", "column", "tag", "name", "field")
# A German Excel starts a new cell at each semicolon.
_FORMULA_START = re.compile(r'^(?=[\s"]*[=+\-@])|(?<=;)(?="*[=+\-@])')


def render(report: Report) -> Iterator[str]:
    return csv_table(_COLUMNS, map(_row, report.findings))


def _row(it: Finding) -> Sequence[object]:
    place = (it.path, it.line, it.column)
    return (it.idn, it.code, it.severity, it.message, *place, it.tag, it.name, it.source)


def csv_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """Starts with a byte order mark, without which Excel garbles umlauts."""
    yield "\ufeff"
    for row in chain([columns], rows):
        line = io.StringIO()
        csv.writer(line).writerow(map(_cell, row))
        yield line.getvalue()


def _cell(value: object) -> str:
    text = without_log_commands(printable("" if value is None else str(value)))
    return _FORMULA_START.sub("'", text)
