"""The `sarif` format is SARIF 2.1.0, which code scanning services read."""

import os
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from picalint.engine.findings import Edit, Finding, Location
from picalint.engine.rule import Rule, Severity
from picalint.messages import Text
from picalint.reports.counts import number
from picalint.reports.explanation import explain
from picalint.reports.fingerprints import fingerprints
from picalint.reports.json import as_json
from picalint.reports.report import Report, with_slashes
from picalint.version import __version__

_LEVELS = {Severity.ERROR: "error", Severity.WARNING: "warning", Severity.INFO: "note"}

GITHUB_SHOWS = 5000
GITHUB_ACCEPTS = 25_000
_TOO_MANY_TO_SHOW = Text(
    "GitHub shows only {limit} of these {count} SARIF results. `--min-severity` or a baseline"
    " makes them fewer.",
    "GitHub zeigt nur {limit} dieser {count} SARIF-Ergebnisse. Mit `--min-severity` oder einer"
    " Baseline werden es weniger.",
)
_TOO_MANY_TO_ACCEPT = Text(
    "GitHub rejects a SARIF file with more than {limit} results, and this one has {count}."
    " `--min-severity` or a baseline makes them fewer.",
    "GitHub lehnt eine SARIF-Datei mit mehr als {limit} Ergebnissen ab, und diese hat {count}."
    " Mit `--min-severity` oder einer Baseline werden es weniger.",
)


def render(report: Report) -> Iterator[str]:
    codes = sorted({finding.code for finding in report.findings})
    driver = {
        "name": "picalint",
        "version": __version__,
        "rules": [_rule(report.rules[code], report.lang) for code in codes],
    }
    results = [
        _result(finding, codes.index(finding.code), fingerprint)
        for finding, fingerprint in fingerprints(report.findings)
    ]
    count = number(len(results))
    if len(results) > GITHUB_ACCEPTS:
        report.warn(_TOO_MANY_TO_ACCEPT.format(limit=number(GITHUB_ACCEPTS), count=count))
    elif len(results) > GITHUB_SHOWS:
        report.warn(_TOO_MANY_TO_SHOW.format(limit=number(GITHUB_SHOWS), count=count))
    run = {"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results}
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    yield as_json({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _rule(rule: Rule, lang: str) -> dict[str, object]:
    return {
        "id": rule.code,
        "name": rule.name,
        "shortDescription": {"text": rule.summary.get(lang)},
        "fullDescription": {"text": rule.reason.get(lang)},
        "help": {"text": explain(rule, lang), "markdown": explain(rule, lang, markdown=True)},
        "defaultConfiguration": {"level": _LEVELS[rule.severity]},
    }


def _result(finding: Finding, rule_index: int, fingerprint: str) -> dict[str, object]:
    result: dict[str, object] = {
        "ruleId": finding.code,
        "ruleIndex": rule_index,
        "level": _LEVELS[finding.severity],
        "message": _message(finding.message),
        "locations": [_location(finding)],
        "partialFingerprints": {"picalint/v1": fingerprint},
    }
    if finding.related:
        result["relatedLocations"] = [_location(finding.related)]
    if fix := finding.fix:
        change = {
            "artifactLocation": {"uri": _uri(fix.edits[0].path)},
            "replacements": [_replacement(edit) for edit in fix.edits],
        }
        result["fixes"] = [
            {
                "description": _message(fix.title),
                "artifactChanges": [change],
                "properties": {"safe": fix.safe},
            }
        ]
    return result


def _message(text: str) -> dict[str, str]:
    """Escape a message, in which brackets would make a link and braces a placeholder."""
    escapes = {"\\": "\\\\", "[": "\\[", "]": "\\]", "{": "{{", "}": "}}"}
    return {"text": "".join(escapes.get(character, character) for character in text)}


def _location(place: Finding | Location) -> dict[str, object]:
    region = _region(place.line, place.column, place.line, place.end_column)
    return {"physicalLocation": {"artifactLocation": {"uri": _uri(place.path)}, "region": region}}


def _replacement(edit: Edit) -> dict[str, object]:
    region = _region(edit.line, edit.column, edit.end_line, edit.end_column)
    return {"deletedRegion": region, "insertedContent": {"text": edit.text}}


def _region(line: int, column: int, end_line: int, end_column: int) -> dict[str, int]:
    return {"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column}


def _uri(path: str) -> str:
    return Path(path).as_uri() if os.path.isabs(path) else quote(os.fsencode(with_slashes(path)))
