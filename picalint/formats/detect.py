"""This module tells from a file's start which format it has, and whether it holds records."""

import re
from enum import Enum, auto

from picalint.formats.annotated import ANNOTATION
from picalint.formats.encoding import detect
from picalint.formats.pica3 import PICA3
from picalint.formats.pica_print import PRINTED_FIELD
from picalint.formats.plain import DOWNLOAD, PLAIN
from picalint.messages import Text
from picalint.profiles.data_files import read_table
from picalint.profiles.tags import FULL_PLUS_TAG, PLUS_TAG
from picalint.records.field import HEADER_STARTS, Format

HEAD_SIZE = 1 << 16
"""So much of a file is looked at, in bytes or characters."""
SAMPLE_LENGTH = 4096
"""So much is enough to tell the formats with a field in each line apart."""


class FileFormat(Enum):
    """These are the formats of files. `_FOREIGN_NAMES` lists those that picalint doesn't check."""

    PICA3 = auto()
    PLAIN = auto()
    DOWNLOAD = auto()
    PRINT = auto()
    ANNOTATED = auto()
    NORMALIZED = auto()
    """Binary PICA+ counts as this too."""
    IMPORT = auto()
    JSON = auto()
    XML = auto()
    """This is PICA XML or PicaPlus-xml, bare or inside a server's reply."""
    MARC = auto()
    MARC_XML = auto()
    MARC_LINES = auto()
    OTHER_PLUS = auto()
    OTHER_XML = auto()
    OTHER_JSON = auto()
    OFFICE = auto()
    PDF = auto()
    BINARY = auto()

    @property
    def foreign_name(self) -> Text | None:
        """This names a format that picalint doesn't check. It is None for the others."""
        return _FOREIGN_NAMES.get(self)

    @property
    def is_transcribed(self) -> bool:
        """This is true for PICA+ that the rules see as PICA Plain, and that takes no fixes."""
        return self not in _AS_TYPED and self not in _FOREIGN_NAMES

    @property
    def is_for_programs(self) -> bool:
        """This is true for PICA+ that only programs write, in UTF-8 unless it says otherwise."""
        return self.is_transcribed and self not in (FileFormat.PRINT, FileFormat.ANNOTATED)

    @property
    def line_format(self) -> Format:
        """The rules see the lines of the records in this format."""
        return PLAIN if self.is_transcribed else _AS_TYPED.get(self, PICA3)


_AS_TYPED = {FileFormat.PICA3: PICA3, FileFormat.PLAIN: PLAIN, FileFormat.DOWNLOAD: DOWNLOAD}
_FOREIGN_NAMES = {
    FileFormat.MARC: Text("MARC", "MARC"),
    FileFormat.MARC_XML: Text("MARCXML", "MARCXML"),
    FileFormat.MARC_LINES: Text("MARC", "MARC"),
    FileFormat.OTHER_PLUS: Text(
        "PICA+ in a format that picalint doesn't read",
        "PICA+ in einem Format, das picalint nicht liest",
    ),
    FileFormat.OTHER_XML: Text("XML or HTML", "XML oder HTML"),
    FileFormat.OTHER_JSON: Text("JSON", "JSON"),
    FileFormat.OFFICE: Text(
        "an office document or ZIP archive", "ein Office-Dokument oder ZIP-Archiv"
    ),
    FileFormat.PDF: Text("a PDF document", "ein PDF-Dokument"),
    FileFormat.BINARY: Text("binary data", "Binärdaten"),
}

# Most runs need only the three compiled patterns, so the others are compiled when they are used.
_PLUS_LINE = re.compile(rf"(?m)^[ \t]*{FULL_PLUS_TAG}[ \t\xa0]*([$ƒ])")
_PICA3_LINE = re.compile(r"(?m)^[ \t]*[0-9]{3,4}[ \t]")
_TITLE_LINE = re.compile(r"(?m)^[ \t]*\d{4}[ \t]")

