"""Records that are asked and never checked: those of indexes, of record files, of the catalogue."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

from picalint.collection.collection import Collection
from picalint.collection.needs import FEW, needed_keys
from picalint.collection.store import Key, Store, StoredRecord
from picalint.collection.succession import continuations, followers
from picalint.collection.summary import Summary, summarise
from picalint.formats.lines import LINE_FORMATS, read_record
from picalint.formats.plain import PLAIN
from picalint.profiles.marc import MARC_PROFILE
from picalint.profiles.model import Profile

if TYPE_CHECKING:
    from picalint.collection.online import Catalogue


class References:
    """For each IDN the first store that has it counts, and the catalogue comes last."""

    def __init__(self, stores: Sequence[Store], catalogue: "Catalogue | None" = None) -> None:
        self.stores = stores
        self.catalogue = catalogue

    def close(self) -> None:
        for store in self.stores:
            store.close()

    def find(self, idn: str, profile: Profile) -> Summary | None:
        return next(iter(self.load([idn], profile)), None)

    def search(self, typed: str, profile: Profile, limit: int) -> list[Summary]:
        """Those with a title word that starts with each word typed; the shortest titles first."""
        found: dict[str, Summary] = {}
        for store in self.stores:
            ids = store.ids_by_title(typed, limit)
            by_id = {it.id: it for it in store.records(ids) if it.profile == profile.name}
            for stored in filter(None, map(by_id.get, ids)):
                found.setdefault(stored.idn, _of_store(store, stored, profile))
        return list(found.values())[:limit]

    def load(self, idns: Iterable[str], profile: Profile) -> list[Summary]:
        """Those that are known, in the order of their IDNs."""
        found: dict[str, Summary] = {}
        wanted = set(idns)
        for store in self.stores:
            for stored in _with(store, Key.IDN, wanted - found.keys(), profile):
                found[stored.idn] = _of_store(store, stored, profile)
        for idn, text in self._answers(wanted - found.keys(), profile).items():
            if text and self.catalogue:
                found[idn] = _summary(self.catalogue.host, text, PLAIN.name, profile)
        return [found[idn] for idn in sorted(found)]

    def fetch(
        self, records: Iterable[Summary], profile: Profile, known: Iterable[Summary] = ()
    ) -> None:
        """Asks the catalogue for these records' targets that nothing else knows, and waits."""
        self.fetch_idns(targets_of(records).difference(it.idn for it in known), profile)

    def fetch_idns(self, idns: set[str], profile: Profile) -> None:
        if self.catalogue and profile.name == MARC_PROFILE:
            for store in self.stores:
                idns = idns - {it.idn for it in _with(store, Key.IDN, idns, profile)}
            self.catalogue.fetch(idns)

    def collection(
        self, local: Sequence[Summary], checked: Sequence[Summary], profile: Profile
    ) -> Collection:
        """The local records, and all that the link rules need to judge the checked ones."""
        later: dict[str, list[str]] = {}
        for earlier, idn in (step for record in local for step in continuations(record)):
            later.setdefault(earlier, []).append(idn)

        def successors(idns: set[str]) -> set[str]:
            return self.successors(idns).union(*(later.get(idn, ()) for idn in idns))

        wanted = self.related(checked, profile) | followers(checked, successors)
        return self.completed(local, wanted, profile)

    def completed(self, local: Sequence[Summary], idns: set[str], profile: Profile) -> Collection:
        """A local record stands in for its copy."""
        idns = idns - {it.idn for it in local}
        missing = {idn for idn, text in self._answers(idns, profile).items() if text is None}
        return Collection([*local, *self.load(idns, profile)], missing)

    def related(self, records: Sequence[Summary], profile: Profile) -> set[str]:
        """The IDNs at the other end of their links, and of those with their ISSNs and numbers."""
        keys = needed_keys(records)
        idns = keys.pop(Key.IDN)
        for key, values in keys.items():
            idns |= self._idns_with(key, values, profile, -1 if key is Key.TARGET else FEW)
        return idns

    def successors(self, idns: set[str]) -> set[str]:
        return {idn for store in self.stores for idn in store.successors(idns)}

    def _idns_with(
        self, key: Key, values: set[str] | list[str], profile: Profile, limit: int = -1
    ) -> set[str]:
        return {it.idn for store in self.stores for it in _with(store, key, values, profile, limit)}

    def _answers(self, idns: set[str], profile: Profile) -> dict[str, str | None]:
        return self.catalogue.known(idns) if self.catalogue and profile.name == MARC_PROFILE else {}


def targets_of(records: Iterable[Summary]) -> set[str]:
    return {link.target for it in records if not it.is_foreign for link in it.links if link.target}


def _with(
    store: Store, key: Key, values: Iterable[str], profile: Profile, limit: int = -1
) -> Iterator[StoredRecord]:
    # An IDN means something only within its catalogue.
    found = store.records(store.ids_with(key, values, limit))
    return (it for it in found if it.profile == profile.name)


def _of_store(store: Store, stored: StoredRecord, profile: Profile) -> Summary:
    name = f"{store.path}, {store.date}" if store.date else store.path
    return _summary(name, stored.text, stored.format, profile)


@lru_cache(maxsize=4096)
def _summary(name: str, text: str, format: str, profile: Profile) -> Summary:
    return replace(
        summarise(read_record(text, profile, LINE_FORMATS[format]), "", 1), reference=name
    )
