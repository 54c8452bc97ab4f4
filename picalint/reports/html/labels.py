"""The page and its script get their words from here, in the report's language."""

from picalint.engine.rule import SEVERITY_NAMES
from picalint.messages import Text
from picalint.reports.overview import BY_CHANGING_LIBRARY, BY_CREATING_LIBRARY

PAGE_LABELS = {
    "skip": Text("Go to the records", "Zu den Datensätzen"),
    "overview": Text("Overview", "Übersicht"),
    "records": Text("Records", "Datensätze"),
    "search": Text("Search", "Suche"),
    "search_hint": Text("Title, number, field or message", "Titel, Nummer, Feld oder Meldung"),
    "rule": Text("Rule", "Regel"),
    "field": Text("Field", "Feld"),
    "library": Text("Library", "Bibliothek"),
    "file": Text("File", "Datei"),
    "all": Text("All", "Alle"),
    "severity": Text("Severity", "Stufe"),
    "errors": Text("Errors", "Fehler"),
    "warnings": Text("Warnings", "Warnungen"),
    "infos": Text("Infos", "Hinweise"),
    "reset": Text("Reset", "Zurücksetzen"),
    "copy": Text("Copy IDNs for WinIBW", "IDNs für WinIBW kopieren"),
    "show_infos": Text("Show infos", "Hinweise anzeigen"),
    "explanations": Text("The rules", "Die Regeln"),
    "no_script": Text(
        "The list of records needs JavaScript. Save this file and open it in a browser.",
        "Die Liste der Datensätze braucht JavaScript. Diese Datei speichern und in einem Browser"
        " öffnen.",
    ),
}
"""These fill the placeholders of `page.html`."""

SCRIPT_LABELS = {
    **{severity.value: name for severity, name in SEVERITY_NAMES.items()},
    "record": Text("1 record", "1 Datensatz"),
    "records": Text("{count} records", "{count} Datensätze"),
    "finding": Text("1 finding", "1 Meldung"),
    "findings": Text("{count} findings", "{count} Meldungen"),
    "noFindings": Text("There is nothing to do.", "Es gibt nichts zu tun."),
    "noMatch": Text("No record matches.", "Kein Datensatz passt."),
    "onlyInfos": Text("Only infos match.", "Es passen nur Hinweise."),
    "more": Text("Show more ({count} left)", "Mehr anzeigen (noch {count})"),
    "notPrinted": Text(
        "Not printed: {records}. Narrow the list with a filter.",
        "Nicht gedruckt: {records}. Ein Filter grenzt die Liste ein.",
    ),
    "filter": Text("Filter", "Filter"),
    "copiedOne": Text("Copied 1 IDN.", "1 IDN kopiert."),
    "copied": Text("Copied {count} IDNs.", "{count} IDNs kopiert."),
    "withoutIdn": Text(
        "Left out for lack of an IDN: {records}.", "Ausgelassen, da ohne IDN: {records}."
    ),
    "copyByHand": Text(
        "The browser refuses to copy. Press Ctrl+C to copy the selected IDNs.",
        "Der Browser kopiert nicht selbst. Strg+C kopiert die markierten IDNs.",
    ),
    "noTitle": Text("Without a title", "Ohne Titel"),
    "noRecord": Text("Outside any record", "Außerhalb von Datensätzen"),
    "changedBy": BY_CHANGING_LIBRARY,
    "createdBy": BY_CREATING_LIBRARY,
    "line": Text("Line", "Zeile"),
    "explain": Text("Explain rule {code}", "Regel {code} erklären"),
    "found": Text("Found", "Ist"),
    "missing": Text("Missing", "Fehlt"),
    "corrected": Text("Correct", "Soll"),
    "proposed": Text("Proposal", "Vorschlag"),
    "otherEnd": Text("Other end", "Gegenstück"),
    "inRecord": Text("in record", "im Datensatz"),
    "safe": Text("safe fix", "sichere Korrektur"),
    "unsafe": Text("check first", "vorher prüfen"),
}
"""`report.js` reads these from the page's data."""
