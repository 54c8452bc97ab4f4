"""Working copies let a run fix files of any format and size, without changing or holding them.

The records lie in a temporary file, chunk by chunk, as the text that the rules see.
"""

import pickle
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from picalint.collection.store_writer import temporary_space
from picalint.engine.findings import Finding
from picalint.fixes.edits import compatible_fixes, edited
from picalint.formats.chunks import Chunk
from picalint.formats.encoding import UTF_8
from picalint.formats.source_map import Transcript


class StoredChunk(NamedTuple):
    """This is one chunk of a working copy."""

    chunk: Chunk
    originals: dict[int, str]
    """These are the texts of the changed records before any fix, by their index in the chunk."""
    is_encoding_guessed: bool


class WorkingCopies:
    """These are the checked files of a run, as one round of fixes has left them."""

    def __init__(self) -> None:
        with temporary_space():
            self._file = tempfile.TemporaryFile()  # noqa: SIM115 (It lives as long as this object.)
        weakref.finalize(self, self._file.close)
        self._offsets: dict[str, list[int]] = {}
        self._end = 0

    def record(self, path: str, chunks: Iterable[Chunk]) -> Iterator[Chunk]:
        """Keep a file's chunks, and yield them as chunks that take fixes."""
        next_line = 1
        for given in chunks:
            transcripts = [transcript._replace(anchors=()) for _, transcript in given.records]
            records, next_line = _numbered(transcripts, next_line)
            chunk = given._replace(records=records, encoding=UTF_8, line_end="\n", takes_fixes=True)
            self._add(path, StoredChunk(chunk._replace(damage=[]), {}, given.encoding.is_unsure))
            yield chunk

    def parts(self, path: str) -> Iterator[StoredChunk]:
        for offset in self._offsets.get(path, ()):
            with temporary_space():
                self._file.seek(offset)
                part: StoredChunk = pickle.load(self._file)
            yield part

    def chunks(self, path: str) -> Iterator[Chunk]:
        return (part.chunk for part in self.parts(path))

    def add_fixed(
        self, path: str, parts: Iterable[StoredChunk], findings: Iterable[Finding]
    ) -> None:
        """Keep the parts of an earlier copy with some fixes made.

        Each finding stands at the line where its fix starts, and they come in that order.
        """
        waiting = iter(findings)
        finding = next(waiting, None)
        next_line = 1
        for part in parts:
            transcripts = []
            for index, (line, transcript) in enumerate(part.chunk.records):
                in_record = []
                while finding and finding.line < _line_after(line, transcript):
                    in_record.append(finding)
                    finding = next(waiting, None)
                if in_record:
                    part.originals.setdefault(index, transcript.text)
                transcripts.append(_fixed(transcript, line, in_record))
            records, next_line = _numbered(transcripts, next_line)
            self._add(path, part._replace(chunk=part.chunk._replace(records=records)))

    def _add(self, path: str, part: StoredChunk) -> None:
        self._offsets.setdefault(path, []).append(self._end)
        with temporary_space():
            self._file.seek(self._end)
            pickle.dump(part, self._file)
            self._file.flush()
            self._end = self._file.tell()


def _numbered(transcripts: list[Transcript], line: int) -> tuple[list[tuple[int, Transcript]], int]:
    """Give each record its first line. Also return the line at which a further one would start."""
    records = []
    for transcript in transcripts:
        records.append((line, transcript))
        line = _line_after(line, transcript)
    return records, line


def _line_after(line: int, transcript: Transcript) -> int:
    return line + transcript.text.count("\n") + len("\n\n")


def _fixed(transcript: Transcript, first_line: int, findings: list[Finding]) -> Transcript:
    if not findings:
        return transcript
    fixes = compatible_fixes(finding.moved(1 - first_line) for finding in findings)
    text, _ = edited(transcript.text + "\n", (edit for fix in fixes for edit in fix.edits))
    return transcript._replace(text=text.removesuffix("\n"))
