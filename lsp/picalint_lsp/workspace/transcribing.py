"""Open documents in normalized PICA+ or XML. As in the command, they get findings only."""

import io

from picalint.engine.checker import checker_for
from picalint.engine.scans import Scan
from picalint.engine.settings import Settings
from picalint.formats.chunks import Chunk, streamed_chunks
from picalint.formats.serializations import serialization_of_text
from picalint.formats.streaming import Input
from picalint.run.source_maps import Layout, add_layout


def transcribed(lines: list[str], head: str) -> list[Chunk]:
    """The records as PICA Plain. Empty for a text with a field per line."""
    if not serialization_of_text(head).is_transcribed:
        return []
    data = "\n".join(lines).encode("utf-8", "replace")
    return list(streamed_chunks(Input(io.BytesIO(data), "utf-8")))


def scan_transcribed(path: str, chunks: list[Chunk], settings: Settings) -> tuple[Scan, Layout]:
    whole = Scan()
    layouts: dict[str, Layout] = {}
    for chunk in chunks:
        scan = checker_for(settings).scan_chunk(path, chunk.text, chunk.line, chunk.line_end)
        whole.extend(scan)
        if chunk.streamed:
            add_layout(layouts, path, Layout(chunk.streamed, scan))
    return whole, layouts[path]
