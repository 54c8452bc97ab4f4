"""Open documents that the rules see as PICA Plain, such as XML. They get findings, but no fixes."""

from picalint.formats.chunks import Chunk, chunks_of
from picalint.formats.detect import detect_format
from picalint.formats.reader import Reader


def transcribed(lines: list[str], head: str) -> list[Chunk]:
    """Return the records as PICA Plain, or nothing if the rules see the text as it is."""
    if not detect_format(head).is_transcribed:
        return []
    return list(chunks_of(Reader("\n".join(lines)), None))
