"""Scanning many files, in this process or in workers, with the same result in the same order."""

import os
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from picalint.engine.scans import ScannedFile
from picalint.errors import PicalintError
from picalint.formats.chunks import Chunk
from picalint.formats.encoding import Encoding
from picalint.project.resolver import Resolver
from picalint.run.batches import Batch, Outcome, Source, make_batches, scan_batch, sizes_of
from picalint.run.overflow import Overflow
from picalint.run.source_maps import Layout, add_layout

# Below this much for each, starting workers takes longer than they save.
_BYTES_PER_WORKER = 3_000_000
_SIZE_OF_A_PIPE = 1_000_000
SMALL_RUN = 5_000_000
"""Below this many bytes all summaries are kept, so that no rule sees less."""

Progress = Callable[[float], None]
"""Is told the share that is done, from 0 to 1."""


class Scanned(NamedTuple):
    files: dict[str, ScannedFile]
    errors: dict[str, PicalintError]
    """By the path of the file that could not be read."""
    plugin_failures: dict[str, PicalintError]
    unsure: dict[str, Encoding]
    """The files whose encoding is only guessed."""
    layouts: dict[str, Layout]
    """Of the files that get no fixes."""


def scan_sources(
    sources: list[Source],
    resolver: Resolver,
    jobs: int | None = 1,
    progress: Progress | None = None,
    piped: Mapping[str, Iterator[Chunk]] | None = None,
    overflow: Overflow | None = None,
    keeps_summaries: bool = True,
) -> Scanned:
    """`jobs` is the most processes to use; none for as many as there are cores."""
    piped = piped or {}
    sizes = sizes_of(sources)
    if piped:
        sizes = [
            _SIZE_OF_A_PIPE if it.path in piped else size
            for it, size in zip(sources, sizes, strict=True)
        ]
    total = sum(sizes)
    if not keeps_summaries and (piped or total >= SMALL_RUN):
        sources = [it._replace(keeps_summaries=False) for it in sources]
    batches = make_batches(sources, sizes, resolver, piped)
    files, errors, plugin_failures, unsure, layouts = scanned = Scanned({}, {}, {}, {}, {})
    done = 0
    for batch, outcome in _outcomes(batches, total, resolver, jobs or _cores()):
        if overflow:
            overflow.before(outcome)
        for path, layout in outcome.layouts.items():
            add_layout(layouts, path, layout)
        unsure.update(outcome.unsure)
        for code, failure in outcome.plugin_failures.items():
            plugin_failures.setdefault(code, failure)
        for (path, absolute, *_), scan in zip(batch.sources, outcome.scans, strict=True):
            if isinstance(scan, PicalintError):
                errors.setdefault(path, scan)
                files.pop(path, None)
            elif path in files:
                files[path].scan.extend(scan)
            elif path not in errors:
                settings = resolver.settings_for(absolute, profile=outcome.catalogues[path])
                files[path] = ScannedFile(settings, scan)
        if overflow:
            overflow.after(batch, outcome, files, layouts)
        done += batch.size
        if progress:
            progress(min(done / total, 1))
    return scanned


def _outcomes(
    batches: Iterator[Batch], size: int, resolver: Resolver, jobs: int
) -> Iterator[tuple[Batch, Outcome]]:
    workers = min(jobs, size // _BYTES_PER_WORKER)
    if workers < 2:
        return ((batch, scan_batch(batch, resolver)) for batch in batches)
    from picalint.run.workers import scan_in_workers  # multiprocessing is slow to import.

    return scan_in_workers(batches, resolver, workers - 1)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
