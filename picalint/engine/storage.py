"""A storage keeps the scans of a run until the review. This one keeps them in memory.

A run that outgrows memory goes on with a `DiskStorage`, and the same review reads either.
"""

from collections.abc import Container, Iterable, Iterator
from typing import TYPE_CHECKING

from picalint.collection.collection import Collection
from picalint.collection.summary import Summary
from picalint.engine.findings import Finding, position
from picalint.engine.scans import ScannedFile

if TYPE_CHECKING:
    from picalint.collection.references import References

Window = tuple[Container[Summary] | None, Collection]
"""This is a collection, after the records in it that are to be judged now. None means all."""


class FindingList:
    """This list takes findings in any order, and gives them back file by file."""

    def __init__(self) -> None:
        self._by_path: dict[str, list[Finding]] = {}

    def add(self, path: str, findings: Iterable[Finding]) -> None:
        self._by_path.setdefault(path, []).extend(findings)

    def of(self, path: str) -> Iterable[Finding]:
        """Return the findings of one file, in the order of their positions."""
        return sorted(self._by_path.get(path, ()), key=position)


class Storage:
    """A storage holds the scanned files of a run by their paths."""

    def __init__(self, files: dict[str, ScannedFile]) -> None:
        self.files = files

    def add(self, path: str, part: ScannedFile) -> None:
        """Keep the scan of a file, or of its next chunk."""
        if self.files.setdefault(path, part) is not part:
            self.files[path].scan.extend(part.scan)

    def summaries_of(self, path: str) -> Iterable[Summary]:
        return self.files[path].scan.summaries

    def findings_of(self, path: str) -> Iterable[Finding]:
        """Return the findings within the records of one file, in the order of their positions."""
        return self.files[path].scan.findings

    def windows(
        self, paths: list[str], checked: Container[str], references: "References | None"
    ) -> Iterator[Window]:
        """Yield the records of files whose IDNs share a link space. In memory, all come at once."""
        local = [summary for path in paths for summary in self.summaries_of(path)]
        if not references:
            yield None, Collection(local)
            return
        of_checked = [summary for summary in local if summary.path in checked]
        yield None, references.collection(local, of_checked, self.files[paths[0]].settings.profile)

    def new_list(self) -> FindingList:
        return FindingList()

    def kept(self, findings: Iterable[Finding]) -> Iterable[Finding]:
        """Return the findings so that they can be read more than once."""
        return list(findings)
