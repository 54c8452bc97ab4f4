"""This module works out which title continues which."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from operator import itemgetter

from picalint.collection.summary import Summary
from picalint.records.relationships.links import Link

Step = tuple[Summary, Summary, Summary, Link]
"""A step is the earlier title, the later one, the one that holds the link, and the link."""

# A real title has a few dozen successors at most. This bounds what a made-up chain can load.
_MOST_FOLLOWERS = 50_000


def continuations(record: Summary) -> Iterator[tuple[str, str]]:
    """Yield the IDNs of the earlier and the later title, for each such link of the record."""
    for link in record.links:
        if record.idn and link.target and link.label and link.label.continues:
            is_earlier = link.label.direction == "s"
            yield (record.idn, link.target) if is_earlier else (link.target, record.idn)


def followers(records: Iterable[Summary], successors: Callable[[set[str]], set[str]]) -> set[str]:
    """Return the IDNs of all titles that follow on these, and so of any circle that one is in."""
    start = newest = {it.idn for it in records if it.idn}
    found: set[str] = set()
    while newest and len(found) < _MOST_FOLLOWERS:
        newest = successors(newest) - start - found
        found |= newest
    return found


class History:
    """This finds what is impossible in the steps of a title history."""

    def __init__(self, steps: list[Step]) -> None:
        self.steps = steps

    def circles(self) -> Iterable[list[Step]]:
        """Return the steps within each group of titles that lead back to themselves."""
        circles: dict[Summary, list[Step]] = {}
        if circle_of := self._circle_of:
            for step in self.steps:
                if self._is_in_circle(step):
                    circles.setdefault(circle_of[step[0]], []).append(step)
        return circles.values()

    def against_time(self) -> Iterable[list[Step]]:
        """Return the steps of each pair whose later title starts first, except in circles."""
        pairs: dict[tuple[Summary, Summary], list[Step]] = {}
        for step in self.steps:
            earlier, later, _, _ = step
            if 0 < (later.first_year or 0) < (earlier.first_year or 0):
                if not self._is_in_circle(step):
                    pairs.setdefault((earlier, later), []).append(step)
        return pairs.values()

    def _is_in_circle(self, step: Step) -> bool:
        circle = self._circle_of.get(step[0])
        return circle is not None and circle is self._circle_of.get(step[1])

    @cached_property
    def _circle_of(self) -> dict[Summary, Summary]:
        """This maps each title in a circle to one member that stands for it, after Kosaraju."""
        edges = _without_loose_starts(self.steps)
        forward: dict[Summary, list[Summary]] = {}
        backward: dict[Summary, list[Summary]] = {}
        for earlier, later in edges:
            forward.setdefault(earlier, []).append(later)
            backward.setdefault(later, []).append(earlier)
        seen: set[Summary] = set()
        finished = [title for start in forward for title in _depth_first(start, forward, seen)]
        seen = set()
        circle_of: dict[Summary, Summary] = {}
        for start in reversed(finished):
            if len(members := list(_depth_first(start, backward, seen))) > 1:
                circle_of.update(dict.fromkeys(members, start))
        return circle_of


def _without_loose_starts(steps: list[Step]) -> list[tuple[Summary, Summary]]:
    """Drop the chains that no circle leads into, which is nearly always everything."""
    edges = dict.fromkeys(map(itemgetter(0, 1), steps))
    successors: dict[Summary, list[Summary]] = {}
    for earlier, later in edges:
        successors.setdefault(earlier, []).append(later)
    predecessors = Counter(map(itemgetter(1), edges))
    loose = [title for title in successors if title not in predecessors]
    while loose:
        for later in successors.pop(loose.pop(), ()):
            predecessors[later] -= 1
            if not predecessors[later]:
                loose.append(later)
    return [(earlier, later) for earlier, following in successors.items() for later in following]


def _depth_first(
    start: Summary, neighbours: dict[Summary, list[Summary]], seen: set[Summary]
) -> Iterator[Summary]:
    """Yield each title reached after those beyond it. Chains can be too long for recursion."""
    if start in seen:
        return
    seen.add(start)
    stack = [(start, iter(neighbours.get(start, ())))]
    while stack:
        title, remaining = stack[-1]
        following = next((it for it in remaining if it not in seen), None)
        if following is None:
            stack.pop()
            yield title
        else:
            seen.add(following)
            stack.append((following, iter(neighbours.get(following, ()))))
