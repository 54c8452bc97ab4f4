"""This module reads record files, and writes them so that none is ever half written."""

import os
import stat
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import islice
from typing import BinaryIO, NamedTuple

from picalint.errors import PicalintError, about, unreadable, unwritable
from picalint.formats.chunks import Chunk
from picalint.formats.encoding import Encoding, detect
from picalint.formats.reader import UNDECODABLE
from picalint.messages import Text, verbatim

_MOST_NOTES = 10
_PAUSES_IN_SECONDS = (0.01, 0.05, 0.2) if sys.platform == "win32" else ()


class FileContent(NamedTuple):
    """This is a file as it was read, to be written back the same way."""

    data: bytes
    encoding: Encoding
    text: str
    chunks: Iterator[Chunk] | None = None
    """These stand in place of the text, for a pipe that gets no fixes."""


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
    """Yield what to tell the user about files whose encoding is only guessed."""
    for path, encoding in islice(encodings.items(), _MOST_NOTES):
        rivals = " / ".join(encoding.rivals)
        yield _UNSURE.format(path=verbatim(path), codec=encoding.codec, rivals=rivals)
    if len(encodings) > _MOST_NOTES:
        yield _MORE_UNSURE.format(count=len(encodings))


def read_content(path: str, declared: str | None) -> FileContent:
    try:
        with open(path, "rb") as file:
            return decode_content(path, file.read(), declared)
    except OSError as error:
        raise unreadable(path, error) from None


def decode_content(path: str, data: bytes, declared: str | None) -> FileContent:
    encoding = detect(data, (), declared)
    try:
        return FileContent(data, encoding, encoding.decode(data))
    except UnicodeError as error:
        raise about(path, UNDECODABLE.format(cause=error)) from None


def encode_like(path: str, before: FileContent, text: str, declared: str | None) -> bytes:
    """Return the new text in the file's encoding, if it will be read back as the same text."""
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
    with replacing(path, expected) as file:
        file.write(data)


@contextmanager
def replacing(path: str, expected: bytes | None = None) -> Iterator[BinaryIO]:
    """Replace the file in one step at the end; with `expected`, only if it holds those bytes."""
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".picalint-{os.urandom(6).hex()}.tmp")
    try:
        status = os.stat(target) if expected is not None or os.path.exists(target) else None
        if status and not (status.st_mode & 0o222 and os.access(target, os.W_OK)):
            raise about(path, _READ_ONLY)
        with open(temporary, "xb") as file:
            if status:
                _copy_permissions(status, temporary)
            yield file
            file.flush()
            os.fsync(file.fileno())
        _replace(path, temporary, target, expected)
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        with suppress(OSError):
            os.unlink(temporary)


def _replace(path: str, temporary: str, target: str, expected: bytes | None) -> None:
    """Try several times, since on Windows a virus scanner may hold a file for a moment."""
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
