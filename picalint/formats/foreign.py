"""Recognising files that are neither PICA3 nor PICA+."""

import re

from picalint.formats.lines import format_of
from picalint.messages import Text

SAMPLE_LENGTH = 4096

NOT_PICA3 = Text(
    "This file is {kind}, not PICA3: save the records as PICA3 or PICA+, or exclude the file",
    "Diese Datei ist {kind}, nicht PICA3: Datensätze als PICA3 oder PICA+ speichern oder die Datei"
    " ausschließen",
)

_PICA_PLUS = Text(
    "PICA+ in a form that picalint doesn't read here",
    "PICA+ in einer Form, die picalint hier nicht liest",
)
_MARC = Text("MARC", "MARC")
_OFFICE = Text("an office document or ZIP archive", "ein Office-Dokument oder ZIP-Archiv")
_BINARY = Text("binary data", "Binärdaten")

_MARKUP = r"\s*<[?!A-Za-z]"
_BY_START = (
    (r"PK\x03\x04|..\x11.{1,3}\x1a|\{\\rtf", _OFFICE),
    (r"%PDF-", Text("a PDF document", "ein PDF-Dokument")),
    (_MARKUP, Text("XML or HTML", "XML oder HTML")),
    (r'\s*(\{\s*["}]|\[\s*["{\[\]])', Text("JSON", "JSON")),
    (r"\s*(=?LDR\s|LEADER |\d{5}[a-z][a-z ]{2}.{12}45[0 ]{2})", _MARC),
)
_BY_LINES = (
    (r"(?m)(^|\x1e)[0-2]\d\d[A-Z@](/\d\d+)? ?[$ƒŸ\x1f]", _PICA_PLUS),
    (r"(?m)^=?\d{3} {1,2}[ \d#_\\]{2} ?[$|‡][a-z\d]", _MARC),
)
_TITLE_FIELD = re.compile(r"(?m)^[ \t]*\d{4}[ \t]")
_AUTHORITY_TYPE = r"(?m)^005 T[a-z]"
_CONTROL = r"[\x00-\x08\x0e-\x1f]"


def foreign_format(text: str) -> Text | None:
    """What a file is instead of text with a PICA field per line, judged by its start."""
    sample = text[:SAMPLE_LENGTH]
    if _TITLE_FIELD.match(sample) and "\x00" not in sample and "@ " not in sample:
        return None
    if format_of(sample).is_plus and not re.match(_MARKUP, sample):
        return None
    for pattern, kind in _BY_START:
        if re.match(pattern, sample):
            return kind
    fields = len(_TITLE_FIELD.findall(sample))
    if re.search(_AUTHORITY_TYPE, sample):
        fields += sample.count("\n")
    for pattern, kind in _BY_LINES:
        if len(re.findall(pattern, sample)) > fields:
            return kind
    controls = len(re.findall(_CONTROL, sample))
    if fields < 2 and ("\x00" in sample or controls > max(4, len(sample) // 20)):
        return _BINARY
    return None
