"""References are records that are looked up but never checked: in indexes, in files, or online."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

from picalint.collection.collection import Collection
from picalint.collection.needed_records import FEW, needed_keys
from picalint.collection.store import Key, Store, StoredRecord
from picalint.collection.succession import continuations, followers
from picalint.collection.summary import Summary, summarise
from picalint.formats.line_formats import LINE_FORMATS, read_record
from picalint.formats.plain import PLAIN
from picalint.profiles.loader import PROFILE_NAMES, load_profile, profile_from
from picalint.profiles.model import Profile
from picalint.profiles.sru_services import sru_services
from picalint.profiles.target_kinds import links_to_authorities

if TYPE_CHECKING:
    from picalint.collection.online import OnlineCatalogues, SruClient


class References:
    """For each IDN the first store that has it counts, and the online catalogue comes last.

    A `profile` given to a method stands for all catalogues that share their IDNs with it.
    """

    def __init__(self, stores: Sequence[Store], online: "OnlineCatalogues | None" = None) -> None:
        self.stores = stores
        self.online = online

    def close(self) -> None:
        for store in self.stores:
            store.close()

    def search(self, typed: str, profile: Profile, limit: int) -> list[Summary]:
        """Return the records that have a title word for each word begun, short titles first.

        They are authority records if the profile is for those, and otherwise titles.
        """
        found: dict[str, Summary] = {}
        for store in self.stores:
            names = profiles_in(store, profile)
            names = [it for it in names if load_profile(it).is_authority == profile.is_authority]
            ids = store.ids_by_title(typed, limit, names)
            by_id = {stored.id: stored for stored in store.records(ids)}
            for stored in filter(None, map(by_id.get, ids)):
                found.setdefault(stored.idn, _from_store(store, stored, profile))
        return list(found.values())[:limit]

    def load(self, idns: Iterable[str], profile: Profile) -> list[Summary]:
        """Return the records that are known, in the order of their IDNs."""
        wanted = set(idns)
        found: dict[tuple[str, bool], Summary] = {}
        for store in self.stores:
            records = [
                _from_store(store, it, profile) for it in _with(store, Key.IDN, wanted, profile)
            ]
            for record in sorted(records, key=lambda it: it.is_foreign):
                found.setdefault((record.idn or "", record.is_authority), record)
        for record in self._from_online(wanted - {idn for idn, _ in found}, profile):
            found.setdefault((record.idn or "", record.is_authority), record)
        return [found[key] for key in sorted(found)]

    def fetch(self, idns: set[str], profile: Profile) -> None:
        """Ask the online catalogue for the IDNs that no store knows, and wait."""
        client = self._client(profile)
        if not client:
            return
        for store in self.stores:
            idns = idns - {stored.idn for stored in _with(store, Key.IDN, idns, profile)}
            for stored in list(_with(store, Key.FORMER_IDN, idns, profile)):
                idns = idns.difference(_from_store(store, stored, profile).former_idns)
        client.fetch(idns)

    def collection(
        self, local: Sequence[Summary], checked: Sequence[Summary], profile: Profile
    ) -> Collection:
        """Return the local records with all that the link rules need to judge the checked ones."""
        later: dict[str, list[str]] = {}
        for earlier, idn in (step for record in local for step in continuations(record)):
            later.setdefault(earlier, []).append(idn)

        def successors(idns: set[str]) -> set[str]:
            return self.successors(idns).union(*(later.get(idn, ()) for idn in idns))

        wanted = self.related(checked, profile) | followers(checked, successors)
        return self.completed(local, wanted, profile)

    def completed(self, local: Sequence[Summary], idns: set[str], profile: Profile) -> Collection:
        """Return the local records with those that have these IDNs. A local one hides its copy."""
        own = {(record.idn, record.is_authority) for record in local}
        idns = idns.difference(idn for idn, _ in own)
        others = [it for it in self.load(idns, profile) if (it.idn, it.is_authority) not in own]
        missing = {idn for idn, text in self.answers(idns, profile).items() if text is None}
        return Collection([*local, *others], missing)

    def related(self, records: Sequence[Summary], profile: Profile) -> set[str]:
        """Return the IDNs of the records that the link rules compare these with."""
        keys = needed_keys(records)
        idns = keys.pop(Key.IDN)
        # The online catalogue may have answered an old IDN with the record that took its place.
        idns |= {record.idn for record in self._from_online(idns, profile) if record.idn}
        for key, values in keys.items():
            limit = -1 if key is Key.TARGET else FEW
            for store in self.stores:
                idns.update(stored.idn for stored in _with(store, key, values, profile, limit))
        return idns

    def successors(self, idns: set[str]) -> set[str]:
        """Return the IDNs of the titles that continue these."""
        return {idn for store in self.stores for idn in store.successors(idns)}

    def answers(self, idns: set[str], profile: Profile) -> dict[str, str | None]:
        """Return what the online catalogue has said about these IDNs, without asking it."""
        client = self._client(profile)
        return client.known(idns) if client else {}

    def _from_online(self, idns: set[str], profile: Profile) -> list[Summary]:
        client = self._client(profile)
        if not client:
            return []
        own = _profile_named(client.service.catalogue, profile)
        texts = filter(None, client.known(sorted(idns)).values())
        return [_summary(client.host, text, PLAIN.name, own) for text in texts]

    def _client(self, profile: Profile) -> "SruClient | None":
        return self.online.clients.get(profile.link_space) if self.online else None


def unknown_targets(records: Iterable[Summary], known: Iterable[Summary]) -> set[str]:
    """Return the IDNs of linked titles that no known record has, and that an SRU service may."""
    idns = {
        link.target
        for record in records
        if not record.is_foreign and record.profile.name in sru_services()
        for link in record.all_links
        if link.target and not links_to_authorities(record.profile.fields[link.tag])
    }
    for record in known:
        idns.difference_update((record.idn, *record.former_idns))
    return idns


def profiles_in(store: Store, profile: Profile) -> list[str]:
    """Return the names of the catalogues in a store that share their IDNs with a profile."""
    return [
        name
        for name in sorted(store.profiles)
        if name == profile.name
        or (name in PROFILE_NAMES and load_profile(name).link_space == profile.link_space)
    ]


def _with(
    store: Store, key: Key, values: Iterable[str], profile: Profile, limit: int = -1
) -> Iterator[StoredRecord]:
    return store.records(store.ids_with(key, values, limit, profiles_in(store, profile)))


def _from_store(store: Store, stored: StoredRecord, profile: Profile) -> Summary:
    name = f"{store.path}, {store.date}" if store.date else store.path
    return _summary(name, stored.text, stored.format, _profile_named(stored.profile, profile))


def _profile_named(name: str, profile: Profile) -> Profile:
    """Return another catalogue's profile with the labels and carriers that a project adds."""
    if name == profile.name:
        return profile
    return profile_from(profile.recipe._replace(name=name, schema=None))


@lru_cache(maxsize=4096)
def _summary(name: str, text: str, format: str, profile: Profile) -> Summary:
    record = read_record(text, profile, LINE_FORMATS[format])
    return replace(summarise(record, "", 1), reference=name)
