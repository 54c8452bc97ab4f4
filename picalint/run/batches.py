"""This module divides files into batches of similar size, and scans one batch."""

import os
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from picalint.engine.checker import checker_for, summariser_for
from picalint.engine.scans import Scan
from picalint.errors import PicalintError
from picalint.formats.chunks import CHUNK_SIZE, Chunk
from picalint.profiles.model import Profile
from picalint.project.plugins import take_failures
from picalint.project.reading import ProfileFor, read_chunks
from picalint.project.resolver import Resolver

# Opening a file takes about as long as checking this many bytes.
_COST_OF_OPENING = 500
_FILES_MEASURED = 500
_GROWTH_OF_GZIP = 6


class Source(NamedTuple):
    """A source is a file that a run reads."""

    path: str
    """Reports show the file under this path."""
    absolute: str
    is_checked: bool
    """If not, the file is a neighbour: it is read only for the link rules."""
    link_spaces: frozenset[str] | None = None
    """If given, the file is left out unless its catalogue has one of these link spaces."""


class Batch(NamedTuple):
    """A batch is several small files, or one chunk of a large one."""

    sources: list[Source]
    size: int
    chunk: Chunk | PicalintError | None = None


class BatchResult(NamedTuple):
    scans: list[tuple[Source, Scan | PicalintError]]
    """There is one for each chunk, in order. An error ends its file."""
    plugin_failures: dict[str, PicalintError]


def sizes_of(sources: list[Source]) -> list[int]:
    """Estimate the work for each file. Among very many, a sample stands for all."""
    step = len(sources) // _FILES_MEASURED + 1
    sample = [_size_of(source) for source in sources[::step]]
    return sample if step == 1 else [min(sum(sample) // len(sample), CHUNK_SIZE)] * len(sources)


def _size_of(source: Source) -> int:
    try:
        growth = _GROWTH_OF_GZIP if source.absolute.endswith(".gz") else 1
        return os.stat(source.absolute).st_size * growth + _COST_OF_OPENING
    except OSError:
        return _COST_OF_OPENING


def make_batches(
    sources: list[Source],
    sizes: list[int],
    resolver: Resolver,
    piped: Mapping[str, Iterator[Chunk]],
) -> Iterator[Batch]:
    """Yield the batches in the order of the files. `piped` has the chunks of standard input."""
    small: list[Source] = []
    total = 0
    for source, size in zip(sources, sizes, strict=True):
        is_small = size <= CHUNK_SIZE and source.path not in piped
        if small and (total + size > CHUNK_SIZE or not is_small):
            yield Batch(small, total)
            small, total = [], 0
        if is_small:
            small.append(source)
            total += size
            continue
        try:
            for chunk in piped.get(source.path) or chunks_in(source, resolver):
                yield Batch([source], sum(len(it.text) for _, it in chunk.records), chunk)
        except PicalintError as error:
            yield Batch([source], 0, error)
    if small:
        yield Batch(small, total)


def scan_batch(batch: Batch, resolver: Resolver) -> BatchResult:
    scans: list[tuple[Source, Scan | PicalintError]] = []
    for source in batch.sources:
        try:
            if isinstance(batch.chunk, PicalintError):
                raise batch.chunk
            for chunk in [batch.chunk] if batch.chunk else chunks_in(source, resolver):
                settings = resolver.settings_for(source.absolute, profile=chunk.catalogue)
                checker = checker_for(settings) if source.is_checked else summariser_for(settings)
                scans.append((source, checker.scan_chunk(source.path, chunk)))
        except PicalintError as error:
            scans.append((source, error))
    return BatchResult(scans, take_failures())


def profile_finder(absolute: str, resolver: Resolver) -> ProfileFor:
    return lambda head: resolver.settings_for(absolute, head).profile


def chunks_in(source: Source, resolver: Resolver) -> Iterator[Chunk]:
    """Read a file in chunks. There are none if its catalogue is of no use to the run."""

    def wanted_profile(head: str) -> Profile | None:
        profile = resolver.settings_for(source.absolute, head).profile
        is_wanted = source.link_spaces is None or profile.link_space in source.link_spaces
        return profile if is_wanted else None

    return read_chunks(source.path, resolver.options.encoding, wanted_profile)
