"""Reading record files, and writing them so that none is ever half written."""

import codecs
import io
import os
import stat
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import chain, islice
from typing import BinaryIO, NamedTuple

from picalint.errors import PicalintError, about, unreadable, unwritable
from picalint.forms.encoding import BLOCK_SIZE, UTF_8, Encoding, detect
from picalint.forms.foreign import foreign_format
from picalint.forms.splitting import line_end_of, split_chunks, with_line_feeds
from picalint.messages import Text, verbatim

CHUNK_SIZE = BLOCK_SIZE
# A pipe is held in memory, so an endless one must be refused.
_LARGEST_PIPE = 1 << 28
_MOST_NOTES = 10
_PAUSES_IN_SECONDS = (0.01, 0.05, 0.2) if sys.platform == "win32" else ()


class Chunk(NamedTuple):
    """Whole records of a file, with line feeds."""

    line: int
    text: str
    line_end: str
    """The line end that the file has."""
    encoding: Encoding = UTF_8


class Content(NamedTuple):
    """A file as it was read, to be written back the same way."""

    data: bytes
    encoding: Encoding
    text: str


def checked_encoding(name: str | None) -> str | None:
    try:
        if name is not None and "a".encode(name).decode(name, "surrogateescape") != "a":
            raise LookupError
    except (LookupError, ValueError):
        message = Text(
            "unknown encoding `{name}`; try utf-8, utf-16, cp1252, cp850 or mac-roman",
            "unbekannte Kodierung `{name}`; möglich sind etwa utf-8, utf-16, cp1252, cp850 und"
            " mac-roman",
        )
        raise PicalintError(message.format(name=name)) from None
    return name


def unsure_notes(encodings: Mapping[str, Encoding]) -> Iterator[Text]:
    """What to tell the user about files whose encoding is only guessed."""
    for path, encoding in islice(encodings.items(), _MOST_NOTES):
        rivals = " / ".join(encoding.rivals)
        yield _UNSURE.format(path=verbatim(path), codec=encoding.codec, rivals=rivals)
    if len(encodings) > _MOST_NOTES:
        yield _MORE_UNSURE.format(count=len(encodings))


def read_chunks(path: str, declared: str | None) -> Iterator[Chunk]:
    """Streams a file, so that its size doesn't matter."""
    try:
        with open(path, "rb", buffering=0) as file:
            status = os.fstat(file.fileno())
            is_regular = stat.S_ISREG(status.st_mode)
            if is_regular and status.st_size > CHUNK_SIZE:
                yield from _chunks(file, declared)
                return
            data = file.read() if is_regular else read_pipe(file)
        encoding = detect(data, (), declared)
        text = encoding.decode(data)
        yield Chunk(1, with_line_feeds(text), line_end_of(text), encoding)
    except OSError as error:
        raise unreadable(path, error) from None
    except UnicodeError as error:
        raise _undecodable(path, error) from None
    except PicalintError as error:
        raise about(path, error.text) from None


def read_pipe(pipe: BinaryIO) -> bytes:
    data = bytearray()
    while block := pipe.read(CHUNK_SIZE):
        data += block
        if len(data) > _LARGEST_PIPE:
            message = Text(
                "a pipe may hold at most 256 MB; save the records as a file",
                "eine Pipe darf höchstens 256 MB enthalten; die Datensätze als Datei speichern",
            )
            raise PicalintError(message)
    return bytes(data)


def _chunks(file: BinaryIO, declared: str | None) -> Iterator[Chunk]:
    blocks = iter(lambda: file.read(CHUNK_SIZE), b"")
    encoding = detect(next(blocks, b""), blocks, declared)
    file.seek(len(encoding.mark))
    bytes_decoder = codecs.getincrementaldecoder(encoding.codec)(encoding.errors)
    decoder = io.IncrementalNewlineDecoder(bytes_decoder, translate=True)
    head = file.read(CHUNK_SIZE)
    text = head.decode(encoding.codec, "replace")
    line_end = line_end_of(text)
    if foreign_format(text):
        yield Chunk(1, with_line_feeds(text), line_end)
        return
    blocks = chain([head], iter(lambda: file.read(CHUNK_SIZE), b""), [b""])
    pieces = (decoder.decode(block, final=not block) for block in blocks)
    yield from (Chunk(line, text, line_end, encoding) for line, text in split_chunks(pieces))


