"""A file's bytes in blocks of bounded size, unpacked if they are gzipped."""

from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

from picalint.errors import PicalintError
from picalint.messages import Text

_BLOCK_SIZE = 1 << 16
_GZIP_ONLY = 31

_CUT_OFF = Text(
    "the gzip data is cut off here; fetch or pack the file again",
    "die gzip-Daten brechen hier ab; die Datei erneut holen oder packen",
)
_DAMAGED = Text(
    "the gzip data is damaged here or earlier ({cause}); fetch or pack the file again",
    "die gzip-Daten sind hier oder davor beschädigt ({cause}); die Datei erneut holen oder packen",
)


def blocks_of(file: BinaryIO) -> Iterator[bytes]:
    return iter(lambda: file.read(_BLOCK_SIZE), b"")


def gunzipped(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Gives all that is sound before it raises. Files that were joined with `cat` count as one."""
    import zlib

    member = zlib.decompressobj(_GZIP_ONLY)
    for data in blocks:
        while True:
            if member.eof:
                data = data.lstrip(b"\0")  # Tapes and some archivers pad a file.
                if not data:
                    break
                member = zlib.decompressobj(_GZIP_ONLY)
            before = member.copy()
            try:
                unpacked = member.decompress(data, _BLOCK_SIZE)
            except zlib.error as error:
                # zlib keeps back what it had unpacked, so go up to the damage byte by byte.
                with suppress(zlib.error):
                    yield from (before.decompress(bytes([byte])) for byte in data)
                raise PicalintError(_DAMAGED.format(cause=str(error).split(": ")[-1])) from None
            if unpacked:
                yield unpacked
            data = member.unused_data if member.eof else member.unconsumed_tail
            if not data and not unpacked:
                break
    if not member.eof:
        raise PicalintError(_CUT_OFF)
