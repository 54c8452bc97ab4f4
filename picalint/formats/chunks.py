"""This module groups a file's records into chunks. A process checks one chunk at a time."""

from collections.abc import Iterator
from typing import NamedTuple

from picalint.errors import PicalintError
from picalint.formats.detect import FileFormat
from picalint.formats.encoding import BLOCK_SIZE, Encoding
from picalint.formats.reader import Reader
from picalint.formats.source_map import Damage, Transcript
from picalint.profiles.model import Profile

CHUNK_SIZE = BLOCK_SIZE
_MOST_DAMAGE = 1000


class Chunk(NamedTuple):
    """A chunk holds whole records of a file, and what their check must know about that file."""

    records: list[tuple[int, Transcript]]
    """Each comes with its first line as the rules count. Transcribed records get lines of their
    own, as if the file were PICA Plain, and their anchors lead back to the file."""
    damage: list[Damage]
    format: FileFormat
    encoding: Encoding
    line_end: str
    catalogue: str | None
    """This is the name of the profile that the file is read with."""
    takes_fixes: bool

    @property
    def text(self) -> str:
        return "\n\n".join(transcript.text for _, transcript in self.records)


def chunks_of(reader: Reader, profile: Profile | None) -> Iterator[Chunk]:
    """Yield at least one chunk. That of a file in a foreign format holds no record.

    A file that takes fixes is checked whole or not at all, so its damage raises `PicalintError`.
    """
    chunk, size, next_line = _empty_chunk(reader, profile), 0, 1
    is_foreign = reader.format.foreign_name and not reader.content.failure
    if not is_foreign:
        for item in reader.transcripts(profile):
            if size > CHUNK_SIZE or len(chunk.damage) > _MOST_DAMAGE:
                yield chunk
                chunk, size = _empty_chunk(reader, profile), 0
            if isinstance(item, Transcript):
                line = next_line if item.anchors else item.line
                chunk.records.append((line, item))
                size += len(item.text) + len("\n\n")
                next_line = line + item.text.count("\n") + 2
            elif chunk.takes_fixes:
                raise PicalintError(item.cause)
            else:
                chunk.damage.append(item)
    yield chunk


def _empty_chunk(reader: Reader, profile: Profile | None) -> Chunk:
    return Chunk(
        records=[],
        damage=[],
        format=reader.format,
        encoding=reader.encoding,
        line_end=reader.line_end,
        catalogue=profile.name if profile else None,
        takes_fixes=reader.takes_fixes,
    )
