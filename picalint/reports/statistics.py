"""`--statistics` counts how often each rule was broken, and in how many records."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from picalint.engine.findings import Finding
from picalint.engine.rule import SEVERITY_NAMES, Severity
from picalint.reports.counts import RECORDS, counted
from picalint.reports.csv import csv_table
from picalint.reports.json import json_array
from picalint.reports.report import Report
from picalint.reports.totals import Totals, by_record

_KEYS = ("code", "name", "severity", "count", "fixable", "records")


class _Row(NamedTuple):
    code: str
    name: str
    severity: Severity
    findings: int
    fixable: int
    records: int


def render(report: Report, output_format: str) -> Iterator[str]:
    rows = _rows(report)
    if output_format == "json":
        return json_array(dict(zip(_KEYS, row, strict=True)) for row in rows)
    if output_format == "csv":
        return csv_table(_KEYS, rows)
    return _lines(rows, report.lang)


def _rows(report: Report) -> list[_Row]:
    """Return a row for each rule, the most frequent first."""
    totals: dict[tuple[str, str, Severity], Totals] = defaultdict(Totals)
    for findings in by_record(report.findings):
        by_rule: dict[tuple[str, str, Severity], list[Finding]] = defaultdict(list)
        for finding in findings:
            by_rule[finding.code, finding.name, finding.severity].append(finding)
        for rule, own in by_rule.items():
            totals[rule].add(own)
    rows = [
        _Row(*rule, findings=it.findings.total(), fixable=it.safe_fixes, records=it.records.total())
        for rule, it in totals.items()
    ]
    return sorted(rows, key=lambda row: (-row.findings, row))


def _lines(rows: list[_Row], lang: str) -> Iterator[str]:
    if not rows:
        return
    count_width = len(str(rows[0].findings))
    code_width = max(6, *(len(row.code) for row in rows))
    name_width = max(len(row.name) for row in rows)
    for row in rows:
        level = SEVERITY_NAMES[row.severity].get(lang)
        mark = "[*]" if row.fixable else "[ ]"
        records = counted(row.records, RECORDS).get(lang)
        yield (
            f"{row.findings:>{count_width}}  {row.code:<{code_width}}  {level:<7}  {mark}"
            f" {row.name:<{name_width}}  {records}\n"
        )
