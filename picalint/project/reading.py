"""Reading a file or a pipe chunk by chunk, so that its size doesn't matter."""

import codecs
import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import BinaryIO

from picalint.errors import PicalintError, about, unreadable
from picalint.formats.chunks import CHUNK_SIZE, HEAD_LENGTH, Chunk, streamed_chunks, whole_chunk
from picalint.formats.encoding import UTF_8, detect
from picalint.formats.foreign import foreign_format
from picalint.formats.lines import format_of
from picalint.formats.serializations import HEAD_SIZE, needs_transcribing
from picalint.formats.splitting import line_end_of, split_chunks, with_line_feeds
from picalint.messages import Text
from picalint.project.files import FileContent, decode_content, undecodable

# A pipe that ends within this size is read like a small file.
_SMALL_PIPE = 1 << 22
# PICA3, and whatever is to be fixed, is held in memory, so an endless pipe must be refused.
_LARGEST_PIPE = 1 << 28
_PIPE_TOO_LARGE = Text(
    "a pipe may hold at most 256 MB; save the records as a file",
    "eine Pipe darf höchstens 256 MB enthalten; die Datensätze als Datei speichern",
)


def read_chunks(path: str, declared: str | None) -> Iterator[Chunk]:
    with _failures_named(path), open(path, "rb") as file:
        status = os.fstat(file.fileno())
        if not stat.S_ISREG(status.st_mode):
            data, rest = _start_of_pipe(file, whole=False)
            yield from _streamed(rest, data, declared) if rest else _small(data, declared)
        elif status.st_size <= CHUNK_SIZE:
            yield from _small(file.read(), declared)
        elif needs_transcribing(head := file.read(HEAD_SIZE)):
            yield from _streamed(file, head, declared)
        else:
            yield from _large(file, declared)


def read_piped(name: str, pipe: BinaryIO, declared: str | None, *, whole: bool) -> FileContent:
    """With `whole`, all of its bytes are kept, to be passed on."""
    data, rest = _start_of_pipe(pipe, whole)
    if not rest and not needs_transcribing(data):
        return decode_content(name, data, declared)

    def chunks() -> Iterator[Chunk]:
        with _failures_named(name):
            yield from _streamed(rest or io.BytesIO(), data, declared)

    return FileContent(data, UTF_8, "", chunks())


@contextmanager
def _failures_named(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise unreadable(path, error) from None
    except UnicodeError as error:
        raise undecodable(path, error) from None
    except PicalintError as error:
        raise about(path, error.text) from None


def _start_of_pipe(pipe: BinaryIO, whole: bool) -> tuple[bytes, BinaryIO | None]:
    """What was read, and the pipe if that was only the start of much PICA+."""
    data = bytearray()
    while block := pipe.read(CHUNK_SIZE):
        data += block
        if not whole and len(data) > _SMALL_PIPE:
            head = bytes(data[:HEAD_SIZE])
            if needs_transcribing(head) or format_of(head.decode(errors="replace")).is_plus:
                return bytes(data), pipe
            whole = True
        if len(data) > _LARGEST_PIPE:
            raise PicalintError(_PIPE_TOO_LARGE)
    return bytes(data), None


def _small(data: bytes, declared: str | None) -> Iterator[Chunk]:
    if needs_transcribing(data):
        yield from _streamed(io.BytesIO(), data, declared)
    else:
        encoding = detect(data, (), declared)
        yield whole_chunk(encoding.decode(data), encoding)


def _streamed(rest: BinaryIO, start: bytes, declared: str | None) -> Iterator[Chunk]:
    from picalint.formats.streaming import Input

    return streamed_chunks(Input(rest, declared, start))


def _large(file: BinaryIO, declared: str | None) -> Iterator[Chunk]:
    file.seek(0)
    blocks = iter(lambda: file.read(CHUNK_SIZE), b"")
    encoding = detect(next(blocks, b""), blocks, declared)
    file.seek(len(encoding.mark))
    bytes_decoder = codecs.getincrementaldecoder(encoding.codec)(encoding.errors)
    decoder = io.IncrementalNewlineDecoder(bytes_decoder, translate=True)
    first = file.read(CHUNK_SIZE)
    text = first.decode(encoding.codec, "replace")
    if foreign_format(text):
        yield whole_chunk(text, UTF_8)
        return
    line_end, head = line_end_of(text), with_line_feeds(text)[:HEAD_LENGTH]
    blocks = chain([first], iter(lambda: file.read(CHUNK_SIZE), b""), [b""])
    pieces = (decoder.decode(block, final=not block) for block in blocks)
    for line, text in split_chunks(pieces):
        yield Chunk(line, text, line_end, encoding, head)
