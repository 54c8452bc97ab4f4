"""Moving a run's scans to disk, from the moment that they grow too large for memory."""

import math
from typing import TYPE_CHECKING

from picalint.engine.scans import Scan, ScannedFile
from picalint.run.batches import Batch, Outcome
from picalint.run.source_maps import Layout, Placed

if TYPE_CHECKING:
    from picalint.collection.shelf import Shelf
    from picalint.engine.spill import Spill
    from picalint.engine.spool import Spool

MOST_TEXT = 15_000_000
"""Past this, the records' texts go to a shelf, which costs little time."""
MOST_BYTES = 160_000_000
"""About 110,000 serials. Past this all goes to disk, where a record takes much longer."""
_BYTES_PER_ITEM = 1000
"""Of a finding, and of a summary besides its text."""
# With few summaries or none, the disk costs little.
_SHARE_WITHOUT_SUMMARIES = 0.05


class Overflow:
    def __init__(self, *, may_spill: bool, keeps_summaries: bool) -> None:
        self.spill: Spill | None = None
        share = 1 if keeps_summaries else _SHARE_WITHOUT_SUMMARIES
        self._most_bytes = MOST_BYTES * share if may_spill else math.inf
        self._shelf: Shelf | None = None
        self._placed: Spool[Placed] | None = None
        self._bytes = self._text = 0
        self._held: dict[str, None] = {}

    def before(self, outcome: Outcome) -> None:
        """The outcome is not yet among the files."""
        if self.spill:
            return
        for scan in (it for it in outcome.scans if isinstance(it, Scan)):
            if self._text < MOST_TEXT:
                self._text += sum(len(it.encoded_text) for it in scan.summaries)
            else:
                self._shelf = self._shelf or _new_shelf()
                scan.summaries = self._shelf.lighten(scan.summaries)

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
        self._held |= dict.fromkeys(source.path for source in batch.sources)
        if self._bytes > self._most_bytes:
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


def _new_shelf() -> "Shelf":
    from picalint.collection.shelf import Shelf  # Most runs need no temporary file.

    return Shelf()
