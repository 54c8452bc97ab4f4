"""This module reads the record files on disk into summaries. It runs in a thread."""

import os
from contextlib import suppress
from typing import NamedTuple

from picalint.engine.scans import ScannedFile
from picalint.engine.settings import Settings
from picalint.project.resolver import Resolver
from picalint.run.batches import Source
from picalint.run.scanning import Progress, scan_sources
from picalint.run.sources import Sources

Stamp = tuple[int, int, int]


class SavedFiles(NamedTuple):
    """These are the record files under one root folder, in the order of their absolute paths."""

    files: dict[str, ScannedFile]
    stamps: dict[str, Stamp | None]
    """This tells when each file last changed, also for those that could not be read."""

    @property
    def is_whole(self) -> bool:
        return len(self.files) == len(self.stamps)

    def name_of(self, *paths: str | None) -> str | None:
        """Return the first of these paths that is a saved file. Windows ignores letter case."""
        name = next((path for path in paths if path in self.files), None)
        if name or os.name != "nt":
            return name
        wanted = {path.lower() for path in paths if path}
        return next((path for path in self.files if path.lower() in wanted), None)


def stamp_of(path: str) -> Stamp | None:
    with suppress(OSError):
        status = os.stat(path)
        return status.st_mtime_ns, status.st_ctime_ns, status.st_size
    return None


def read_saved(
    root: str, resolver: Resolver, old: SavedFiles | None, progress: Progress
) -> SavedFiles:
    """Read the files that changed since `old`, and return `old` itself if none did."""
    found = Sources(resolver)
    found.add_checked([root] if os.path.isdir(root) else [])
    stamps = {source.absolute: stamp_of(source.absolute) for source in found.in_order()}
    kept = {}
    if old:
        for path, file in old.files.items():
            is_unchanged = stamps.get(path, ()) == old.stamps[path]
            if is_unchanged and file.settings is _settings_now(path, file, resolver):
                kept[path] = file
        if stamps == old.stamps and len(kept) == len(old.files):
            return old
    changed = [Source(path, path, is_checked=False) for path in stamps if path not in kept]
    scanned = scan_sources(changed, resolver, progress=progress)
    kept |= scanned.storage.files
    files = {path: kept[path] for path in stamps if path in kept}
    return SavedFiles(files, stamps)


def _settings_now(path: str, file: ScannedFile, resolver: Resolver) -> Settings:
    """Return today's settings for an unchanged file, whose catalogue is the same as before."""
    return resolver.settings_for(path, profile=file.settings.profile.name)
