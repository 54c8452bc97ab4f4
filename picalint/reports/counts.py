"""This module words counts and shares in both languages, for every report."""

from collections import Counter
from collections.abc import Iterable

from picalint.engine.rule import Severity
from picalint.messages import Text

Noun = tuple[Text, Text]
"""A noun is given in its singular and its plural."""

FILES = Text("file", "Datei"), Text("files", "Dateien")
FINDINGS = Text("finding", "Meldung"), Text("findings", "Meldungen")
FIXES = Text("fix", "Korrektur"), Text("fixes", "Korrekturen")
RECORDS = Text("record", "Datensatz"), Text("records", "Datensätze")
SEVERITY_NOUNS = {
    Severity.ERROR: (Text("error", "Fehler"), Text("errors", "Fehler")),
    Severity.WARNING: (Text("warning", "Warnung"), Text("warnings", "Warnungen")),
    Severity.INFO: (Text("info", "Hinweis"), Text("infos", "Hinweise")),
}


def counted(count: int, noun: Noun) -> Text:
    """Return a count with its noun, such as `1 file` or `2 files`."""
    return Text("{count} {noun}", "{count} {noun}").format(count=count, noun=noun[count != 1])


def listed(parts: Iterable[Text]) -> Text:
    """Join texts with commas."""
    parts = list(parts)
    return Text(", ".join(part.en for part in parts), ", ".join(part.de for part in parts))


def by_severity(counts: Counter[Severity]) -> Text:
    """Return counts of findings, such as `2 errors, 1 info`."""
    nouns = SEVERITY_NOUNS.items()
    return listed(counted(counts[severity], noun) for severity, noun in nouns if counts[severity])


def number(count: int) -> Text:
    """Return a number with the language's mark between its thousands."""
    english = f"{count:,}"
    return Text(english, english.replace(",", "."))


def percentage(part: int, whole: int) -> Text:
    """Return a share with one decimal. Only none is 0%, and only all is 100%."""
    if part == 0 or part >= whole:
        digits = "100" if part else "0"
    elif part / whole < 0.0005:
        digits = "<0.1"
    else:
        digits = f"{min(100 * part / whole, 99.9):.1f}"
    return Text(f"{digits}%", f"{digits.replace('.', ',')} %")
