"""Ignore comments. The engine judges them, because it alone knows what they silenced."""

from picalint.messages import Text
from picalint.rules.rule import Rule, Severity

CFG001 = Rule(
    "CFG001",
    "bad-suppression",
    Severity.WARNING,
    summary=Text(
        "An ignore comment names no known rule, or silences nothing.",
        "Ein ignore-Kommentar nennt keine bekannte Regel oder unterdrückt nichts.",
    ),
    reason=Text(
        "A comment that outlives its finding would hide the next real one. Only rules that ran are"
        " judged, so a narrower selection makes no comment look unused.",
        "Ein Kommentar, der seine Meldung überlebt, würde die nächste echte verbergen. Beurteilt"
        " werden nur Regeln, die gelaufen sind; eine engere Auswahl lässt also keinen Kommentar"
        " ungenutzt erscheinen.",
    ),
    fix=Text("Safe: removes the comment.", "Sicher: entfernt den Kommentar."),
    wrong="# picalint: ignore[REL003]\n4241 Supplement zu!300000014!",
    right="4241 Supplement zu!300000014!",
)

MALFORMED = Text(
    "An ignore comment looks like `# picalint: ignore[REL002]`, `ignore-record[…]` or"
    " `ignore-file[…]`",
    "Ein ignore-Kommentar hat die Form `# picalint: ignore[REL002]`, `ignore-record[…]` oder"
    " `ignore-file[…]`",
)
UNKNOWN_RULE = Text(
    "`{name}` is no known rule; did you mean `{nearest}`?",
    "`{name}` ist keine bekannte Regel; ist `{nearest}` gemeint?",
)
UNUSED = Text("This comment silences nothing", "Dieser Kommentar unterdrückt nichts")
REMOVE_COMMENT = Text("Remove the comment", "Kommentar entfernen")
REMOVE_NAME = Text("Remove `{name}`", "`{name}` entfernen")
