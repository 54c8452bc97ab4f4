"""This collection finds records by the same keys as a store, but may change record by record."""

from collections.abc import Iterable

from picalint.collection.collection import Collection
from picalint.collection.needed_records import keys_of, needed_keys
from picalint.collection.references import References
from picalint.collection.store import Key
from picalint.collection.succession import continuations, followers
from picalint.collection.summary import Summary
from picalint.profiles.model import Profile

_Keys = Iterable[tuple[Key, str]]
_IDN_KEYS = (Key.IDN, Key.FORMER_IDN)


class _RecordsByKey:
    """Nearly every key has one record, so lists keep this much smaller than sets would."""

    def __init__(self) -> None:
        self._records: dict[Key, dict[str, list[Summary]]] = {key: {} for key in Key}

    def add(self, record: Summary, keys: _Keys) -> None:
        for key, value in keys:
            self._records[key].setdefault(value, []).append(record)

    def remove(self, record: Summary, keys: _Keys) -> None:
        for key, value in keys:
            self._records[key][value].remove(record)
            if not self._records[key][value]:
                del self._records[key][value]

    def find(self, keys: _Keys) -> set[Summary]:
        return {record for key, value in keys for record in self._records[key].get(value, ())}


class ChangingCollection:
    """These are the records of one link space in an editor's files, with its references behind."""

    def __init__(self, references: References | None) -> None:
        self._references = references or References(())
        self._records: set[Summary] = set()
        self._having = _RecordsByKey()
        self._needing = _RecordsByKey()
        self._successors: dict[str, list[str]] = {}

    def __contains__(self, record: Summary) -> bool:
        return record in self._records

    def add(self, record: Summary) -> None:
        self._records.add(record)
        self._having.add(record, keys_of(record))
        self._needing.add(record, _needs_of([record]))
        for earlier, later in continuations(record):
            self._successors.setdefault(earlier, []).append(later)

    def remove(self, record: Summary) -> None:
        self._records.remove(record)
        self._having.remove(record, keys_of(record))
        self._needing.remove(record, _needs_of([record]))
        for earlier, later in continuations(record):
            self._successors[earlier].remove(later)

    def neighbours(self, records: list[Summary]) -> set[Summary]:
        """Return the records that these need or are needed by, and those that continue them."""
        own_keys = {key for record in records for key in keys_of(record)}
        later = [(Key.IDN, idn) for idn in followers(records, self._next_titles)]
        return self._having.find([*_needs_of(records), *later]) | self._needing.find(own_keys)

    def affected_by(self, changed: list[Summary]) -> set[Summary]:
        """Return the records whose link problems may change when these come or go.

        A record puts in doubt the others that have or had its IDN, and hides a reference's copy.
        """
        rivals = self._sharing_idns(_idns_of(changed)).union(changed)
        copies = self._references.load(_idns_of(rivals), changed[0].profile)
        return self.neighbours([*rivals, *copies])

    def window(self, judged: list[Summary], more: set[Summary], profile: Profile) -> Collection:
        """Return `judged` and `more`, and all that link rules need in order to judge the former."""
        wanted = self._references.related(judged, profile) | followers(judged, self._next_titles)
        local = self._having.find(_needs_of(judged)).union(judged, more)
        local |= self._sharing_idns(wanted | _idns_of(local))
        in_order = sorted(local, key=lambda record: (record.path, record.line))
        return self._references.completed(in_order, wanted, profile)

    def _sharing_idns(self, idns: set[str]) -> set[Summary]:
        """Return the records that have or had these IDNs, and so on for their other IDNs."""
        found: set[Summary] = set()
        seen, newest = set(idns), idns
        while newest:
            more = self._having.find((key, idn) for key in _IDN_KEYS for idn in newest)
            found |= more
            newest = _idns_of(more) - seen
            seen |= newest
        return found

    def _next_titles(self, idns: set[str]) -> set[str]:
        local = (self._successors.get(idn, ()) for idn in idns)
        return self._references.successors(idns).union(*local)


def _needs_of(records: list[Summary]) -> _Keys:
    return [(key, value) for key, values in needed_keys(records).items() for value in values]


def _idns_of(records: Iterable[Summary]) -> set[str]:
    return {idn for record in records for idn in (record.idn, *record.former_idns) if idn}
