"""The lines that close a run."""

from collections import Counter
from collections.abc import Iterator

from picalint.engine.rule import Severity
from picalint.messages import Text
from picalint.reports.report import Report

_Noun = tuple[Text, Text]
"""Singular and plural."""

FILES = Text("file", "Datei"), Text("files", "Dateien")
FINDINGS = Text("finding", "Meldung"), Text("findings", "Meldungen")
FIXES = Text("fix", "Korrektur"), Text("fixes", "Korrekturen")
_SEVERITIES = {
    Severity.ERROR: (Text("error", "Fehler"), Text("errors", "Fehler")),
    Severity.WARNING: (Text("warning", "Warnung"), Text("warnings", "Warnungen")),
    Severity.INFO: (Text("info", "Hinweis"), Text("infos", "Hinweise")),
}


def counted(count: int, noun: _Noun) -> Text:
    return Text("{count} {noun}", "{count} {noun}").format(count=count, noun=noun[count != 1])


def catalogues(files: Counter[Text]) -> Text:
    """`files` counts by the catalogue's title."""
    if len(files) == 1:
        return Text("Catalogue: {title}.", "Katalog: {title}.").format(title=next(iter(files)))
    parts = [
        Text("{title} ({files})", "{title} ({files})").format(title=it, files=counted(count, FILES))
        for it, count in sorted(files.items(), key=lambda item: (-item[1], item[0]))
    ]
    listed = Text(*map(", ".join, zip(*parts, strict=True)))
    return Text("Catalogues: {listed}.", "Kataloge: {listed}.").format(listed=listed)


def summary(report: Report, fixes: Counter[str], hidden: int) -> Iterator[Text]:
    """`fixes` are those made, by file; `hidden` findings are in the baseline."""
    files = counted(len(report.checked), FILES)
    if fixes.total():
        made = Text("Made {fixes} in {files}.", "{fixes} in {files} ausgeführt.")
        yield made.format(fixes=counted(fixes.total(), FIXES), files=counted(len(+fixes), FILES))
    if counts := Counter(finding.severity for finding in report.findings):
        parts = [
            counted(counts[level], noun) for level, noun in _SEVERITIES.items() if counts[level]
        ]
        listed = Text(*map(", ".join, zip(*parts, strict=True)))
        yield Text("Checked {files}: {listed}.", "{files} geprüft: {listed}.").format(
            files=files, listed=listed
        )
        yield from _fixable(report)
    else:
        yield Text("Checked {files}: no findings.", "{files} geprüft: keine Meldungen.").format(
            files=files
        )
    if hidden:
        accepted = Text("The baseline hides {findings}.", "Die Baseline verbirgt {findings}.")
        yield accepted.format(findings=counted(hidden, FINDINGS))


def _fixable(report: Report) -> Iterator[Text]:
    kinds = Counter(
        it.fix.safe for it in report.findings if it.fix and it.fix.edits[0].path in report.checked
    )
    safe, unsafe = kinds[True], kinds[False]
    if safe and unsafe:
        text = Text(
            "{safe} can be fixed with `--fix`, {unsafe} more with `--fix --unsafe-fixes`.",
            "{safe} mit `--fix` korrigierbar, {unsafe} weitere mit `--fix --unsafe-fixes`.",
        )
    elif safe:
        text = Text("{safe} can be fixed with `--fix`.", "{safe} mit `--fix` korrigierbar.")
    elif unsafe:
        text = Text(
            "{unsafe} can be fixed with `--fix --unsafe-fixes`; `--diff` shows the changes first.",
            "{unsafe} mit `--fix --unsafe-fixes` korrigierbar; `--diff` zeigt die Änderungen"
            " vorab.",
        )
    else:
        return
    yield text.format(safe=safe, unsafe=unsafe)
