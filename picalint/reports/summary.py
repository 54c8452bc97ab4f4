"""This module words the lines that close a run."""

from collections import Counter
from collections.abc import Iterator

from picalint.engine.rule import Severity
from picalint.messages import Text
from picalint.reports.counts import (
    FILES,
    FINDINGS,
    FIXES,
    by_severity,
    counted,
    listed,
    percentage,
)
from picalint.reports.report import Report
from picalint.reports.totals import Totals, by_record

_MADE = Text("Made {fixes} in {files}.", "{fixes} in {files} ausgeführt.")
_CHECKED = Text("Checked {files}: {findings}.", "{files} geprüft: {findings}.")
_NO_FINDINGS = Text("no findings", "keine Meldungen")
_HIDDEN = Text("The baseline hides {findings}.", "Die Baseline verbirgt {findings}.")
_RECORDS = Text("Records: {counts}.", "Datensätze: {counts}.")
_RECORDS_CHECKED = Text("{count} checked", "{count} geprüft")
_FAULTY = Text(
    "{count} with an error or warning ({share})", "{count} mit Fehler oder Warnung ({share})"
)
_ONLY_INFOS = Text("{count} with infos only", "{count} nur mit Hinweisen")
_SAFE = Text("{safe} can be fixed with `--fix`.", "{safe} mit `--fix` korrigierbar.")
_UNSAFE = Text(
    "{unsafe} can be fixed with `--fix --unsafe-fixes`; `--diff` shows the changes first.",
    "{unsafe} mit `--fix --unsafe-fixes` korrigierbar; `--diff` zeigt die Änderungen vorab.",
)
_SAFE_AND_UNSAFE = Text(
    "{safe} can be fixed with `--fix`, {unsafe} more with `--fix --unsafe-fixes`.",
    "{safe} mit `--fix` korrigierbar, {unsafe} weitere mit `--fix --unsafe-fixes`.",
)


def catalogues(files: Counter[Text]) -> Text:
    """Name the catalogues of a run. `files` counts the files under each catalogue's title."""
    if len(files) == 1:
        return Text("Catalogue: {title}.", "Katalog: {title}.").format(title=next(iter(files)))
    parts = [
        Text("{title} ({files})", "{title} ({files})").format(title=it, files=counted(count, FILES))
        for it, count in sorted(files.items(), key=lambda item: (-item[1], item[0]))
    ]
    return Text("Catalogues: {listed}.", "Kataloge: {listed}.").format(listed=listed(parts))


def summary(report: Report, fixes: Counter[str], hidden: int) -> Iterator[Text]:
    """Yield the closing lines, given the fixes made in each file and what a baseline hides."""
    totals = Totals()
    fixes_by_safety: Counter[bool] = Counter()
    for findings in by_record(report.findings):
        totals.add(findings)
        for finding in findings:
            if finding.fix and finding.fix.edits[0].path in report.checked:
                fixes_by_safety[finding.fix.safe] += 1
    if fixes.total():
        yield _MADE.format(fixes=counted(fixes.total(), FIXES), files=counted(len(+fixes), FILES))
    found = by_severity(totals.findings) if totals.findings else _NO_FINDINGS
    yield _CHECKED.format(files=counted(len(report.checked), FILES), findings=found)
    yield _records(totals, report.record_count)
    safe, unsafe = fixes_by_safety[True], fixes_by_safety[False]
    if safe and unsafe:
        yield _SAFE_AND_UNSAFE.format(safe=safe, unsafe=unsafe)
    elif safe:
        yield _SAFE.format(safe=safe)
    elif unsafe:
        yield _UNSAFE.format(unsafe=unsafe)
    if hidden:
        yield _HIDDEN.format(findings=counted(hidden, FINDINGS))


def _records(totals: Totals, record_count: int) -> Text:
    counts = [_RECORDS_CHECKED.format(count=record_count)]
    if faulty := totals.faulty_records:
        counts.append(_FAULTY.format(count=faulty, share=percentage(faulty, record_count)))
    if with_infos := totals.records[Severity.INFO]:
        counts.append(_ONLY_INFOS.format(count=with_infos))
    return _RECORDS.format(counts=listed(counts))
