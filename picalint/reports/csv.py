"""The `csv` format is a table for spreadsheets. Its first columns are those of `pica check`."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from picalint.engine.findings import Finding
from picalint.messages import printable
from picalint.reports.report import Report
from picalint.reports.terminal import without_log_commands
from picalint.reports.work_list import NO_FACTS, advice, correction_of, readable, tag_at_fault

_COLUMNS = (
    *("ppn", "rule", "level", "message", "path", "line", "column", "tag", "name", "field"),
    *("title", "zdb_number", "pica3_tag", "correction", "fix", "safe", "changed_by", "created_by"),
)
# A German Excel starts a new cell at each semicolon.
_FORMULA_START = re.compile(r'^(?=[\s"]*[=+\-@])|(?<=;)(?="*[=+\-@])')


def render(report: Report) -> Iterator[str]:
    return csv_table(_COLUMNS, (_row(finding, report) for finding in report.findings))


def _row(finding: Finding, report: Report) -> Sequence[object]:
    """Return a cell for each of `_COLUMNS`."""
    facts = finding.record or NO_FACTS
    profile = report.checked[finding.path]
    correction_cells = ["", "", ""]
    if correction := correction_of(finding):
        safe = "true" if correction.safe else "false"
        correction_cells = [
            correction.field,
            advice(finding, correction, profile, report.lang),
            safe,
        ]
    return [
        *(finding.idn, finding.code, finding.severity, finding.message),
        *(finding.path, finding.line, finding.column, finding.tag, finding.name, finding.source),
        *(readable(facts.title), facts.number, tag_at_fault(finding, profile)),
        *correction_cells,
        *(facts.changed_by, facts.created_by),
    ]


def csv_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """Yield the lines of a table after a byte order mark, without which Excel garbles umlauts."""
    yield "\ufeff"
    for row in chain([columns], rows):
        line = io.StringIO()
        csv.writer(line).writerow(map(_cell, row))
        yield line.getvalue()


def _cell(value: object) -> str:
    text = without_log_commands(printable("" if value is None else str(value)))
    return _FORMULA_START.sub("'", text)
