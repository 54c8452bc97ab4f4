"""This module opens a file or a pipe for the reader, so that every failure names the file."""

import io
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

from picalint.errors import PicalintError, about, unreadable
from picalint.formats.chunks import CHUNK_SIZE, Chunk, chunks_of
from picalint.formats.detect import HEAD_SIZE
from picalint.formats.encoding import UTF_8
from picalint.formats.reader import Reader
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.project.files import FileContent, decode_content

ProfileFor = Callable[[str], Profile]
"""This is given the start of a file's text, and returns the profile to read the file with."""

# A pipe that ends within this size is read like a small file.
_SMALL_PIPE = 1 << 22
# PICA3, and whatever is to be fixed, is held in memory, so an endless pipe must be refused.
_LARGEST_PIPE = 1 << 28
_PIPE_TOO_LARGE = Text(
    "a pipe may hold at most 256 MB; save the records as a file",
    "eine Pipe darf höchstens 256 MB enthalten; die Datensätze als Datei speichern",
)


@contextmanager
def open_reader(path: str, encoding: str | None, pipe: BinaryIO | None = None) -> Iterator[Reader]:
    """Give the reader of the file, or of the `pipe` that stands in for it."""
    with failures_named(path):
        if pipe:
            yield Reader(pipe, encoding)
            return
        with open(path, "rb") as file:
            yield Reader(file, encoding)


def read_chunks(
    path: str, encoding: str | None, profile_for: Callable[[str], Profile | None]
) -> Iterator[Chunk]:
    """Yield the chunks of a file, which may be a named pipe. Without a profile there are none."""
    with failures_named(path), open(path, "rb") as file:
        is_pipe = not stat.S_ISREG(os.fstat(file.fileno()).st_mode)
        start = _start_of_pipe(file, whole=False)[0] if is_pipe else b""
        reader = Reader(file, encoding, start)
        if profile := profile_for(reader.head):
            yield from chunks_of(reader, profile)


def read_piped(
    name: str, pipe: BinaryIO, encoding: str | None, profile_for: ProfileFor, *, whole: bool
) -> FileContent:
    """Read standard input for a check. With `whole`, all of its bytes are kept, to be passed on."""
    data, is_all = _start_of_pipe(pipe, whole)
    if is_all and _peek(data).takes_fixes:
        return decode_content(name, data, encoding)

    def chunks() -> Iterator[Chunk]:
        with failures_named(name):
            reader = Reader(io.BytesIO() if is_all else pipe, encoding, data)
            yield from chunks_of(reader, profile_for(reader.head))

    return FileContent(data, UTF_8, "", chunks())


@contextmanager
def failures_named(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise unreadable(path, error) from None
    except PicalintError as error:
        raise about(path, error.text) from None


def _start_of_pipe(pipe: BinaryIO, whole: bool) -> tuple[bytes, bool]:
    """Return what was read, and whether that is all. Of much PICA+, only the start is read."""
    data = bytearray()
    while block := pipe.read(CHUNK_SIZE):
        data += block
        if not whole and len(data) > _SMALL_PIPE:
            start = _peek(bytes(data[:HEAD_SIZE]))
            if not start.takes_fixes or start.format.line_format.is_plus:
                return bytes(data), False
            whole = True
        if len(data) > _LARGEST_PIPE:
            raise PicalintError(_PIPE_TOO_LARGE)
    return bytes(data), True


def _peek(data: bytes) -> Reader:
    return Reader(io.BytesIO(data[:HEAD_SIZE]))
