"""Dividing files into batches of similar size, and scanning one batch."""

import os
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from picalint.engine.checker import checker_for, summariser_for
from picalint.engine.scans import Scan, ScannedFile
from picalint.errors import PicalintError
from picalint.formats.chunks import CHUNK_SIZE, Chunk
from picalint.formats.encoding import Encoding
from picalint.project.plugins import take_failures
from picalint.project.reading import ProfileFor, read_chunks
from picalint.project.resolver import Resolver
from picalint.run.source_maps import Layout, add_layout

# Opening a file takes about as long as checking this many bytes.
_COST_OF_OPENING = 500
_FILES_MEASURED = 500
_GROWTH_OF_GZIP = 6


class Source(NamedTuple):
    path: str
    """As reports show it."""
    absolute: str
    is_checked: bool
    """Else it is read only for the link rules."""
    keeps_summaries: bool = True
    """Else memory doesn't grow with the file."""


class Batch(NamedTuple):
    """Several small files, or one chunk of a large one."""

    sources: list[Source]
    size: int
    chunk: Chunk | PicalintError | None = None


class Outcome(NamedTuple):
    scans: list[Scan | PicalintError]
    """One for each source."""
    plugin_failures: dict[str, PicalintError]
    unsure: dict[str, Encoding]
    layouts: dict[str, Layout]
    """Of the sources that get no fixes."""
    catalogues: dict[str, str]
    """The name of each source's profile."""


def sizes_of(sources: list[Source]) -> list[int]:
    """Among very many files a sample will do: a large one is then read by a single process."""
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
    small: list[Source] = []
    total = 0
    for source, size in zip(sources, sizes, strict=True):
        if small and total + size > CHUNK_SIZE:
            yield Batch(small, total)
            small, total = [], 0
        if size <= CHUNK_SIZE:
            small.append(source)
            total += size
            continue
        try:
            for chunk in piped.get(source.path) or _chunks(source, resolver):
                yield Batch([source], sum(len(it.text) for _, it in chunk.records), chunk)
        except PicalintError as error:
            yield Batch([source], 0, error)
    if small:
        yield Batch(small, total)


def _chunks(source: Source, resolver: Resolver) -> Iterator[Chunk]:
    return read_chunks(
        source.path, resolver.options.encoding, profile_finder(source.absolute, resolver)
    )


def profile_finder(absolute: str, resolver: Resolver) -> ProfileFor:
    return lambda head: resolver.settings_for(absolute, head).profile


def scan_batch(batch: Batch, resolver: Resolver) -> Outcome:
    outcome = Outcome([], {}, {}, {}, {})
    for source in batch.sources:
        try:
            outcome.scans.append(_scan(source, batch.chunk, resolver, outcome))
        except PicalintError as error:
            outcome.scans.append(error)
    outcome.plugin_failures.update(take_failures())
    return outcome


def _scan(
    source: Source, given: Chunk | PicalintError | None, resolver: Resolver, outcome: Outcome
) -> Scan:
    if isinstance(given, PicalintError):
        raise given
    scans = []
    for chunk in [given] if given else _chunks(source, resolver):
        settings = resolver.settings_for(source.absolute, profile=chunk.catalogue)
        outcome.catalogues[source.path] = settings.profile.name
        checker = checker_for(settings) if source.is_checked else summariser_for(settings)
        scan = checker.scan_chunk(source.path, chunk)
        if not source.keeps_summaries:
            scan = _with_few_summaries(ScannedFile(settings, scan))
        scans.append(scan)
        if chunk.encoding.is_unsure:
            outcome.unsure[source.path] = chunk.encoding
        if not chunk.takes_fixes:
            add_layout(outcome.layouts, source.path, Layout(chunk, scan))
    for later in scans[1:]:
        scans[0].extend(later)
    return scans[0]


def _with_few_summaries(file: ScannedFile) -> Scan:
    """Keep only the summaries that a link rule is concerned with, and the first."""
    scan = file.scan
    concerns = [rule.concerns for rule in file.settings.rules.values() if rule.concerns]
    typed = [it for it in scan.summaries if it.record_type]
    scan.summaries = typed[:1] + [it for it in typed[1:] if any(of(it) for of in concerns)]
    return scan
