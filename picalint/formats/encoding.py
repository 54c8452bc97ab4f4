"""This module detects a file's encoding, and converts to and from it without losing a byte."""

import codecs
import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ASCII = bytes(range(128))
_SAMPLE_SIZE = 4096
_CONVINCING_LEAD = 5000
_CLEAR_MAJORITY = 2
_BLOCKS_OF_EVIDENCE = 8
BLOCK_SIZE = 1 << 19
# Text in a code page can be valid UTF-8: `Gruß“`, `CAFÉ’S`, `café »`, and `l’école` from a Mac.
# As UTF-8, each has a lone letter of a far-off script glued to a Latin word.
_UTF_8_BY_CHANCE = (
    rb"[\xc9\xd4-\xdf\xe4-\xe9](?<=[^$][A-Za-z].)"
    rb"(?:(?<=[A-Z]\xc9)[\x85\x91-\x97\xa0\xab\xae\xbb]"
    rb"|(?<=[\xd4-\xdf])[\x80-\xbf]"
    rb"|(?<=[\xe4-\xe9])[\x85\x91-\x94\xa0\xab\xbb]{2})(?![\x80-\xff])"
)


class Encoding(NamedTuple):
    codec: str
    mark: bytes = b""
    rivals: tuple[str, ...] = ()
    """These other codecs fit the content about as well."""

    @property
    def is_unsure(self) -> bool:
        """This is true if the content leaves open what its bytes beyond ASCII mean."""
        return bool(self.rivals)

    @property
    def errors(self) -> str:
        """This error handler turns bad bytes into lone surrogates, and those back again."""
        return "surrogatepass" if self.codec.startswith(("utf-16", "utf-32")) else "surrogateescape"

    def decode(self, data: bytes) -> str:
        return data[len(self.mark) :].decode(self.codec, self.errors)

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.codec, self.errors)


UTF_8 = Encoding("utf-8")


def detect(head: bytes, rest: Iterable[bytes] = (), declared: str | None = None) -> Encoding:
    """Return a file's encoding. A byte order mark decides, else `declared`, else the content."""
    if rest == () and not declared and head[:1].isdigit() and 0 not in head:
        with suppress(UnicodeError):
            text = head.decode()
            if text.isascii() or b"\xc3" in head or b"\xcc\x88" in head:  # Umlauts and accents.
                return UTF_8
    for mark, codec in _MARKS:
        if head.startswith(mark):
            return Encoding(codec, mark)
    if declared:
        return Encoding(_without_mark(declared, head))
    if wide := _unmarked_utf_16(head):
        return Encoding(wide)
    return _by_content(
        data[start : start + BLOCK_SIZE]
        for data in chain([head], rest)
        for start in range(0, len(data), BLOCK_SIZE)
    )


def _without_mark(declared: str, head: bytes) -> str:
    """Return the variant of a codec that adds no byte order mark of its own when it writes."""
    codec = codecs.lookup(declared).name
    if codec == "utf-16":
        return _unmarked_utf_16(head) or "utf-16-le"
    return {"utf-8-sig": "utf-8", "utf-32": "utf-32-le"}.get(codec, codec)


def _unmarked_utf_16(head: bytes) -> str | None:
    sample = head[:_SAMPLE_SIZE]
    if 0 not in sample or len(head) % 2:
        return None
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) < len(sample) / 8 or min(even, odd) > max(even, odd) / 8:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _by_content(blocks: Iterable[bytes]) -> Encoding:
    """Decide by majority, so that one damaged byte doesn't turn every umlaut into mojibake."""
    decoder = codecs.getincrementaldecoder("utf-8")("ignore")
    valid = invalid = accidental = 0
    evidence: list[bytes] = []
    for block in blocks:
        if block.isascii():
            continue
        kept = decoder.decode(block).encode()
        by_chance = len(re.findall(_UTF_8_BY_CHANCE, block))
        accidental += by_chance
        invalid += len(block) - len(kept)
        valid += len(kept.translate(None, _ASCII).decode()) - by_chance
        if valid > invalid + _CONVINCING_LEAD:
            return UTF_8
        if len(evidence) < _BLOCKS_OF_EVIDENCE:
            evidence.append(block)
    if valid >= _CLEAR_MAJORITY * invalid and (valid or not accidental):
        return UTF_8
    from picalint.formats.code_pages import likely_code_pages

    best, *rivals = likely_code_pages(evidence)
    if valid and valid >= invalid:
        return Encoding("utf-8", rivals=(best,))
    if not invalid or invalid < _CLEAR_MAJORITY * valid:
        rivals.append("utf-8")
    return Encoding(best, rivals=tuple(rivals))
