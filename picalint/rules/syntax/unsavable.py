"""An editor's text may hold characters that its file's encoding lacks. Saving destroys them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from picalint.engine.findings import Edit, Finding, Fix
from picalint.engine.rule import Basis, Phase, Rule, Severity
from picalint.engine.settings import Settings
from picalint.messages import Text
from picalint.records import characters

SYN013 = Rule(
    "SYN013",
    "unsavable-character",
    Severity.ERROR,
    summary=Text(
        "The file's encoding can't hold a character.",
        "Die Kodierung der Datei kann ein Zeichen nicht aufnehmen.",
    ),
    reason=Text(
        "A file in Windows-1252 has no room for `Ł`, nor for an `ä` that is pasted as `a` and two"
        " dots, as in the example. An editor then saves `?` without a word. Only text that is open"
        " in an editor can have this fault, and no ignore comment or baseline hides it.",
        "Eine Datei in Windows-1252 hat keinen Platz für `Ł` und auch nicht für ein `ä`, das wie im"
        " Beispiel als `a` mit zwei Punkten eingefügt wird. Ein Editor speichert dann wortlos"
        " `?`. Diesen Fehler kann nur Text haben, der in einem Editor geöffnet ist; weder ein"
        " ignore-Kommentar noch eine Baseline blendet ihn aus.",
    ),
    fix=Text(
        "Safe, where a letter and its accent can be written as one character that the encoding has."
        " Otherwise save the file as UTF-8.",
        "Sicher, wo sich Buchstabe und Akzent als ein Zeichen schreiben lassen, das die Kodierung"
        " kennt. Sonst die Datei als UTF-8 speichern.",
    ),
    wrong="4201 Periodizita\u0308t wechselt",
    right="4201 Periodizität wechselt",
    basis=Basis.STANDARD,
    phase=Phase.CHARACTERS,
)

_DECOMPOSED = Text(
    "`{text}` is written in a way that {encoding} can't hold, and would be saved as `{saved}`",
    "`{text}` ist so geschrieben, dass {encoding} es nicht aufnehmen kann, und würde als `{saved}`"
    " gespeichert",
)
_LACKING = Text(
    "{encoding} can't hold `{text}`, which would be saved as `{saved}`: save the file as UTF-8",
    "{encoding} kann `{text}` nicht aufnehmen; gespeichert würde `{saved}`. Die Datei als UTF-8"
    " speichern",
)
_COMPOSE = Text("Write `{text}` with whole letters", "`{text}` mit ganzen Buchstaben schreiben")

_LETTER_WITH_ACCENTS = re.compile(".[\u0300-\u036f]*", re.DOTALL)
_SAME_WORD_OR_NO_WORD = re.compile(r"\w*[^\w$ƒ]*")


class _Run(NamedTuple):
    """These neighbouring characters of a line have one remedy."""

    start: int
    end: int
    can_be_composed: bool


def can_hold(codec: str, text: str) -> bool:
    """Return whether a file in this encoding can hold the text."""
    if codec.startswith("utf"):
        return True
    try:
        text.encode(codec)
    except UnicodeEncodeError:
        return False
    return True


def unsavable_lines(lines: Sequence[str], codec: str) -> Iterator[tuple[int, str]]:
    """Yield each line that saving would damage, with its number. Comments count as well."""
    if codec.startswith("utf"):
        return
    for number, line in enumerate(lines, 1):
        if not line.isascii() and not can_hold(codec, line) and _runs(line, codec):
            yield number, line


def unsavable_characters(
    path: str, lines: Sequence[str], codec: str, settings: Settings
) -> Iterator[Finding]:
    """Yield the findings for a text that will be saved in this encoding."""
    if SYN013.code not in settings.severities:
        return
    for number, line in unsavable_lines(lines, codec):
        for run in _runs(line, codec):
            text = line[run.start : run.end]
            message = (_DECOMPOSED if run.can_be_composed else _LACKING).format(
                text=text,
                encoding=re.sub("^cp(?=125)", "Windows-", codec),
                saved=text.encode(codec, "replace").decode(codec),
            )
            yield Finding(
                path=path,
                line=number,
                column=run.start + 1,
                end_column=run.end + 1,
                code=SYN013.code,
                name=SYN013.name,
                severity=settings.severities[SYN013.code],
                text=message.get(settings.lang),
                idn=None,
                tag=None,
                fix=_composing(path, number, line, run, settings.lang),
                source=line,
                subject=("", line),
            )


def _runs(line: str, codec: str) -> list[_Run]:
    """Find what the encoding lacks. `Łódź` is one run, and so is a title in Cyrillic."""
    runs: list[_Run] = []
    for letter in _LETTER_WITH_ACCENTS.finditer(line):
        # A character that is lost already has its own finding, SYN006.
        if can_hold(codec, letter[0]) or characters.is_lost(letter[0]):
            continue
        composed = unicodedata.normalize("NFC", letter[0])
        run = _Run(letter.start(), letter.end(), can_hold(codec, composed))
        if runs and runs[-1].can_be_composed == run.can_be_composed:
            if _SAME_WORD_OR_NO_WORD.fullmatch(line, runs[-1].end, run.start):
                run = run._replace(start=runs.pop().start)
        runs.append(run)
    return runs


def _composing(path: str, number: int, line: str, run: _Run, lang: str) -> Fix | None:
    if not run.can_be_composed:
        return None
    composed = unicodedata.normalize("NFC", line[run.start : run.end])
    edit = Edit(path, number, run.start + 1, number, run.end + 1, composed)
    # Right after a subfield's sign, the accent would join the subfield's code.
    is_safe = not line.endswith(("$", "ƒ"), 0, run.start)
    return Fix(title=_COMPOSE.format(text=composed).get(lang), safe=is_safe, edits=(edit,))
