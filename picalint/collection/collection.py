"""A collection holds all records that the link rules see, and finds them by their identifiers."""

from collections.abc import Container, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from picalint.collection.expansions import Expansion, read_expansion
from picalint.collection.succession import History, Step
from picalint.collection.summary import AnyLink, Summary
from picalint.profiles.target_kinds import links_to_authorities
from picalint.records.identifiers import is_idn
from picalint.records.relationships.links import Link

_FEW_LINKS = 8


class Pair(NamedTuple):
    """This is a relationship whose target is a title in the collection."""

    source: Summary
    link: Link
    target: Summary
    back_links: list[Link]

    @property
    def leaves_catalogue(self) -> bool:
        """Tell whether the target is of another catalogue, and not one whose type is cut off."""
        if not self.target.is_foreign and self.target.profile.name == self.source.profile.name:
            return False
        return self.source.profile.record_types.misfit(self.target.record_type[:3]) is not None

    @property
    def title_change(self) -> "TitleChange | None":
        """This is none unless the label has a direction, and any links back agree with it."""
        label = self.link.label
        if not label or not label.direction:
            return None
        if any(not back.label or back.label.name != label.reciprocal for back in self.back_links):
            return None
        reciprocal = self.source.profile.labels[label.reciprocal]
        if label.direction == "s":
            return TitleChange(self.source, self.target, label.ends, reciprocal.starts)
        return TitleChange(self.target, self.source, reciprocal.ends, label.starts)


class TitleChange(NamedTuple):
    """This is a pair from a title history, seen the same way from either end."""

    earlier: Summary
    later: Summary
    ends_earlier: bool
    """The earlier title ended with the change, as in a continuation or an absorption."""
    starts_later: bool
    """The later title began with the change, as in a continuation or a split."""

    @property
    def is_backwards(self) -> bool:
        """Tell whether a title that began with the change is older than the one before it."""
        return self.starts_later and 0 < (self.later.first_year or 0) < (
            self.earlier.first_year or 0
        )


class Redirect(NamedTuple):
    """This says into which record a link's target was merged."""

    new_idn: str
    told_by: Summary
    """This is the new record, which lists the old IDN, or the old one, which names the new."""


class ExpandedLink(NamedTuple):
    """This is a link whose target is known only from its expansion."""

    source: Summary
    link: AnyLink
    expansion: Expansion


