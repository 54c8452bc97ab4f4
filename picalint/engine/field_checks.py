"""Running the field rules on a line, with as little work as gives the same result."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from picalint.engine.locating import first_in_line, worth_reporting
from picalint.engine.plain_lines import plain_test
from picalint.engine.problems import LineChange, Problem
from picalint.engine.rule import FieldCheck, Rule
from picalint.profiles.model import Profile
from picalint.records.field import Format
from picalint.records.record import Record
from picalint.records.relationships.links import with_stand_in
from picalint.records.values import Test

Found = Sequence[tuple[Rule, Problem]]

# Two shortcuts apply where only these rules check a field. They find nothing in a plain line,
# and they treat all valid link targets alike, whatever the expansion; a test holds them to that.
# A rule that is not listed always sees the line as it is.
VOUCHED = frozenset(
    ["SYN003", "SYN004", "SYN005", "SYN010", "REC004", "REC007", "REC008"]
    + [f"FLD{number:03}" for number in range(1, 9)]
    + [f"ID{number:03}" for number in range(1, 7)]
    + [f"REL{number:03}" for number in range(1, 26)]
)
_FIXES_BY_EXPANSION = "REL006"

_MOST_REMEMBERED = 20_000
# Every line is looked up among these, so they should fit in the processor's cache.
_MOST_SOUND = 2000
# Compiling a pattern takes as long as checking about this many lines.
_LINES_WORTH_A_PATTERN = 20


class _TagChecks(NamedTuple):
    checks: list[FieldCheck]
    are_vouched: bool


class FieldChecker:
    """A field rule sees nothing but its line, so equal lines need one check."""

    def __init__(self, rules: Iterable[Rule], profile: Profile, format: Format) -> None:
        in_order = sorted(rules, key=lambda rule: rule.gives_way)
        self.checks = [check for rule in in_order for check in rule.field_checks]
        self.profile = profile
        self.format = format
        self._known: dict[str, Found] = {}
        self._sound: set[str] = set()
        self._plain_tests: dict[str, Test] = {}
        self._by_tag: dict[str, _TagChecks] = {}
        self._lines_read: Counter[str] = Counter()

    def problems(self, record: Record) -> Iterator[tuple[Rule, Problem, int]]:
        """Each with the place of its line. A problem's field may be a stand-in for that line."""
        known, sound, plain_tests = self._known, self._sound, self._plain_tests
        if len(sound) > _MOST_SOUND:
            sound.clear()
        for it in record.lines:
            index, line, tag = it.index, it.raw, it.tag
            if line in sound or not it.is_title_field:
                continue
            if tag in plain_tests and plain_tests[tag](line):
                continue
            if not (found := known[line] if line in known else self._check(line, tag)):
                sound.add(line)
                continue
            for rule, problem in found:
                for excuse in rule.excuses:
                    if excuse(record, index, problem):
                        break
                else:
                    yield rule, problem, index

    def look_up(self, line: str, tag: str) -> Found:
        """The problems of one line, before any excuse."""
        return self._known[line] if line in self._known else self._check(line, tag)

    def _check(self, line: str, tag: str) -> Found:
        its = self._by_tag.get(tag) or self._select(tag)
        if its.are_vouched:
            stand_in, target, start = with_stand_in(line, tag, self.profile, self.format)
            if target:
                found = self._known.get(stand_in)
                if found is None:
                    found = self._run(stand_in, its.checks)
                if not found or all(_ends_before(rule, it, start) for rule, it in found):
                    return found
            self._lines_read[tag] += 1
            if self._lines_read[tag] == _LINES_WORTH_A_PATTERN:
                own_tag = self.format.own_tag(tag, self.profile)
                if test := plain_test(own_tag, self.profile.fields[tag], self.format):
                    self._plain_tests[tag] = test
        return self._run(line, its.checks)

    def _run(self, line: str, checks: list[FieldCheck]) -> Found:
        found: list[tuple[Rule, Problem]] = []
        if checks and not (field := self.format.read_field(line, self.profile)).is_empty:
            for rule, check, _, _, unless in checks:
                if not (unless and unless(field.content)):
                    if problems := first_in_line(check(field, self.profile)):
                        problems = worth_reporting(rule, problems)
                        if rule.gives_way:
                            problems = [it for it in problems if not _touches_any(it, found)]
                        found += [(rule, it) for it in problems]
        if len(self._known) > _MOST_REMEMBERED:
            self._known.clear()
        self._known[line] = found
        return found

    def _select(self, tag: str) -> _TagChecks:
        definition = self.profile.fields.get(tag)
        checks = [
            it
            for it in self.checks
            if tag in it.tags or (definition and it.where(definition) if it.where else not it.tags)
        ]
        are_vouched = bool(definition and checks) and all(it.rule.code in VOUCHED for it in checks)
        self._by_tag[tag] = _TagChecks(checks, are_vouched)
        return self._by_tag[tag]


def _touches_any(problem: Problem, found: Found) -> bool:
    start, end = problem.span
    return any(it.span.start <= end and start <= it.span.end for _, it in found)


def _ends_before(rule: Rule, problem: Problem, position: int) -> bool:
    changes = problem.repair.changes if problem.repair else ()
    if isinstance(changes, LineChange) or rule.code == _FIXES_BY_EXPANSION:
        return False
    return problem.span.end <= position and all(span.end <= position for span, _ in changes)
