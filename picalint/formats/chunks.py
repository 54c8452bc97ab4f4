"""Runs of whole records, the unit in which a file is checked."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from picalint.formats.encoding import BLOCK_SIZE, UTF_8, Encoding
from picalint.formats.source_map import Damage, Transcript
from picalint.formats.splitting import line_end_of, with_line_feeds

if TYPE_CHECKING:
    from picalint.formats.streaming import Input

CHUNK_SIZE = BLOCK_SIZE
HEAD_LENGTH = 1 << 16
_MOST_DAMAGE = 1000


class Streamed(NamedTuple):
    """What a chunk of a file that gets no fixes has besides its text."""

    transcripts: list[tuple[int, Transcript]]
    """Each with its first line in the chunk's own counting."""
    damage: list[Damage]


class Chunk(NamedTuple):
    """Whole records of a file, with line feeds."""

    line: int
    text: str
    line_end: str
    """The line end that the file has."""
    encoding: Encoding = UTF_8
    head: str = ""
    """How the text of the file's first chunk starts."""
    streamed: Streamed | None = None


def whole_chunk(text: str, encoding: Encoding) -> Chunk:
    with_feeds = with_line_feeds(text)
    return Chunk(1, with_feeds, line_end_of(text), encoding, with_feeds[:HEAD_LENGTH])


def streamed_chunks(opened: "Input") -> Iterator[Chunk]:
    """Transcribed records get lines of their own, as if the file were PICA Plain."""
    if opened.foreign_kind():
        yield whole_chunk(opened.head_text, UTF_8)._replace(streamed=Streamed([], []))
        return
    parts: list[str] = []
    streamed = Streamed([], [])
    first, last, size, head = 1, -1, 0, ""
    for item in opened.records():
        line = last + 2 if isinstance(item, Damage) or item.anchors else item.line
        if size + line - last > CHUNK_SIZE or len(streamed.damage) > _MOST_DAMAGE:
            text = "".join(parts)
            head = head or text[:HEAD_LENGTH]
            yield Chunk(first, text, "\n", opened.encoding, head, streamed)
            parts, streamed, size = [], Streamed([], []), 0
        if isinstance(item, Damage):
            streamed.damage.append(item)
            continue
        if parts:
            parts.append("\n" * (line - last))
            size += line - last
        else:
            first = line
        parts.append(item.text)
        size, last = size + len(item.text), line + item.text.count("\n")
        if item.anchors:
            streamed.transcripts.append((line, item))
    text = "".join(parts)
    yield Chunk(first, text, "\n", opened.encoding, head or text[:HEAD_LENGTH], streamed)
