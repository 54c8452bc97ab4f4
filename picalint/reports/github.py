"""The `github` format is the workflow commands that GitHub Actions shows as annotations."""

from collections.abc import Iterator

from picalint.engine.rule import Severity
from picalint.messages import printable
from picalint.reports.report import Report, with_slashes
from picalint.reports.terminal import without_log_commands

_COMMANDS = {Severity.ERROR: "error", Severity.WARNING: "warning", Severity.INFO: "notice"}


def render(report: Report) -> Iterator[str]:
    for it in report.findings:
        properties = {
            "title": f"picalint {it.code} ({it.name})",
            "file": with_slashes(it.path),
            "line": it.line,
            "col": it.column,
            "endLine": it.end_line,
            "endColumn": it.end_column,
        }
        listed = ",".join(f"{key}={_property(str(value))}" for key, value in properties.items())
        message = _data(f"{it.path}:{it.line}:{it.column}: {it.code} {it.message}")
        yield f"::{_COMMANDS[it.severity]} {listed}::{message}\n"


def _data(text: str) -> str:
    escaped = text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")
    return without_log_commands(printable(escaped))


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")