_ELEMENT = r"<(?:[\w.-]+:)?"
_XML_WITHOUT_DATA = rf"{_ELEMENT}(?:stylesheet|transform|schema|html)[\s>]"
_XML_FIELD = (
    rf"{_ELEMENT}(?:datafield\s[^<>]{{0,200}}\btag|tag\s[^<>]{{0,200}}\bid)\s*=\s*[\"']{PLUS_TAG}"
)
_XML_ROOT = (
    rf"{_ELEMENT}(?:collection|record)\s[^<>]{{0,500}}(?:picaXML-v1|xmlns/ppxml-1)"
    r"|recordSchema>\s*(?i:pica-?xml|picaplus-xml|ppxml|info:srw/schema/5/picaXML)"
)
_MARC_XML_FIELD = (
    rf"{_ELEMENT}(?:leader>|(?:control|data)field\s[^<>]{{0,200}}\btag=[\"']\d{{3}}[\"'])"
)
# The first record may be the damaged one, so these also accept a later record or field.
_MARC_LEADER = r"(?:\A|\x1d)\s*\d{5}[a-z][a-z ]{2}.{12}45[0 ]{2}\d{12}"
_NORMALIZED_FIELD = rf"(?:\A\s*|\x1e){FULL_PLUS_TAG} \x1f[^\x1e\n]*(?:\x1e|\Z)"
_IMPORT_FIELD = rf"(?m)^\x1d?\x1e{FULL_PLUS_TAG} \x1f[^\x1e\n]*(?:\x1e\r?)?$"
_JSON_START = r'\[\s*\[|(?:\[\s*)?\{\s*"(?:_id|record)"'
_JSON_FIELD = rf'\[\s*"{PLUS_TAG}"\s*,\s*(?:null|"[0-9]*"|[0-9]+)\s*,\s*"'

_MARKUP = r"\s*<[?!A-Za-z]"
_FOREIGN_BY_START = (
    (r"PK\x03\x04|..\x11.{1,3}\x1a|\{\\rtf", FileFormat.OFFICE),
    (r"%PDF-", FileFormat.PDF),
    (_MARKUP, FileFormat.OTHER_XML),
    (r'\s*(\{\s*["}]|\[\s*["{\[\]])', FileFormat.OTHER_JSON),
    (r"\s*(=?LDR\s|LEADER |\d{5}[a-z][a-z ]{2}.{12}45[0 ]{2})", FileFormat.MARC_LINES),
)
_FOREIGN_BY_LINES = (
    (rf"(?m)(?:^|\x1e){FULL_PLUS_TAG} ?[$ƒŸ\x1f]", FileFormat.OTHER_PLUS),
    (r"(?m)^=?\d{3} {1,2}[ \d#_\\]{2} ?[$|‡][a-z\d]", FileFormat.MARC_LINES),
)

_FIELD_OR_HEADER = r"[0-9E][0-9]{2}[0-9A-Z@]?(?:/[0-9]+)?(?: |$)|\[\d{4}"
# U+FFFD stands for a byte of a code page here: a no-break space, or the `ƒ` of a download.
_AFTER_PLUS_TAG = rf"(?m)^({FULL_PLUS_TAG})[ \t\xa0]*(?:[$ƒ\ufffd\x1f]|Æ’)"
_AFTER_PICA3_TAG = r"(?m)^([0-9]{3,4})[ \t\xa0\ufffd]+"
_HUNK_OF_A_DIFF = r"(?m)^@@ -[0-9]"
_ENOUGH_POINTS = 2


def detect_format(text: str) -> FileFormat:
    """Return the format of a file that starts with this text. When in doubt, it is PICA3."""
    text = text[:HEAD_SIZE].removeprefix("\ufeff")
    if "\x1e" in text or "\x1f" in text:
        if found := _format_with_separators(text):
            return found
    if not text[:1].isdigit():
        if found := _format_with_markup(text.lstrip("\ufeff \t\r\n")):
            return found
        text = re.sub(r"\A(?>(?:\s*+#.*)+)", "", text)
    return _format_with_lines(text[:SAMPLE_LENGTH].replace("\r\n", "\n").replace("\r", "\n"))


def format_of(text: str) -> Format:
    """Return the format that most lines at the start of a text have: PICA3, Plain or download."""
    signs = _PLUS_LINE.findall(text, 0, SAMPLE_LENGTH)
    if not signs or len(signs) <= len(_PICA3_LINE.findall(text, 0, SAMPLE_LENGTH)):
        return PICA3
    return DOWNLOAD if signs.count("ƒ") > signs.count("$") else PLAIN