def read_content(path: str, declared: str | None) -> Content:
    try:
        with open(path, "rb") as file:
            return decode_content(path, file.read(), declared)
    except OSError as error:
        raise unreadable(path, error) from None


def decode_content(path: str, data: bytes, declared: str | None) -> Content:
    encoding = detect(data, (), declared)
    try:
        return Content(data, encoding, encoding.decode(data))
    except UnicodeError as error:
        raise _undecodable(path, error) from None


def _undecodable(path: str, error: UnicodeError) -> PicalintError:
    cause = Text(
        "is damaged or has another encoding ({cause}); `--encoding` names one",
        "ist beschädigt oder anders kodiert ({cause}); `--encoding` gibt die Kodierung an",
    )
    return about(path, cause.format(cause=error))


def encode_like(path: str, before: Content, text: str, declared: str | None) -> bytes:
    """The new text in the file's encoding, if it will be read back as the same text."""
    with suppress(UnicodeError):
        data = before.encoding.encode(text)
        is_lossless = before.encoding.encode(before.text) == before.data
        # Where the encoding is unsure, only ASCII has changed, whatever the next guess will be.
        if is_lossless and (
            before.encoding.is_unsure or detect(data, (), declared).decode(data) == text
        ):
            return data
    cause = Text(
        "its encoding {codec} can't hold the fixed text; left as it was. Save it as UTF-8",
        "die Kodierung {codec} kann den korrigierten Text nicht aufnehmen; bleibt unverändert."
        " Als UTF-8 speichern",
    )
    raise about(path, cause.format(codec=before.encoding.codec))


def write_atomically(path: str, data: bytes, expected: bytes | None = None) -> None:
    """Replace the file in one step; with `expected`, only if it still holds those bytes."""
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".picalint-{os.urandom(6).hex()}.tmp")
    try:
        status = os.stat(target) if expected is not None or os.path.exists(target) else None
        if status and not (status.st_mode & 0o222 and os.access(target, os.W_OK)):
            raise about(path, _READ_ONLY)
        with open(temporary, "xb") as file:
            if status:
                _copy_permissions(status, temporary)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _replace(path, temporary, target, expected)
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        with suppress(OSError):
            os.unlink(temporary)


def _replace(path: str, temporary: str, target: str, expected: bytes | None) -> None:
    """On Windows, virus scanners and the search index hold a file for a moment."""
    for pause in (*_PAUSES_IN_SECONDS, None):
        try:
            if expected is not None:
                with open(target, "rb") as current:
                    if current.read() != expected:
                        raise about(path, _CHANGED)
            os.replace(temporary, target)
            return
        except PermissionError:
            if pause is None:
                raise
            time.sleep(pause)


def _copy_permissions(status: os.stat_result, path: str) -> None:
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(path, status.st_uid, status.st_gid)
    with suppress(PermissionError):  # Some network drives know no modes.
        os.chmod(path, stat.S_IMODE(status.st_mode))


_UNSURE = Text(
    "{path}: the encoding is unsure: read as {codec}, but it may be {rivals}. Name it with"
    " `--encoding`; until then, fixes change only ASCII.",
    "{path}: Die Kodierung ist unsicher: als {codec} gelesen, möglich ist auch {rivals}. Mit"
    " `--encoding` angeben; bis dahin ändern Korrekturen nur ASCII-Zeichen.",
)
_MORE_UNSURE = Text(
    "In all, the encoding of {count} files is unsure.",
    "Insgesamt ist die Kodierung von {count} Dateien unsicher.",
)
_READ_ONLY = Text("is read-only; left as it was", "ist schreibgeschützt; bleibt unverändert")
_CHANGED = Text(
    "changed while it was being fixed; left as it is now. Run again",
    "wurde während der Korrektur geändert und bleibt so. Erneut ausführen",
)
