"""Running the field rules on a line, with as little work as gives the same result."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from picalint.engine.locating import worth_reporting
from picalint.engine.problems import LineChange, Problem
from picalint.engine.rule import FieldCheck, Rule
from picalint.profiles.model import Profile
from picalint.records.fields import Form
from picalint.records.links import with_stand_in

Found = Sequence[tuple[Rule, Problem]]

# These rules treat all valid link targets alike and never look at an expansion, which a test
# proves. A rule that is not listed always sees the line as it is.
VOUCHED = frozenset(
    ["SYN004", "SYN005", "SYN010", "REC004", "REC007", "REC008"]
    + [f"ID{number:03}" for number in range(1, 7)]
    + [f"FLD{number:03}" for number in range(1, 9)]
    + [f"REL{number:03}" for number in range(1, 25)]
)

_MOST_REMEMBERED = 20_000


class _Checks(NamedTuple):
    all: list[FieldCheck]
    are_vouched: bool


class FieldChecker:
    """A field rule sees nothing but its line, so equal lines need one check."""

    def __init__(self, rules: Iterable[Rule], profile: Profile, form: Form) -> None:
        self.checks = [check for rule in rules for check in rule.field_checks]
        self.profile = profile
        self.form = form
        self.known: dict[str, Found] = {}
        self._by_tag: dict[str, _Checks] = {}

    def look_up(self, line: str, tag: str) -> Found:
        known = self.known.get(line)
        return self.check(line, tag) if known is None else known

    def check(self, line: str, tag: str) -> Found:
        """For a line that is not `known`. A problem's field may be a stand-in for it."""
        checks, are_vouched = self._by_tag.get(tag) or self._select(tag)
        if are_vouched and tag in self.profile.fields:
            stand_in, target, start = with_stand_in(line, tag, self.profile, self.form)
            if target:
                found = self.known.get(stand_in)
                if found is None:
                    found = self._run(stand_in, checks)
                if not found or all(_ends_before(problem, start) for _, problem in found):
                    return found
        return self._run(line, checks)

    def _run(self, line: str, checks: list[FieldCheck]) -> Found:
        found: list[tuple[Rule, Problem]] = []
        if checks and not (field := self.form.read_field(line, self.profile)).is_empty:
            for rule, check, _, _, unless in checks:
                if not (unless and unless(field.content)):
                    if problems := list(check(field, self.profile)):
                        problems = worth_reporting(rule, problems)
                        if rule.gives_way:
                            problems = [it for it in problems if not _touches_any(it, found)]
                        found += [(rule, it) for it in problems]
        if len(self.known) > _MOST_REMEMBERED:
            self.known.clear()
        self.known[line] = found
        return found

    def _select(self, tag: str) -> _Checks:
        definition = self.profile.fields.get(tag)
        checks = [
            it
            for it in self.checks
            if tag in it.tags or (definition and it.where(definition) if it.where else not it.tags)
        ]
        self._by_tag[tag] = _Checks(checks, all(it.rule.code in VOUCHED for it in checks))
        return self._by_tag[tag]


def _touches_any(problem: Problem, found: Found) -> bool:
    start, end = problem.span
    return any(it.span.start <= end and start <= it.span.end for _, it in found)


def _ends_before(problem: Problem, position: int) -> bool:
    changes = problem.repair.changes if problem.repair else ()
    if isinstance(changes, LineChange):
        return False
    return problem.span.end <= position and all(span.end <= position for span, _ in changes)
