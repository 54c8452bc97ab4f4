"""All the records that link rules see, found by their identifiers."""

from collections.abc import Container, Iterable
from functools import cached_property
from typing import NamedTuple

from picalint.profiles.model import Profile
from picalint.reading.history import History, Step
from picalint.reading.summary import Link, Meaning, Summary

_FEW_LINKS = 8


class Collection:
    def __init__(self, records: Iterable[Summary], checked_paths: Container[str]) -> None:
        """`records` come in the order of their paths and lines."""
        self.records = list(records)
        self.checked_paths = checked_paths
        self.by_idn = {it.idn: it for it in reversed(self.records) if it.idn}
        self._links_by_target: dict[Summary, dict[str, list[Link]]] = {}

    @cached_property
    def repeated_idns(self) -> dict[str, list[Summary]]:
        """The records that share an IDN. Which of them a link means can't be known."""
        repeated: dict[str, list[Summary]] = {}
        for record in self.records if len(self.by_idn) < len(self.records) else ():
            if record.idn and (first := self.by_idn[record.idn]) is not record:
                repeated.setdefault(record.idn, [first]).append(record)
        return repeated

    @cached_property
    def checked_records(self) -> list[Summary]:
        return [record for record in self.records if record.path in self.checked_paths]

    @cached_property
    def targets(self) -> dict[str, Summary]:
        """The records of which it is sure that a link means them, and what they are."""
        repeated = self.repeated_idns
        return {
            idn: it for idn, it in self.by_idn.items() if it.record_type and idn not in repeated
        }

    @cached_property
    def history(self) -> History:
        steps: list[Step] = []
        targets, repeated = self.targets, self.repeated_idns
        for source in self.records:
            for link in source.links:
                label = link.meaning.label
                if label and label.continues and (target := targets.get(link.target)):
                    if target is not source and source.idn not in repeated:
                        if label.direction == "s":
                            steps.append((source, target, source, link))
                        else:
                            steps.append((target, source, source, link))
        return History(steps)

    @cached_property
    def by_issn(self) -> dict[str, list[Summary]]:
        found: dict[str, list[Summary]] = {}
        for record in self.records:
            for issn in set(record.issns):
                found.setdefault(issn, []).append(record)
        return found

    def links(self, source: Summary, target: str | None) -> list[Link]:
        """The links from a record to an IDN; of many with one label, only the first."""
        if len(source.links) <= _FEW_LINKS:
            found = []
            for link in source.links:
                if link.target == target:
                    found.append(link)
            return found
        if source not in self._links_by_target:
            distinct = {
                (it.target, it.meaning.tag, it.meaning.label, it.meaning.has_link): it
                for it in reversed(source.links)
            }
            index: dict[str, list[Link]] = {}
            for link in sorted(distinct.values(), key=lambda link: link.place):
                index.setdefault(link.target, []).append(link)
            self._links_by_target[source] = index
        return self._links_by_target[source].get("-" if target is None else target, [])


class Pair(NamedTuple):
    """A link whose target is in the collection."""

    source: Summary
    link: Link
    meaning: Meaning
    target: Summary
    back_links: list[Link]
    collection: Collection
    profile: Profile