def roughly_decoded(head: bytes) -> str:
    """Decode the start of a file well enough to tell its format, without guessing a code page."""
    head = head[:HEAD_SIZE]
    if 0 not in head:
        return head.decode("utf-8-sig", "replace")
    encoding = detect(head[: len(head) // 2 * 2])
    return head[len(encoding.mark) :].decode(encoding.codec, "replace")


def _format_with_separators(text: str) -> FileFormat | None:
    if re.search(_MARC_LEADER, text):
        return FileFormat.MARC
    if text.lstrip().startswith("<"):
        return None
    # A PICA3 file into which one such record was pasted stays PICA3.
    typed = len(re.findall(r"(?m)^\d{3}[\dA-Z@]? [^\x1f]", text))
    imported = len(re.findall(_IMPORT_FIELD, text))
    normalized = len(re.findall(_NORMALIZED_FIELD, text))
    if imported and imported >= max(typed, normalized):
        return FileFormat.IMPORT
    return FileFormat.NORMALIZED if normalized and normalized >= typed else None


def _format_with_markup(text: str) -> FileFormat | None:
    if text.startswith(("[", "{")):
        is_pica = re.match(_JSON_START, text) and re.search(_JSON_FIELD, text)
        return FileFormat.JSON if is_pica else None
    if not text.startswith("<") or re.search(_XML_WITHOUT_DATA, text):
        return None
    if re.search(_XML_FIELD, text) and re.search(rf"{_ELEMENT}record[\s>]", text):
        return FileFormat.XML
    if re.search(_MARC_XML_FIELD, text):
        return FileFormat.MARC_XML
    return FileFormat.XML if re.search(_XML_ROOT, text) else None


def _format_with_lines(sample: str) -> FileFormat:
    if _TITLE_LINE.match(sample) and "\x00" not in sample and "@ " not in sample:
        return FileFormat.PICA3
    if _is_annotated(sample):
        return FileFormat.ANNOTATED
    line_format = format_of(sample)
    if not line_format.is_plus or re.match(_MARKUP, sample):
        return _foreign_format(sample) or FileFormat.PICA3
    if line_format is DOWNLOAD:
        return FileFormat.DOWNLOAD
    return FileFormat.PRINT if _is_printed(sample) else FileFormat.PLAIN


def _is_annotated(sample: str) -> bool:
    if not re.search(r"\n[ +\-?!] [012]", f"\n{sample}"):
        return False
    lines = _content_lines(sample)
    return 2 * sum(ANNOTATION.match(line) is not None for line in lines) > len(lines)


def _is_printed(sample: str) -> bool:
    """Tell whether nearly all fields are printed. In a few, the blanks are a cataloguer's typos."""
    if not re.search(r" \$. ", sample):
        return False
    fields = [line for line in sample.split("\n") if _PLUS_LINE.match(line)]
    if len(sample) >= SAMPLE_LENGTH // 2:
        fields = fields[:-1] or fields  # The last may be cut.
    return sum(PRINTED_FIELD.match(line) is not None for line in fields) >= 0.9 * len(fields)


def _foreign_format(sample: str) -> FileFormat | None:
    for pattern, found in _FOREIGN_BY_START:
        if re.match(pattern, sample):
            return found
    fields = len(_TITLE_LINE.findall(sample))
    if re.search(r"(?m)^005 T[a-z]", sample):
        fields += sample.count("\n")
    for pattern, found in _FOREIGN_BY_LINES:
        if len(re.findall(pattern, sample)) > fields:
            return found
    controls = len(re.findall(r"[\x00-\x08\x0e-\x1f]", sample))
    if fields < 2 and ("\x00" in sample or controls > max(4, len(sample) // 20)):
        return FileFormat.BINARY
    return None


def _content_lines(text: str) -> list[str]:
    lines = text.replace("\r", "\n").split("\n")
    return [line for line in lines if line.strip() and not line.lstrip().startswith("#")]


def holds_records(text: str) -> bool:
    """Tell whether a file that starts with this text holds PICA records, and not other text.

    This asks for more than `detect_format`, which is given files that are known to be meant.
    Most lines must be fields, so that prose which quotes a record stays prose.
    """
    text = text[:HEAD_SIZE].lstrip("\ufeff")
    found = detect_format(text)
    if found in (FileFormat.XML, FileFormat.OTHER_XML):
        return not re.search(_XML_WITHOUT_DATA, text) and re.search(_XML_FIELD, text) is not None
    if found.is_for_programs or found is FileFormat.ANNOTATED:
        return True
    if re.search(_HUNK_OF_A_DIFF, text):
        return False
    lines = [line.strip() for line in _content_lines(text[: HEAD_SIZE // 2])]
    tidy = re.sub(_AFTER_PLUS_TAG, r"\1 $", "\n".join(lines))
    lines = re.sub(_AFTER_PICA3_TAG, r"\1 ", tidy).split("\n")
    is_field = re.compile(_FIELD_OR_HEADER).match
    fields = [line for line in lines if is_field(line) or line.startswith(HEADER_STARTS)]
    return 2 * len(fields) > len(lines) and _has_signs_of_records("\n".join(fields))


def _has_signs_of_records(fields: str) -> bool:
    """Tell records from a timetable or a list of postcodes, whose lines also start with digits."""
    total = 0
    for points, pattern in read_table("record-signs.tsv"):
        if re.search(f"(?m)^{pattern.replace('<tag>', FULL_PLUS_TAG)}", fields):
            total += int(points)
        if total >= _ENOUGH_POINTS:
            return True
    return False
