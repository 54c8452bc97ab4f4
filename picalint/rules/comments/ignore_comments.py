"""The engine runs these rules on ignore comments, because it alone knows what they silenced."""

from picalint.engine.rule import Phase, Rule, Severity
from picalint.messages import Text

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
    fix=Text(
        "Safe: removes the comment, but keeps its reason. Unsafe if it names a link rule, and for a"
        " mistyped name.",
        "Sicher: entfernt den Kommentar, behält aber die Begründung. Unsicher bei"
        " Verknüpfungsregeln und bei vertippten Namen.",
    ),
    wrong="# picalint: ignore[REL003]\n4241 Supplement zu!300000014!",
    right="4241 Supplement zu!300000014!",
    phase=Phase.COMMENTS,
)
