"""This is the one way from a file, a pipe or a text to records, for all of picalint.

    reader = Reader(file)
    profile = load_profile(detect_catalogue(reader.head))
    for item in reader.records(profile):
        ...

The steps are: unpack gzip, detect the format and the encoding, decode, cut into records, and then
either transcribe each record as PICA Plain or rejoin what stray blank lines have split. Memory
doesn't grow with the file.
"""

import codecs
import io
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import BinaryIO, NamedTuple

from picalint.errors import PicalintError
from picalint.formats.annotated import read_annotated
from picalint.formats.detect import HEAD_SIZE, FileFormat, detect_format, roughly_decoded
from picalint.formats.encoding import BLOCK_SIZE, UTF_8, Encoding, detect
from picalint.formats.line_formats import read_record
from picalint.formats.pica_print import read_printed
from picalint.formats.rejoining import rejoined
from picalint.formats.source_map import Damage, Transcript
from picalint.formats.splitting import line_end_of, split_chunks, split_records, with_line_feeds
from picalint.formats.unpacking import Content
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.record import Record

# A pipe can't be read twice, so its encoding is judged by this much.
_EVIDENCE_SIZE = 8 * BLOCK_SIZE
_MOST_IN_HEAD = 1000

_FOREIGN = Text("is {kind}, not PICA3 or PICA+", "ist {kind}, nicht PICA3 oder PICA+")
UNDECODABLE = Text(
    "is damaged or has another encoding ({cause}); `--encoding` names one",
    "ist beschädigt oder anders kodiert ({cause}); `--encoding` gibt die Kodierung an",
)


class ReadRecord(NamedTuple):
    """This is a record, with the transcript that knows its number and its place in the file."""

    transcript: Transcript
    record: Record


class Reader:
    """A reader recognises a file, a pipe or a text by its content, and reads its records once."""

    def __init__(
        self, source: BinaryIO | str, encoding: str | None = None, start: bytes = b""
    ) -> None:
        """`encoding` is the one that the user names, and `start` what has been read already."""
        if isinstance(source, str):
            self.content = Content(io.BytesIO())
            self.encoding, self.format = UTF_8, detect_format(source)
            self._start, self._decoded = source[:HEAD_SIZE], iter([source])
            return
        self.content = Content(source, start)
        self._start = roughly_decoded(self.content.read_ahead(HEAD_SIZE))
        self.format = detect_format(self._start)
        self.encoding = _detect_encoding(self.content, self.format, encoding)
        if self.encoding.codec != UTF_8.codec and self.format is not FileFormat.MARC:
            # Only the right code page shows the `ƒ` of a download.
            data = self.content.start[len(self.encoding.mark) :][: 4 * HEAD_SIZE]
            self._start = data.decode(self.encoding.codec, "replace")
            self.format = detect_format(self._start)
        self._decoded = _decoded(self.content.blocks(), self.encoding)

    @property
    def takes_fixes(self) -> bool:
        """This is true if the rules see the text as the file has it, so that fixes can be made."""
        return not self.format.is_transcribed and not self.content.is_gzipped

    @property
    def line_end(self) -> str:
        return line_end_of(self._start) if self.takes_fixes else "\n"

    @cached_property
    def head(self) -> str:
        """This is the start of the text as the rules see it, which tells the catalogue."""
        if not self.format.is_transcribed:
            return with_line_feeds(self._start)[:HEAD_SIZE]
        first, _ = self._transcribed
        return "\n\n".join(it.text for it in first if isinstance(it, Transcript))[:HEAD_SIZE]

    def records(self, profile: Profile) -> Iterator[ReadRecord | Damage]:
        """Yield each record, and the damage in and between them in its place."""
        for item in self.transcripts(profile):
            if isinstance(item, Damage):
                yield item
            else:
                yield ReadRecord(item, record_of(item, profile, self.format))

    def sound_records(self, profile: Profile) -> Iterator[ReadRecord | Damage]:
        """Yield what `records` does, but of a damaged record only its first damage."""
        last: Damage | None = None
        for item in self.records(profile):
            if isinstance(item, Damage):
                if not last or last.number != item.number or item.line is None:
                    yield item
                last = item
            # Damage between two records has the number of the next, which is sound.
            elif (
                not last
                or last.number != item.transcript.number
                or item.transcript.line > (last.line or 0)
            ):
                yield item

    def transcripts(self, profile: Profile | None = None) -> Iterator[Transcript | Damage]:
        """Yield the records as text, for a caller that parses only some of them, or elsewhere.

        It takes a profile to rejoin split records. This raises `PicalintError` if the content is
        no format of PICA at all.
        """
        if name := self.format.foreign_name:
            raise self.content.failure or PicalintError(_FOREIGN.format(kind=name))
        if self.format.is_transcribed:
            return chain(*self._transcribed)
        pieces = self._split()
        whole = rejoined(pieces, profile, self.format.line_format) if profile else pieces
        numbered = (Transcript(number, *found) for number, found in enumerate(whole, 1))
        return _until_failure(numbered)

    @cached_property
    def _transcribed(self) -> tuple[list[Transcript | Damage], Iterator[Transcript | Damage]]:
        """These are the first items, which are read ahead for `head`, and the rest."""
        items = _until_failure(self._transcribe())
        first, size = [], 0
        for item in items:
            first.append(item)
            size += len(item.text) if isinstance(item, Transcript) else 0
            if size > HEAD_SIZE or len(first) > _MOST_IN_HEAD:
                break
        return first, items

    def _transcribe(self) -> Iterator[Transcript | Damage]:
        # Most runs need none of these modules, and importing takes time.
        codec = self.encoding.codec.upper()
        if self.format is FileFormat.NORMALIZED:
            from picalint.formats.normalized import read_normalized

            yield from read_normalized(self._decoded, codec)
        elif self.format is FileFormat.IMPORT:
            from picalint.formats.pica_import import read_import

            yield from read_import(self._with_line_feeds(), codec)
        elif self.format is FileFormat.JSON:
            from picalint.formats.pica_json import read_json

            yield from read_json(self._with_line_feeds(), codec)
        elif self.format is FileFormat.XML:
            from picalint.formats.pica_xml import read_xml

            yield from read_xml(self._with_line_feeds(), codec)
        else:
            read = read_printed if self.format is FileFormat.PRINT else read_annotated
            for number, (line, text) in enumerate(self._split(), 1):
                yield from read(number, line, text)

    def _split(self) -> Iterator[tuple[int, str]]:
        for line, text in split_chunks(self._with_line_feeds()):
            yield from split_records(text, line)

    def _with_line_feeds(self) -> Iterator[str]:
        translator = io.IncrementalNewlineDecoder(None, translate=True)
        yield from map(translator.decode, self._decoded)
        if last := translator.decode("", final=True):
            yield last


