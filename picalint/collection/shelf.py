"""Records' texts in a temporary file: they are half of a summary's memory, and seldom read."""

import os
import weakref
from contextlib import suppress
from dataclasses import dataclass, replace
from tempfile import TemporaryFile
from typing import BinaryIO

from picalint.collection.store_writer import temporary_space
from picalint.collection.summary import Summary


class Shelf:
    def __init__(self) -> None:
        with temporary_space():
            self._file = TemporaryFile()  # noqa: SIM115 (it lives as long as its texts)
        weakref.finalize(self, _discard, self._file)

    def lighten(self, summaries: list[Summary]) -> list[Summary]:
        """The same records, with their texts on the shelf."""
        lighter = []
        with temporary_space():
            start = self._file.seek(0, os.SEEK_END)
            for summary in summaries:
                length = self._file.write(summary.encoded_text)
                lighter.append(replace(summary, kept_text=_Shelved(self, start, length)))
                start += length
            self._file.flush()
        return lighter

    def read(self, start: int, length: int) -> bytes:
        self._file.seek(start)
        return self._file.read(length)


def _discard(file: BinaryIO) -> None:
    """Close a temporary file. On a full disk its last write fails again, to no harm."""
    with suppress(OSError):
        file.close()


@dataclass(frozen=True, slots=True)
class _Shelved:
    shelf: Shelf
    start: int
    length: int

    def __bytes__(self) -> bytes:
        return self.shelf.read(self.start, self.length)

    def __reduce__(self) -> tuple[type[bytes], tuple[bytes]]:
        return bytes, (bytes(self),)
