"""This storage keeps findings and summaries in temporary files, for a run too large for memory."""

import pickle
import sqlite3
import weakref
from collections.abc import Container, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING

from picalint.collection.on_disk import CollectionOnDisk
from picalint.collection.store_writer import temporary_space
from picalint.collection.summary import Summary
from picalint.engine.findings import Finding, position
from picalint.engine.scans import ScannedFile
from picalint.engine.storage import FindingList, Storage, Window

if TYPE_CHECKING:
    from picalint.collection.references import References

_PAGE_LENGTH = 20
_TABLES = """
PRAGMA journal_mode = OFF;
CREATE TABLE pages (path TEXT, line INTEGER, column INTEGER, code TEXT, data BLOB);
CREATE INDEX positions ON pages (path, line, column, code);
"""


class FindingsOnDisk(FindingList):
    """This keeps findings in a temporary database, and yields them in the order of their adding."""

    def __init__(self) -> None:
        with temporary_space():
            self._connection = sqlite3.connect("", check_same_thread=False)
            weakref.finalize(self, self._connection.close)
            self._connection.executescript(_TABLES)

    def add(self, path: str, findings: Iterable[Finding]) -> None:
        """These stay together, so nothing that is added at another time may belong between them."""
        remaining = iter(findings)
        while page := list(islice(remaining, _PAGE_LENGTH)):
            row = (ascii(path), *position(page[0]), pickle.dumps(page))
            with temporary_space():
                self._connection.execute("INSERT INTO pages VALUES (?, ?, ?, ?, ?)", row)

    def of(self, path: str) -> Iterator[Finding]:
        return self._read("WHERE path = ? ORDER BY line, column, code, rowid", ascii(path))

    def __iter__(self) -> Iterator[Finding]:
        return self._read("ORDER BY rowid")

    def _read(self, clauses: str, *parameters: str) -> Iterator[Finding]:
        with temporary_space():
            for (data,) in self._connection.execute(
                f"SELECT data FROM pages {clauses}", parameters
            ):
                yield from pickle.loads(data)


class DiskStorage(Storage):
    """The scans in `files` keep their ignore comments and counts, but no finding or summary."""

    def __init__(self, files: dict[str, ScannedFile]) -> None:
        """Take over the files that a storage in memory has collected so far."""
        super().__init__({})
        self._findings = FindingsOnDisk()
        self._collections: dict[str, CollectionOnDisk] = {}
        for path, file in files.items():
            self.add(path, file)

    def add(self, path: str, part: ScannedFile) -> None:
        profile, scan = part.settings.profile, part.scan
        if profile.link_space not in self._collections:
            self._collections[profile.link_space] = CollectionOnDisk(profile)
        self._collections[profile.link_space].add(path, scan.summaries)
        self._findings.add(path, scan.findings)
        scan.summaries, scan.findings = [], []
        super().add(path, part)

    def summaries_of(self, path: str) -> Iterator[Summary]:
        return self._collection_of(path).records_of(path)

    def findings_of(self, path: str) -> Iterator[Finding]:
        return self._findings.of(path)

    def windows(
        self, paths: list[str], checked: Container[str], references: "References | None"
    ) -> Iterator[Window]:
        return self._collection_of(paths[0]).windows(set(paths), checked, references)

    def new_list(self) -> FindingsOnDisk:
        return FindingsOnDisk()

    def kept(self, findings: Iterable[Finding]) -> FindingsOnDisk:
        on_disk = FindingsOnDisk()
        on_disk.add("", findings)
        return on_disk

    def _collection_of(self, path: str) -> CollectionOnDisk:
        return self._collections[self.files[path].settings.profile.link_space]
