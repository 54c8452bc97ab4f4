"""The records of any file or pipe, one at a time, in memory that doesn't grow with the file."""

import codecs
import io
from collections.abc import Iterator
from itertools import chain
from typing import BinaryIO

from picalint.errors import PicalintError
from picalint.formats.encoding import BLOCK_SIZE, Encoding, detect
from picalint.formats.foreign import foreign_format
from picalint.formats.serializations import GZIP_MARK, HEAD_SIZE, Serialization, serialization_of
from picalint.formats.source_map import Damage, Transcript
from picalint.formats.splitting import split_chunks, split_records
from picalint.formats.unpacking import blocks_of, gunzipped
from picalint.messages import Text

# A pipe can't be read twice, so its encoding is judged by this much.
_EVIDENCE_SIZE = 8 * BLOCK_SIZE

_NOT_READ = Text("is {kind}, not PICA3 or PICA+", "ist {kind}, nicht PICA3 oder PICA+")
_UNDECODABLE = Text(
    "is damaged or has another encoding ({cause}); `--encoding` names one",
    "ist beschädigt oder anders kodiert ({cause}); `--encoding` gibt die Kodierung an",
)


def stream_records(file: BinaryIO, encoding: str | None = None) -> Iterator[Transcript | Damage]:
    """Raises `PicalintError` if the content is no form of PICA at all."""
    return Input(file, encoding).records()


class Input:
    """An open file, recognised by its content. It can be read once."""

    def __init__(self, file: BinaryIO, declared: str | None = None, start: bytes = b"") -> None:
        """`start` is what has been read from the file already."""
        self._file, self._declared = file, declared
        self._failure: PicalintError | None = None
        self._rest: Iterator[bytes] = chain(blocks_of(io.BytesIO(start)), blocks_of(file))
        self._can_rewind = not start and file.seekable()
        self._head = b""
        self._read_ahead(len(GZIP_MARK))
        self.is_gzipped = self._head.startswith(GZIP_MARK)
        if self.is_gzipped:
            self._rest, self._head = gunzipped(chain([self._head], self._rest)), b""
        self._read_ahead(HEAD_SIZE)
        self.serialization = serialization_of(self._head)
        self._encoding: Encoding | None = None

    @property
    def head(self) -> bytes:
        """The start of the unpacked content."""
        return self._head[:HEAD_SIZE]

    @property
    def encoding(self) -> Encoding:
        self._encoding = self._encoding or self._detect()
        return self._encoding

    @property
    def head_text(self) -> str:
        return self.head[len(self.encoding.mark) :].decode(self.encoding.codec, "replace")

    def foreign_kind(self) -> Text | None:
        """What the content is instead of PICA."""
        return None if self.serialization.is_transcribed else foreign_format(self.head_text)

    def blocks(self) -> Iterator[bytes]:
        """The unpacked content. Raises `PicalintError` where gzip data is damaged."""
        yield self._head
        if self._failure:
            raise self._failure
        yield from self._rest

    def records(self) -> Iterator[Transcript | Damage]:
        if kind := self.foreign_kind():
            raise PicalintError(_NOT_READ.format(kind=kind))
        number = 0
        try:
            for item in self._read():
                number = item.number
                yield item
        except PicalintError as error:
            yield Damage(number + 1, None, error.text)

    def _read(self) -> Iterator[Transcript | Damage]:
        codec = self.encoding.codec.upper()
        if self.serialization is Serialization.NORMALIZED:
            from picalint.formats.normalized import read_normalized

            return read_normalized(self.pieces(translate=False), codec)
        if self.serialization is Serialization.XML:
            from picalint.formats.pica_xml import PicaBuilder
            from picalint.formats.xml_parsing import parse_records

            return parse_records(self.pieces(), PicaBuilder(), codec)
        return _read_lines(self.pieces())

    def pieces(self, translate: bool = True) -> Iterator[str]:
        """The decoded content; with `translate`, all its lines end in line feeds."""
        encoding = self.encoding
        decoder = io.IncrementalNewlineDecoder(
            codecs.getincrementaldecoder(encoding.codec)(encoding.errors), translate
        )
        blocks = self.blocks()
        try:
            yield decoder.decode(next(blocks)[len(encoding.mark) :])
            yield from map(decoder.decode, blocks)
            yield decoder.decode(b"", final=True)
        except UnicodeError as error:
            raise PicalintError(_UNDECODABLE.format(cause=error)) from None

    def _read_ahead(self, size: int) -> None:
        """Damage is kept for later, so that the records before it are still read."""
        head = bytearray(self._head)
        try:
            while len(head) < size and (block := next(self._rest, None)) is not None:
                head += block
        except PicalintError as error:
            self._failure = error
        self._head = bytes(head)

    def _detect(self) -> Encoding:
        declared = self._declared
        if self.serialization.is_transcribed:
            # These forms are UTF-8 unless they say otherwise, so other bytes are damage.
            if not declared and self.serialization is Serialization.XML:
                from picalint.formats.xml_parsing import declared_codec

                declared = declared_codec(self.head)
            is_wide = b"\0" in self._head[:2]
            return detect(self.head, (), declared or ("utf-16" if is_wide else "utf-8"))
        if self.is_gzipped or not self._can_rewind:
            self._read_ahead(_EVIDENCE_SIZE)
            return detect(self._head, (), declared)
        position = self._file.tell()
        encoding = detect(self._head, iter(lambda: self._file.read(BLOCK_SIZE), b""), declared)
        self._file.seek(position)
        return encoding


def _read_lines(pieces: Iterator[str]) -> Iterator[Transcript]:
    failures: list[PicalintError] = []

    def until_failure() -> Iterator[str]:
        try:
            yield from pieces
        except PicalintError as error:
            failures.append(error)

    records = (
        it for line, text in split_chunks(until_failure()) for it in split_records(text, line)
    )
    last: Transcript | None = None
    try:
        for number, (line, text) in enumerate(records, 1):
            if last:
                yield last
            last = Transcript(number, line, text)
    except PicalintError:
        if last:
            yield last
        raise
    if failures:  # The last record is the one that was cut.
        raise failures[0]
    if last:
        yield last
