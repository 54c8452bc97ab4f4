"""This module reads a file's bytes in blocks, and unpacks them if they are gzipped."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from typing import BinaryIO

from picalint.errors import PicalintError
from picalint.messages import Text

_BLOCK_SIZE = 1 << 16
_GZIP_MARK = b"\x1f\x8b"
_GZIP_ONLY = 31

_CUT_OFF = Text(
    "the gzip data is cut off here; fetch or pack the file again",
    "die gzip-Daten brechen hier ab; die Datei erneut holen oder packen",
)
_DAMAGED = Text(
    "the gzip data is damaged here or earlier ({cause}); fetch or pack the file again",
    "die gzip-Daten sind hier oder davor beschädigt ({cause}); die Datei erneut holen oder packen",
)


class Content:
    """These are the bytes of an open file or pipe. They can be read once, after a look ahead."""

    def __init__(self, file: BinaryIO, start: bytes = b"") -> None:
        """Take the file, and as `start` what has been read from it already."""
        self.start = start
        """These are the unpacked bytes that have been read so far."""
        self.is_whole = False
        """This is true once `start` holds all of the content."""
        self.failure: PicalintError | None = None
        """This is the damage in the gzip data that follows `start`, if any has been met."""
        self._file = file
        self._rest: Iterator[bytes] = iter(lambda: file.read(_BLOCK_SIZE), b"")
        self.read_ahead(len(_GZIP_MARK))
        self.is_gzipped = self.start.startswith(_GZIP_MARK)
        if self.is_gzipped:
            self._rest = _gunzipped(chain(_in_blocks(self.start), self._rest))
            self.start, self.is_whole = b"", False
        self.can_look_ahead = not start and not self.is_gzipped and file.seekable()

    def read_ahead(self, size: int) -> bytes:
        """Return `start`, grown to at least this size if the content has so much."""
        blocks, length = [self.start], len(self.start)
        try:
            while length < size and not self.is_whole:
                block = next(self._rest, None)
                self.is_whole = block is None
                blocks.append(block or b"")
                length += len(blocks[-1])
        except PicalintError as error:
            # It is raised later, so that the records before the damage are still read.
            self.failure, self.is_whole = error, True
        self.start = b"".join(blocks)
        return self.start

    @contextmanager
    def looking_ahead(self, size: int) -> Iterator[Iterator[bytes]]:
        """Give what follows `start` in blocks of this size, and then go back in the file."""
        position = self._file.tell()
        yield iter(lambda: self._file.read(size), b"")
        self._file.seek(position)

    def blocks(self) -> Iterator[bytes]:
        """Yield all of the content. This raises `PicalintError` where gzip data is damaged."""
        yield from _in_blocks(self.start)
        if self.failure:
            raise self.failure
        if not self.is_whole:
            yield from self._rest


def _in_blocks(data: bytes) -> Iterator[bytes]:
    return (data[start : start + _BLOCK_SIZE] for start in range(0, len(data), _BLOCK_SIZE))


def _gunzipped(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Yield all that is sound before raising. Files that were joined with `cat` count as one."""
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
