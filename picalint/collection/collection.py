"""All the records that link rules see, found by their identifiers."""

from collections.abc import Container, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from picalint.collection.succession import History, Step
from picalint.collection.summary import Summary
from picalint.records.relationships.links import Link

_FEW_LINKS = 8


class Pair(NamedTuple):
    """A link whose target is in the collection."""

    source: Summary
    link: Link
    target: Summary
    back_links: list[Link]

    @property
    def leaves_catalogue(self) -> bool:
        """Tell whether the target is of another catalogue, and not one whose type is cut off."""
        if not self.target.is_foreign:
            return False
        return self.source.profile.record_types.misfit(self.target.record_type[:3]) is not None


class Collection:
    def __init__(self, records: Iterable[Summary], missing: Container[str] = ()) -> None:
        """`records` come in the order of their paths and lines."""
        self.records = list(records)
        self.missing = missing
        """The IDNs that the catalogue was asked for, and doesn't have."""
        self._by_idn = {it.idn: it for it in reversed(self.records) if it.idn}
        self._repeated = {
            it.idn for it in self.records if self._by_idn.get(it.idn or "", it) is not it
        }
        self._links_by_target: dict[Summary, dict[str, list[Link]]] = {}

    def with_idn(self, idn: str) -> Summary | None:
        """The first record that has it."""
        return self._by_idn.get(idn)

    def with_number(self, number: str) -> Summary | None:
        """The first record that has this ZDB number."""
        return self._by_number.get(number)

    def with_issn(self, issn: str) -> list[Summary]:
        return self._by_issn.get(issn, [])

    def is_first_in_its_file(self, record: Summary) -> bool:
        return self._first_by_path.get(record.path) is record

    def all_links(self) -> Iterator[tuple[Summary, Link]]:
        return ((source, link) for source in self.records for link in source.links)

    @cached_property
    def pairs(self) -> list[Pair]:
        """The links of which it is sure what record they mean. A repeated IDN leaves that open."""
        return [
            Pair(source, link, target, self.links(target, source.idn))
            for source in self.records
            if source.idn not in self._repeated
            for link in source.links
            if (target := self._by_idn.get(link.target)) and target is not source
            if target.record_type and target.idn not in self._repeated
        ]

    def links(self, source: Summary, target: str | None) -> list[Link]:
        """The links from a record to an IDN; of many with one label, only the first."""
        if len(source.links) <= _FEW_LINKS:
            return [link for link in source.links if link.target == target]
        if source not in self._links_by_target:
            distinct = {(it.target, it.tag, it.label, it.has_link): it for it in source.links[::-1]}
            index: dict[str, list[Link]] = {}
            for link in sorted(distinct.values(), key=lambda link: link.place):
                index.setdefault(link.target, []).append(link)
            self._links_by_target[source] = index
        return self._links_by_target[source].get("-" if target is None else target, [])

    @cached_property
    def history(self) -> History:
        steps: list[Step] = []
        for source, link, target, _ in self.pairs:
            if link.label and link.label.continues:
                ends = (source, target) if link.label.direction == "s" else (target, source)
                steps.append((*ends, source, link))
        return History(steps)

    @cached_property
    def _by_number(self) -> dict[str, Summary]:
        return {it.number: it for it in reversed(self.records)}

    @cached_property
    def _by_issn(self) -> dict[str, list[Summary]]:
        found: dict[str, list[Summary]] = {}
        for record in self.records:
            for issn in set(record.issns):
                found.setdefault(issn, []).append(record)
        return found

    @cached_property
    def _first_by_path(self) -> dict[str, Summary]:
        return {it.path: it for it in reversed(self.records)}