class Collection:
    """The records share one range of IDNs, as the ZDB, the DNB and the GND do."""

    def __init__(self, records: Iterable[Summary], missing: Container[str] = ()) -> None:
        """Take the records in the order of their paths and lines, those of references last."""
        self.records = list(records)
        self.missing = missing
        """These are the IDNs that the online catalogue was asked for, and doesn't have."""
        # Authority records downloaded from K10plus have other numbers than in the GND, and nothing
        # tells which. So a title and an authority record with one IDN are no duplicates.
        self._titles: dict[str, Summary] = {}
        self._authorities: dict[str, Summary] = {}
        self._repeated: set[Summary] = set()
        for record in self.records:
            if record.idn:
                by_idn = self._authorities if record.profile.is_authority else self._titles
                if (first := by_idn.setdefault(record.idn, record)) is not record:
                    self._repeated.update((first, record))
        self._links_by_target: dict[Summary, dict[str, list[Link]]] = {}

    def with_idn(self, idn: str) -> Summary | None:
        """Return the first title that has this IDN, or else the first authority record."""
        return self._titles.get(idn) or self._authorities.get(idn)

    def first_like(self, record: Summary) -> Summary:
        """Return the first record that has the IDN of this one, which is usually itself."""
        by_idn = self._authorities if record.is_authority else self._titles
        return by_idn.get(record.idn or "", record)

    def with_number(self, number: str) -> Summary | None:
        """Return the first record that has this ZDB number."""
        return self._by_number.get(number)

    def with_issn(self, issn: str) -> list[Summary]:
        return self._by_issn.get(issn, [])

    def all_links(self) -> Iterator[tuple[Summary, Link]]:
        """Yield every relationship field with its record."""
        return ((source, link) for source in self.records for link in source.links)

    def own_links(self) -> Iterator[tuple[Summary, AnyLink]]:
        """Yield the links of any field that have a target, except in records that aren't judged."""
        for source in self._judged:
            for link in source.all_links:
                if link.target:
                    yield source, link

    def target_of(self, source: Summary, link: AnyLink) -> Summary | None:
        """Return the record that a link surely means, even if it is of the wrong kind."""
        title, authority = self._titles.get(link.target), self._authorities.get(link.target)
        if title and authority and links_to_authorities(source.profile.fields[link.tag]):
            title = None
        target = title or authority
        return None if target in self._repeated else target

    def is_known(self, idn: str) -> bool:
        """Tell whether a record has this IDN, or had it before it was merged into another."""
        return idn in self._titles or idn in self._authorities or idn in self._by_former_idn

    @property
    def has_authorities(self) -> bool:
        return bool(self._authorities)

    @cached_property
    def has_redirects(self) -> bool:
        return bool(self._by_former_idn) or any(record.redirected_to for record in self.records)

    def redirect_of(self, source: Summary, link: AnyLink) -> Redirect | None:
        """Return the record that has taken the place of a link's target, if there is one."""
        target = self.target_of(source, link)
        if target and target.redirected_to:
            return Redirect(target.redirected_to, target)
        if links_to_authorities(source.profile.fields[link.tag]):
            return None
        winner = self._winner_over(link.target)
        return Redirect(winner.idn or "", winner) if winner else None

    def _winner_over(self, idn: str) -> Summary | None:
        """Return the one title that lists this IDN as a former one."""
        winners = self._by_former_idn.get(idn)
        if not winners or len(winners) > 1:
            return None
        # Within a catalogue's dump, a number that is in use was not given up.
        loser = self._titles.get(idn)
        return None if loser and loser.reference and winners[0].reference else winners[0]

    def pair_of(self, source: Summary, link: Link) -> Pair | None:
        """Return a link with its target, unless a repeated or given-up IDN leaves that in doubt."""
        target = self._titles.get(link.target)
        if not target or target is source or not target.record_type:
            return None
        if self._repeated and (source in self._repeated or target in self._repeated):
            return None
        back_links = self.links(target, source.idn)
        if self._by_former_idn:
            if self._winner_over(link.target) or self._winner_over(source.idn or ""):
                return None
            # A link back to the source's former IDN is there, and needs only to be moved.
            for idn in source.former_idns[:_FEW_LINKS]:
                back_links = back_links + self.links(target, idn)
        return Pair(source, link, target, back_links)

    @cached_property
    def pairs(self) -> list[Pair]:
        """These are all relationships whose target is known."""
        return [
            pair
            for source in self.records
            for link in source.links
            if (pair := self.pair_of(source, link))
        ]

    @cached_property
    def expanded_links(self) -> list[ExpandedLink]:
        """These are the links to unknown records whose expansion shows the target's type."""
        found = []
        known = {"", *self._titles, *self._authorities, *self._by_former_idn}
        for source in self._judged:
            links = [link for link in source.all_links if link.target not in known]
            lines = source.text.split("\n") if links else []
            for link in links:
                if expansion := read_expansion(lines[link.place], link.target):
                    found.append(ExpandedLink(source, link, expansion))
        return found

    def links(self, source: Summary, target: str | None) -> list[Link]:
        """Return the links from a record to an IDN. Of many with one label, the first will do."""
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
        """This tells which title continues which."""
        steps: list[Step] = []
        for source, link, target, _ in self.pairs:
            if link.label and link.label.continues:
                ends = (source, target) if link.label.direction == "s" else (target, source)
                steps.append((*ends, source, link))
        return History(steps)

    @cached_property
    def _judged(self) -> list[Summary]:
        return [it for it in self.records if not it.reference and not it.is_foreign]

    @cached_property
    def _by_former_idn(self) -> dict[str, list[Summary]]:
        found: dict[str, list[Summary]] = {}
        for record in self._titles.values():
            if record.former_idns and not record.is_foreign and is_idn(record.idn or ""):
                for idn in set(record.former_idns):
                    found.setdefault(idn, []).append(record)
        return found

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
