"""Why a field doesn't come out in the other form as it was."""

from typing import NamedTuple

from picalint.messages import Text


class Loss(NamedTuple):
    place: int
    """Of the field's line in its record, from 0."""
    field: str
    cause: Text

    @property
    def text(self) -> Text:
        return _LOSS.format(field=self.field, cause=self.cause)


_LOSS = Text("`{field}` {cause}", "`{field}` {cause}")

NO_FIELD = Text("is left out: it is not a field", "wird ausgelassen: Die Zeile ist kein Feld")
COMMENT = Text(
    "is left out: only a record's fields are converted",
    "wird ausgelassen: Nur die Felder eines Datensatzes werden konvertiert",
)
TWO_RECORDS = Text(
    "is a second record type, so a blank line is missing above it; both records are left out",
    "ist eine zweite Satzart, davor fehlt also eine Leerzeile; beide Datensätze werden ausgelassen",
)
EMPTY = Text("is left out: it is empty", "wird ausgelassen: Das Feld ist leer")
NO_TAG = Text(
    "is left out: the profile {profile} has no {form} tag for it",
    "wird ausgelassen: Das Profil {profile} kennt dafür kein {form}-Feld",
)
NO_COPY = Text(
    "is left out: its copy lacks the field that starts a copy",
    "wird ausgelassen: Dem Exemplar fehlt das Feld, mit dem ein Exemplar beginnt",
)
NO_CODE = Text(
    "is left out: `{text}` belongs to none of its subfields",
    "wird ausgelassen: `{text}` gehört zu keinem seiner Unterfelder",
)
UNWRITABLE = Text(
    "is left out: the form can't hold the character {character}",
    "wird ausgelassen: Das Format kann das Zeichen {character} nicht aufnehmen",
)
BAD_BYTES = Text(
    "is left out: it holds bytes of another encoding, which `--encoding` names",
    "wird ausgelassen: Es enthält Bytes einer anderen Kodierung; `--encoding` gibt sie an",
)
NO_MARKER = Text(
    "keeps `${code}` as it is: the profile {profile} has no marker for that subfield",
    "behält `${code}` unverändert: Das Profil {profile} kennt für das Unterfeld kein Steuerzeichen",
)
READS_DIFFERENTLY = Text(
    "changes its meaning: written in PICA3, `{given}` reads as `{meaning}`",
    "ändert seine Bedeutung: In PICA3 geschrieben, liest sich `{given}` als `{meaning}`",
)
MALFORMED = Text(
    "has a malformed marker, and is taken to mean `{meaning}`",
    "hat ein fehlerhaftes Steuerzeichen und wird als `{meaning}` verstanden",
)
UNWRAPPED = Text(
    "has a blank in place of a line break", "hat ein Leerzeichen anstelle eines Zeilenumbruchs"
)