def record_of(transcript: Transcript, profile: Profile, format: FileFormat) -> Record:
    """Parse one record of a file that has this profile and format."""
    record = read_record(transcript.text, profile, format.line_format)
    record.anchors = transcript.anchors
    if transcript.is_patch:
        names = record.profile.tags_with("title", "name")
        record.is_partial = not record.type or record.lines_by_tag.keys().isdisjoint(names)
    return record


def _detect_encoding(content: Content, format: FileFormat, declared: str | None) -> Encoding:
    if format.is_for_programs:
        # These formats are UTF-8 unless they say otherwise, so other bytes are damage.
        head = content.start[:HEAD_SIZE]
        if not declared and format is FileFormat.XML:
            from picalint.formats.xml_parsing import declared_codec

            declared = declared_codec(head)
        is_wide = b"\0" in head[:2]
        return detect(head, (), declared or ("utf-16" if is_wide else "utf-8"))
    if format.foreign_name and format is not FileFormat.OTHER_PLUS and not declared:
        return UTF_8
    start = content.read_ahead(BLOCK_SIZE + 1 if content.can_look_ahead else _EVIDENCE_SIZE)
    if content.is_whole or not content.can_look_ahead:
        return detect(start, (), declared)
    with content.looking_ahead(BLOCK_SIZE) as rest:
        return detect(start, rest, declared)


def _decoded(blocks: Iterator[bytes], encoding: Encoding) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding.codec)(encoding.errors)
    try:
        yield decoder.decode(next(blocks, b"")[len(encoding.mark) :])
        yield from map(decoder.decode, blocks)
        if last := decoder.decode(b"", final=True):
            yield last
    except UnicodeError as error:
        raise PicalintError(UNDECODABLE.format(cause=error)) from None


def _until_failure(items: Iterator[Transcript | Damage]) -> Iterator[Transcript | Damage]:
    """Yield the items, and as the last one the damage that ends the reading, if there is any."""
    number = 0
    try:
        for item in items:
            number = item.number
            yield item
    except PicalintError as error:
        yield Damage(number + 1, None, error.text)
