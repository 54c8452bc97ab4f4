"""This module words why a field doesn't come out in the other format as it was."""

from typing import NamedTuple

from picalint.messages import Text


class Loss(NamedTuple):
    """One line of a record is left out, or changed."""

    place: int
    """This is the index of the line in its record."""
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
    "belongs to a second record, so a blank line is missing above it; both records are left out",
    "gehört zu einem zweiten Datensatz, davor fehlt also eine Leerzeile; beide Datensätze werden"
    " ausgelassen",
)
EMPTY = Text("is left out: it is empty", "wird ausgelassen: Das Feld ist leer")
NO_TAG = Text(
    "is left out: the profile {profile} has no {format} tag for it",
    "wird ausgelassen: Das Profil {profile} kennt dafür kein {format}-Feld",
)
SYSTEM_FIELD = Text(
    "is left out: it is a system field without a PICA3 tag",
    "wird ausgelassen: Das Systemfeld hat keine Entsprechung in PICA3",
)
BELOW_HOLDINGS = Text(
    "stands below the start of the holdings, and is moved up to the title fields",
    "steht in den Exemplardaten und wird zu den Titelfeldern verschoben",
)
NO_LIBRARY_NUMBER = Text(
    "names no ILN, so its 101@ has only a name; `[ILN: 22]` would name one",
    "nennt keine ILN, daher enthält 101@ nur einen Namen; `[ILN: 22]` würde eine nennen",
)
FINAL_BLANK = Text(
    "loses the blank at its end, which PICA3 can't hold",
    "verliert das Leerzeichen am Ende, das PICA3 nicht aufnehmen kann",
)
UNSURE_LINK = Text(
    "has digits glued to its link, so the IDN may be {idns}; the first is written",
    "hat Ziffern direkt am Link, die IDN kann also {idns} sein; geschrieben wird die erste",
)
NEW_FINDING = Text(
    "is converted, but then gets a finding: {code} {message}",
    "wird konvertiert, erhält dann aber eine Meldung: {code} {message}",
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
    "is left out: the format can't hold the character {character}",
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
AFTER_BLANK_LINE = Text(
    "follows a blank line, but is taken for a part of the record above it",
    "folgt auf eine Leerzeile, gilt aber als Teil des Datensatzes darüber",
)
TOO_LONG = Text(
    "is converted, but is then too long to be read again",
    "wird konvertiert, ist dann aber zu lang, um wieder gelesen zu werden",
)
