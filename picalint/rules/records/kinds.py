"""This rule reports fields that are missing, or out of place, in a certain kind of record."""

from picalint.engine.requirements import follow_requirements
from picalint.engine.rule import Basis, Rule, Severity
from picalint.messages import Text

REC014 = Rule(
    "REC014",
    "kind-mismatch",
    Severity.WARNING,
    summary=Text(
        "The fields don't go with the kind of record.",
        "Die Felder passen nicht zur Art des Datensatzes.",
    ),
    reason=Text(
        "The second character of 0500 says what a record describes. A volume needs its link to the"
        " whole in 4160, and an article that to its host in 4241. A single book has neither a"
        " numbering nor a place in a host, and a journal is no monographic series. In the GND, a"
        " redirect needs its target in 682. Usually the type came with a copied record.",
        "Das zweite Zeichen von 0500 sagt, was ein Datensatz beschreibt. Ein Band braucht die"
        " Verknüpfung zur Gesamtheit in 4160, ein Aufsatz die zu seiner Quelle in 4241. Ein"
        " einzelnes Buch hat weder Zählung noch Fundstelle, und eine Zeitschrift ist keine"
        " monografische Reihe. In der GND braucht eine Umlenkung ihr Ziel in 682. Meist stammt die"
        " Satzart aus einem kopierten Datensatz.",
    ),
    config='profile = "k10plus"',
    wrong="0500 Asu\n4000 Knoten im Alltag",
    right="0500 Asu\n4000 Knoten im Alltag\n4241 Enthalten in!300000014!",
    basis=Basis.INFERENCE,
)
follow_requirements(REC014)
