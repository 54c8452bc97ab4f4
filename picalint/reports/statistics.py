"""How often each rule was broken."""

from collections import Counter
from collections.abc import Iterator

from picalint.engine.rule import SEVERITY_NAMES
from picalint.reports.report import Report


def render(report: Report, as_json: bool) -> Iterator[str]:
    counts = Counter((it.code, it.name, it.severity) for it in report.findings)
    fixable = Counter(it.code for it in report.findings if it.fix and it.fix.safe)
    rows = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    if as_json:
        from picalint.reports.json import json_array

        yield from json_array(
            {
                "code": code,
                "name": name,
                "severity": level,
                "count": count,
                "fixable": fixable[code],
            }
            for (code, name, level), count in rows
        )
        return
    for (code, name, severity), count in rows:
        level = SEVERITY_NAMES[severity].get(report.lang)
        mark = "[*]" if fixable[code] else "[ ]"
        yield f"{count:>{len(str(rows[0][1]))}}  {code:<6}  {level:<7}  {mark} {name}\n"
