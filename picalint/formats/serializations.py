"""Telling by its first bytes how a file's records are written down."""

import re
from enum import Enum

from picalint.formats.encoding import detect

HEAD_SIZE = 1 << 16
GZIP_MARK = b"\x1f\x8b"

_PREFIX = r"<(?:[\w.-]+:)?"
_NOT_DATA = rf"{_PREFIX}(?:stylesheet|transform|schema|html)[\s>]"
_PICA_FIELD = (
    rf"{_PREFIX}(?:datafield\s[^<>]{{0,200}}\btag|tag\s[^<>]{{0,200}}\bid)"
    r"\s*=\s*[\"'][012]\d\d[A-Z@]"
)
_PICA_ROOT = (
    rf"{_PREFIX}(?:collection|record)\s[^<>]{{0,500}}(?:picaXML-v1|xmlns/ppxml-1)"
    r"|recordSchema>\s*(?i:pica-?xml|picaplus-xml|ppxml|info:srw/schema/5/picaXML)"
)
_MARC_FIELD = rf"{_PREFIX}(?:leader>|(?:control|data)field\s[^<>]{{0,200}}\btag=[\"']\d{{3}}[\"'])"
# The first record may be the damaged one, so a later leader, or any two fields in a row, will do.
_MARC_LEADER = rb"(?:\A|\x1d)\s*\d{5}[a-z][a-z ]{2}.{12}45[0 ]{2}\d{12}"
_NORMALIZED = r"(?:\A\s*|\x1e)[012]\d\d[A-Z@](?:/\d\d\d?)? \x1f[^\x1e\n]*(?:\x1e|\Z)"


class Serialization(Enum):
    LINES = "lines"
    """A field per line: PICA3, PICA Plain, a download, or else no records at all."""
    NORMALIZED = "normalized"
    """Binary PICA+ too."""
    XML = "xml"
    """PICA XML or PicaPlus-xml, bare or inside a reply."""
    MARC = "marc"
    MARC_XML = "marc-xml"

    @property
    def is_transcribed(self) -> bool:
        """Whether it is PICA+ that the rules see as PICA Plain."""
        return self in (Serialization.NORMALIZED, Serialization.XML)


def needs_transcribing(head: bytes) -> bool:
    """Whether a file that starts so is other than plain text with a field per line."""
    return head.startswith(GZIP_MARK) or serialization_of(head).is_transcribed


def serialization_of(head: bytes) -> Serialization:
    """`head` is the start of the unpacked content."""
    head = head[:HEAD_SIZE]
    if head[:1].isdigit() and b"\x1f" not in head and b"\x1e" not in head:
        return Serialization.LINES
    if re.search(_MARC_LEADER, head):
        return Serialization.MARC
    encoding = detect(head, (), None if b"\0" in head else "latin-1")
    return serialization_of_text(head[len(encoding.mark) :].decode(encoding.codec, "replace"))


def serialization_of_text(text: str) -> Serialization:
    text = text[:HEAD_SIZE].lstrip("\ufeff \t\r\n")
    if not text.startswith("<"):
        is_normalized = "\x1f" in text and _is_normalized(text)
        return Serialization.NORMALIZED if is_normalized else Serialization.LINES
    if re.search(_NOT_DATA, text):
        return Serialization.LINES
    if re.search(_PICA_FIELD, text) and re.search(rf"{_PREFIX}record[\s>]", text):
        return Serialization.XML
    if re.search(_MARC_FIELD, text):
        return Serialization.MARC_XML
    return Serialization.XML if re.search(_PICA_ROOT, text) else Serialization.LINES


def _is_normalized(text: str) -> bool:
    """A PICA3 file into which one such record was pasted stays PICA3."""
    fields = len(re.findall(_NORMALIZED, text))
    return fields > 0 and fields >= len(re.findall(r"(?m)^\d{3}[\dA-Z@]? [^\x1f]", text))
