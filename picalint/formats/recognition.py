"""Telling a record file from other files with the same ending, by its first bytes."""

import re

from picalint.formats.encoding import detect
from picalint.profiles.tables import read_table

HEAD_SIZE = 1 << 15
GZIP_MAGIC = b"\x1f\x8b"

_ENOUGH_POINTS = 2
_FIELD_OR_HEADER = r"[0-9E][0-9]{2}[0-9A-Z@]?(?:/[0-9]+)?(?:[ \t]|$)|SET:|Eingabe:|Warnung:|\[\d{4}"
# The florin sign of a download in UTF-8, Windows-1252, cp850 and Mac Roman, read as Latin-1.
_FIRST_MARKER = r"(?m)^([012][0-9]{2}[A-Z@](?:/[0-9]+)?) ?(?:\xc6\x92|[ƒ\x83\x9f\xc4\x1f])"
_XML_FIELD = r"""<(?:\w+:)?(?:datafield|tag)\s[^>]*\b(?:tag|id)=["'][012][0-9]{2}[A-Z@]["']"""


def holds_records(head: bytes) -> bool:
    """Whether a file that starts so is PICA3 or PICA+ in any form. MARC is not."""
    if head.startswith(GZIP_MAGIC):
        head = _unzipped(head)
    head = head[:HEAD_SIZE]
    if 0 in head:
        encoding = detect(head[: len(head) // 2 * 2])
        return is_record_text(head.decode(encoding.codec, "replace"))
    # Only ASCII matters, so the code page need not be guessed.
    return is_record_text(head.removeprefix(b"\xef\xbb\xbf").decode("latin-1"))


def is_record_text(text: str) -> bool:
    """Most lines must be fields, so that prose which quotes a record stays prose."""
    text = text[:HEAD_SIZE].lstrip("\ufeff \t\r\n")
    if text.startswith("<") and not text.startswith("<<<<<<<"):
        return re.search(_XML_FIELD, text) is not None
    text = re.sub(_FIRST_MARKER, r"\1 $", re.sub(r"[\r\x1d\x1e]", "\n", text))
    lines = [it for line in text.split("\n") if (it := line.strip()) and it[0] != "#"]
    fields = list(filter(re.compile(_FIELD_OR_HEADER).match, lines))
    return 2 * len(fields) > len(lines) and _has_signs_of_records("\n".join(fields))


def _has_signs_of_records(fields: str) -> bool:
    """A timetable or a list of postcodes also starts its lines with four digits."""
    total = 0
    for points, pattern in read_table("record-signs.tsv"):
        if re.search(f"(?m)^{pattern}", fields):
            total += int(points)
        if total >= _ENOUGH_POINTS:
            return True
    return False


def _unzipped(head: bytes) -> bytes:
    import zlib

    try:
        return zlib.decompressobj(zlib.MAX_WBITS + 16).decompress(head, HEAD_SIZE)
    except zlib.error:
        return b""
