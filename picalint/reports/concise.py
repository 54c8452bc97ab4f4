"""The `concise` format has one line for each finding."""

from collections.abc import Iterator

from picalint.messages import printable
from picalint.reports.report import Report
from picalint.reports.terminal import SEVERITY_COLOURS, paint


def render(report: Report) -> Iterator[str]:
    for it in report.findings:
        code = paint(it.code, SEVERITY_COLOURS[it.severity], report.colour)
        yield f"{printable(it.path)}:{it.line}:{it.column}: {code} {printable(it.message)}\n"
