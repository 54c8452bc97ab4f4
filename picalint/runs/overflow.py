"""Moving a run's scans to disk, from the moment that they grow too large for memory."""

from typing import TYPE_CHECKING

from picalint.engine.scans import Scan, ScannedFile
from picalint.runs.batches import Batch, Outcome
from picalint.runs.layouts import Layout, Placed

if TYPE_CHECKING:
    from picalint.engine.spill import Spill
    from picalint.engine.spool import Spool

MOST_BYTES = 240_000_000
"""About 100,000 serials. On disk a record takes longer, so smaller runs stay in memory."""
_BYTES_PER_ITEM = 1000
"""Of a finding, and of a summary besides its text."""


class Overflow:
    def __init__(self) -> None:
        self.spill: Spill | None = None
        self._placed: Spool[Placed] | None = None
        self._bytes = 0
        self._held: dict[str, None] = {}

    def after(
        self,
        batch: Batch,
        outcome: Outcome,
        files: dict[str, ScannedFile],
        layouts: dict[str, Layout],
    ) -> None:
        """The batch's outcome is already among the files and layouts."""
        scans = [it for it in outcome.scans if isinstance(it, Scan)]
        self._bytes += sum(len(it.summaries) + len(it.findings) for it in scans) * _BYTES_PER_ITEM
        self._bytes += batch.size if any(it.summaries for it in scans) else 0
        self._held |= dict.fromkeys(source.path for source in batch.sources)
        if self._bytes > MOST_BYTES:
            for path in filter(files.__contains__, self._held):
                self._move(path, files[path], layouts.get(path))
            self._held.clear()

    def _move(self, path: str, file: ScannedFile, layout: Layout | None) -> None:
        from picalint.engine.spill import Spill  # Most runs need no SQLite.
        from picalint.engine.spool import Spool

        if layout:
            self._placed = self._placed or Spool()
            layout.move_to(self._placed, path, file.scan)
        self.spill = self.spill or Spill()
        self.spill.take(path, file)
