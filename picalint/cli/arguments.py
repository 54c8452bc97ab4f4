"""This module lists the commands, and declares the options that several of them share.

A command is the module `picalint.cli.<name>`, with a class `Arguments` and a function
`run(arguments, console)` that returns the exit status.
"""

from collections.abc import Sequence

from picalint.cli.flags import (
    FILE,
    INPUT,
    NAME,
    NUMBER,
    OUTPUT,
    PATH,
    Flags,
    choice,
    comma_separated,
    file_name,
    positional,
    positive_number,
    switch,
    value,
    values,
)
from picalint.messages import LANGUAGES, Text, verbatim
from picalint.profiles.loader import AUTO, PROFILE_NAMES

DESCRIPTION = Text(
    "Lint and fix PICA catalogue records.", "Prüft und korrigiert PICA-Katalogdatensätze."
)
EXIT_STATUS = Text(
    "Exit status: 0 passed, 1 findings remain, 2 bad usage, configuration or file.",
    "Exit-Status: 0 bestanden, 1 Meldungen bleiben, 2 Fehler in Aufruf, Konfiguration oder Datei.",
)
COMMANDS = {
    "check": Text(
        "Lint files, and fix them with --fix.", "Dateien prüfen und mit --fix korrigieren."
    ),
    "rule": Text(
        "Explain a rule with examples, or list all rules.",
        "Eine Regel mit Beispielen erklären oder alle Regeln auflisten.",
    ),
    "links": Text(
        "List, search and draw relationships.", "Beziehungen auflisten, suchen und zeichnen."
    ),
    "convert": Text(
        "Convert whole records between PICA3 and the formats of PICA+. A field that doesn't"
        " convert exactly is named on standard error and gives exit status 1.",
        "Ganze Datensätze zwischen PICA3 und den Formaten von PICA+ konvertieren. Ein Feld, das"
        " sich nicht genau konvertieren lässt, wird gemeldet und ergibt den Exit-Status 1.",
    ),
    "schema": Text(
        "Print a catalogue's field table as an Avram schema.",
        "Die Feldtabelle eines Katalogs als Avram-Schema ausgeben.",
    ),
    "index": Text(
        "Index a catalogue's dump, for `--reference`.",
        "Den Gesamtabzug eines Katalogs für `--reference` indexieren.",
    ),
    "export": Text(
        "Export each record's IDN, title proper and relationship fields. This exports"
        " relationships only and is no converter of whole records. A field that can't be mapped"
        " is named on standard error and gives exit status 1.",
        "IDN, Haupttitel und Beziehungsfelder jedes Datensatzes exportieren, also keine ganzen"
        " Datensätze. Ein Feld, das sich nicht abbilden lässt, wird gemeldet und ergibt den"
        " Exit-Status 1.",
    ),
}
_CATALOGUE = Text("the rest of the catalogue", "der übrige Katalog")


class CommonArguments(Flags):
    """Every command has these options."""

    lang: str | None = choice(
        OUTPUT,
        LANGUAGES,
        "of messages (default: the locale's)",
        "Sprache der Meldungen (Vorgabe: die des Systems)",
    )
    quiet: bool = switch(
        OUTPUT,
        "no summary, notes or progress",
        "keine Zusammenfassung, Hinweise und Fortschrittsanzeige",
        alias="-q",
    )


class InputArguments(CommonArguments):
    """The commands that read records have these options."""

    paths: Sequence[str] = positional(
        PATH,
        "files, folders (default: .), or - for standard input",
        "Dateien, Ordner (Vorgabe: .) oder - für die Standardeingabe",
        count="*",
    )
    output_file: str | None = value(
        OUTPUT, FILE, "write here, in UTF-8", "hierhin schreiben, in UTF-8", alias="-o"
    )
    profile: str | None = choice(
        INPUT,
        (AUTO, *PROFILE_NAMES),
        "the catalogue (default: auto, by each file's content)",
        "der Katalog (Vorgabe: auto, nach dem Inhalt jeder Datei)",
    )
    config: str | None = value(
        INPUT,
        FILE,
        "use this configuration for all files",
        "diese Konfiguration für alle Dateien verwenden",
        rivalry="configuration",
    )
    isolated: bool = switch(
        INPUT,
        "use no configuration file",
        "keine Konfigurationsdatei verwenden",
        rivalry="configuration",
    )
    exclude: Sequence[str] | None = values(
        INPUT,
        Text("PATTERNS", "MUSTER"),
        "skip these files and folders",
        "diese Dateien und Ordner auslassen",
        read=comma_separated,
    )
    force_exclude: bool = switch(
        INPUT,
        "skip excluded files even if they are named",
        "ausgeschlossene Dateien auch dann auslassen, wenn sie genannt sind",
    )
    only_records: bool = switch(
        INPUT,
        "skip a named .txt, .xml or the like unless it is a record file",
        "eine genannte .txt, .xml o. Ä. auslassen, wenn sie keine Datensatzdatei ist",
    )
    stdin_filename: str | None = value(
        INPUT, PATH, "the file that - stands for", "die Datei, für die - steht"
    )
    encoding: str | None = value(
        INPUT,
        NAME,
        "of the records (default: detected)",
        "Kodierung der Datensätze (Vorgabe: wird erkannt)",
    )
    jobs: int | None = value(
        INPUT,
        NUMBER,
        "most processes (default: all cores)",
        "Höchstzahl der Prozesse (Vorgabe: alle Kerne)",
        read=positive_number,
        alias="-j",
    )


class LinkArguments(InputArguments):
    """The commands that follow links have these options."""

    reference: Sequence[str] | None = values(
        _CATALOGUE,
        FILE,
        "look up targets in this index or record file, which is never checked",
        "Ziele in diesem Index oder dieser Datensatzdatei nachschlagen, ohne sie zu prüfen",
        read=lambda text: [file_name(text)],
    )
    online: bool = switch(
        _CATALOGUE,
        "ask the ZDB or K10plus for targets that nothing else knows; sends their IDNs",
        "ZDB oder K10plus nach sonst unbekannten Zielen fragen; sendet deren IDNs",
    )
    sru_url: str | None = value(
        _CATALOGUE,
        verbatim("URL"),
        "with --online: ask this SRU service",
        "mit --online: diesen SRU-Dienst fragen",
    )
