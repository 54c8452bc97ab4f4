"""A collection that is too large for memory is kept in a store, and seen a window at a time."""

import pickle
from collections.abc import Container, Iterable, Iterator
from functools import cached_property
from itertools import pairwise

from picalint.collection.collection import Collection
from picalint.collection.needed_records import FEW, needed_keys
from picalint.collection.references import References
from picalint.collection.store import Key, Store
from picalint.collection.store_writer import SourceFile, temporary_space, temporary_writer
from picalint.collection.succession import followers
from picalint.collection.summary import Summary
from picalint.profiles.model import Profile

WINDOW_BYTES = 8_000_000


class CollectionOnDisk:
    """This holds the records of one link space. All are added before any is asked for."""

    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._ids: dict[str, range] = {}
        """These are the numbers in the store of each file's records."""
        self._starts, self._size = [1], 0
        """These are the first record of each window, and the number of bytes in the last window."""
        with temporary_writer() as writer:
            self._writer = writer

    def add(self, path: str, summaries: Iterable[Summary]) -> None:
        origin = SourceFile("", self._profile.name)
        first = self._ids[path].start if path in self._ids else self._writer.count + 1
        with temporary_space():
            for summary in summaries:
                # Unlike an index, this store never leaves the process, so it may hold pickles.
                self._writer.add(origin, summary, data=(data := pickle.dumps(summary)))
                self._size += len(data)
                if self._size >= WINDOW_BYTES:
                    self._starts.append(self._writer.count + 1)
                    self._size = 0
        self._ids[path] = range(first, self._writer.count + 1)

    def records_of(self, path: str) -> Iterator[Summary]:
        for number in self._ids.get(path, ()):
            yield self._load([number])[number]

    def windows(
        self, paths: Container[str], checked: Container[str], references: References | None
    ) -> Iterator[tuple[set[Summary], Collection]]:
        """Yield each record of these paths once, in a collection with all that link rules need."""
        references = references or References(())

        def successors(idns: set[str]) -> set[str]:
            return self._store.successors(idns) | references.successors(idns)

        for ends in pairwise([*self._starts, self._writer.count + 1]):
            loaded = self._load(range(*ends))
            window = [it for it in loaded.values() if it.path in paths]
            wanted = references.related([it for it in window if it.path in checked], self._profile)
            wanted |= followers(window, successors)
            loaded |= self._load(self._neighbours(window, wanted) - loaded.keys())
            local = [loaded[it] for it in sorted(loaded) if loaded[it].path in paths]
            yield set(window), references.completed(local, wanted, self._profile)

    def _neighbours(self, window: list[Summary], idns: set[str]) -> set[int]:
        keys = needed_keys(window)
        keys[Key.IDN] |= idns
        del keys[Key.TARGET]  # A record that links into this window is judged in its own.
        ids = {self._ids[it.path].start for it in window}
        return ids.union(*(self._store.ids_with(key, keys[key], FEW) for key in keys))

    def _load(self, ids: Iterable[int]) -> dict[int, Summary]:
        return {it.id: pickle.loads(it.data) for it in self._store.records(ids)}

    @cached_property
    def _store(self) -> Store:
        with temporary_space():
            return self._writer.finish("TMPDIR", keeps_repeated=True)
