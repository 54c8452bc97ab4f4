"""The `json` format is an array with a finding on each line, in ASCII that no console garbles."""

import json
from collections.abc import Iterable, Iterator

from picalint.engine.findings import Finding, Location
from picalint.reports.report import Report


def render(report: Report) -> Iterator[str]:
    return json_array(map(_as_object, report.findings))


def as_json(value: object, indent: int | None = None) -> str:
    """Return JSON in which `##` is escaped, since it would start a command in a CI log."""
    return json.dumps(value, indent=indent).replace("##", "#\\u0023")


def json_array(items: Iterable[object]) -> Iterator[str]:
    separator = "["
    for item in items:
        yield f"{separator}\n  {as_json(item)}"
        separator = ","
    yield "[]\n" if separator == "[" else "\n]\n"


def _as_object(finding: Finding) -> dict[str, object]:
    fix, related = finding.fix, finding.related
    return {
        "path": finding.path,
        "line": finding.line,
        "column": finding.column,
        "end_line": finding.end_line,
        "end_column": finding.end_column,
        "code": finding.code,
        "name": finding.name,
        "severity": finding.severity.value,
        "message": finding.message,
        "idn": finding.idn,
        "tag": finding.tag,
        "fix": fix
        and {"title": fix.title, "safe": fix.safe, "edits": [it._asdict() for it in fix.edits]},
        **({"related": _as_place(related)} if related else {}),
    }


def _as_place(it: Location) -> dict[str, object]:
    return {"path": it.path, "line": it.line, "column": it.column, "idn": it.idn}
