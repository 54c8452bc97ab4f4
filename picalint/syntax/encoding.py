"""Which encoding a file is in, and converting it without losing a byte."""

import codecs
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
BLOCK_SIZE = 1 << 19


class Encoding(NamedTuple):
    codec: str
    mark: bytes = b""

    @property
    def errors(self) -> str:
        """Undecodable input becomes lone surrogates, which encode back to the same bytes."""
        return "surrogatepass" if self.codec.startswith(("utf-16", "utf-32")) else "surrogateescape"

    def decode(self, data: bytes) -> str:
        return data[len(self.mark) :].decode(self.codec, self.errors)

    def encode(self, text: str) -> bytes:
        return self.mark + text.encode(self.codec, self.errors)


UTF_8 = Encoding("utf-8")


def detect(head: bytes, rest: Iterable[bytes] = (), declared: str | None = None) -> Encoding:
    """A byte order mark decides, else the declared encoding, else the content."""
    if rest == () and not declared and head[:1].isdigit() and 0 not in head:
        with suppress(UnicodeError):
            head.decode()
            return UTF_8
    for mark, codec in _MARKS:
        if head.startswith(mark):
            return Encoding(codec, mark)
    if declared:
        return Encoding(_without_mark(declared, head))
    if wide := _unmarked_utf_16(head):
        return Encoding(wide)
    return UTF_8 if _mostly_utf_8(chain([head], rest)) else Encoding("cp1252")


def _without_mark(declared: str, head: bytes) -> str:
    """The variant of a codec that adds no byte order mark of its own when it writes."""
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


def _mostly_utf_8(blocks: Iterable[bytes]) -> bool:
    """By majority, so that one damaged byte doesn't turn every umlaut into mojibake."""
    decoder = codecs.getincrementaldecoder("utf-8")("ignore")
    valid = invalid = 0
    for data in blocks:
        for start in range(0, len(data), BLOCK_SIZE):
            block = data[start : start + BLOCK_SIZE]
            kept = decoder.decode(block).encode()
            invalid += len(block) - len(kept)
            valid += len(kept.translate(None, _ASCII).decode())
            if valid > invalid + _CONVINCING_LEAD:
                return True
    return valid >= invalid
