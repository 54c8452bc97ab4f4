"""The `gitlab` format is GitLab's code quality report."""

from collections.abc import Iterator

from picalint.engine.rule import Severity
from picalint.reports.fingerprints import fingerprints
from picalint.reports.json import json_array
from picalint.reports.report import Report, with_slashes

_SEVERITIES = {Severity.ERROR: "major", Severity.WARNING: "minor", Severity.INFO: "info"}


def render(report: Report) -> Iterator[str]:
    return json_array(
        {
            "check_name": it.code,
            "description": f"{it.code}: {it.message}",
            "severity": _SEVERITIES[it.severity],
            "fingerprint": fingerprint,
            "location": {
                "path": with_slashes(it.path),
                "lines": {"begin": it.line, "end": it.line},
            },
        }
        for it, fingerprint in fingerprints(report.findings)
    )
