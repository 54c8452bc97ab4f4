"""This module scans many files, in this process or in workers, always with the same result."""

import os
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from picalint.engine.scans import ScannedFile
from picalint.engine.storage import Storage
from picalint.errors import PicalintError
from picalint.formats.chunks import Chunk
from picalint.project.resolver import Resolver
from picalint.run.batches import Batch, BatchResult, Source, make_batches, scan_batch, sizes_of

MOST_BYTES_IN_MEMORY = 240_000_000
"""This is about 80,000 serials. On disk, a record takes about twice as long."""
# Below this much for each, starting workers takes longer than they save.
_BYTES_PER_WORKER = 3_000_000
_SIZE_OF_A_PIPE = 1_000_000

Progress = Callable[[float], None]
"""This is told the share of the work that is done, from 0 to 1."""


class Scanned(NamedTuple):
    storage: Storage
    errors: dict[str, PicalintError]
    """These are the files that could not be read, by their paths."""
    plugin_failures: dict[str, PicalintError]


def scan_sources(
    sources: list[Source],
    resolver: Resolver,
    *,
    jobs: int | None = 1,
    progress: Progress | None = None,
    piped: Mapping[str, Iterator[Chunk]] | None = None,
    may_use_disk: bool = False,
) -> Scanned:
    """Scan the files with at most `jobs` processes, or with one for each core if that is None."""
    piped = piped or {}
    sizes = [
        _SIZE_OF_A_PIPE if source.path in piped and not os.path.isfile(source.absolute) else size
        for source, size in zip(sources, sizes_of(sources), strict=True)
    ]
    total, done, bytes_in_memory = sum(sizes), 0, 0
    storage = Storage({})
    errors: dict[str, PicalintError] = {}
    plugin_failures: dict[str, PicalintError] = {}
    batches = make_batches(sources, sizes, resolver, piped)
    for batch, result in _results(batches, total, resolver, jobs or _cores()):
        plugin_failures = result.plugin_failures | plugin_failures
        for source, scan in result.scans:
            if isinstance(scan, PicalintError):
                errors.setdefault(source.path, scan)
                storage.files.pop(source.path, None)
            elif source.path not in errors:
                bytes_in_memory += scan.estimated_size() if may_use_disk else 0
                settings = resolver.settings_for(source.absolute, profile=scan.catalogue)
                storage.add(source.path, ScannedFile(settings, scan))
        if may_use_disk and bytes_in_memory > MOST_BYTES_IN_MEMORY:
            from picalint.engine.disk_storage import DiskStorage  # Most runs need no SQLite.

            storage, may_use_disk = DiskStorage(storage.files), False
        done += batch.size
        if progress:
            progress(min(done / total, 1))
    return Scanned(storage, errors, plugin_failures)


def _results(
    batches: Iterator[Batch], size: int, resolver: Resolver, jobs: int
) -> Iterator[tuple[Batch, BatchResult]]:
    workers = min(jobs, size // _BYTES_PER_WORKER)
    if workers < 2:
        return ((batch, scan_batch(batch, resolver)) for batch in batches)
    from picalint.run.workers import scan_in_workers  # multiprocessing is slow to import.

    return scan_in_workers(batches, resolver, workers - 1)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
