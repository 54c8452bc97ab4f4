"""Shortcuts skip work without changing a result. One switch turns them all off.

There are four. Equal lines are checked once. A record check may name a quick test with `when`.
And a field check that says `shortcuts=True` is spared two kinds of line, for which it promises:

- It finds nothing in a plain line, as `plain_lines.py` defines one.
- It treats all valid links and all expansions alike. A problem that lies before the link and
  depends on the expansion all the same says so with `reads_expansion`.

Any other check sees every line. `tests/engine/test_shortcuts.py` compares results both ways.
"""

import os
from collections import Counter
from collections.abc import Callable, Sequence

from picalint.engine.plain_lines import plain_test
from picalint.engine.problems import LineChange, Problem
from picalint.engine.rule import Rule
from picalint.profiles.model import Profile
from picalint.records.field import Format
from picalint.records.relationships.links import with_stand_in
from picalint.records.values import Test

FieldProblems = Sequence[tuple[Rule, Problem]]

SWITCH = "PICALINT_NO_SHORTCUTS"
MOST_CACHED_LINES = 20_000
# Compiling a pattern takes as long as checking about this many lines.
_LINES_WORTH_A_PATTERN = 20


def are_on() -> bool:
    return not os.environ.get(SWITCH)


class LineShortcuts:
    """This tells what the checks with `shortcuts=True` find in a line, without running them."""

    def __init__(self, profile: Profile, format: Format, run: Callable[[str, str], FieldProblems]):
        """`run` is given a line and its tag, and runs those checks on it."""
        self._profile = profile
        self._format = format
        self._run = run
        self._plain_tests: dict[str, Test | None] = {}
        self._lines_seen: Counter[str] = Counter()
        self._stand_ins: dict[str, FieldProblems | None] = {}

    def problems(self, line: str, tag: str) -> FieldProblems | None:
        """Return None if no shortcut applies, so that the checks must see the line."""
        if tag not in self._profile.fields:
            return None
        is_plain = self._plain_tests.get(tag) or self._new_plain_test(tag)
        return () if is_plain and is_plain(line) else self._by_stand_in(line, tag)

    def _new_plain_test(self, tag: str) -> Test | None:
        self._lines_seen[tag] += 1
        if self._lines_seen[tag] == _LINES_WORTH_A_PATTERN:
            own_tag = self._format.own_tag(tag, self._profile)
            self._plain_tests[tag] = plain_test(own_tag, self._profile.fields[tag], self._format)
        return self._plain_tests.get(tag)

    def _by_stand_in(self, line: str, tag: str) -> FieldProblems | None:
        """Most lines with a link differ only in their target, so one check serves them all."""
        stand_in, target, start = with_stand_in(line, tag, self._profile, self._format)
        if not target:
            return None
        if stand_in not in self._stand_ins:
            if len(self._stand_ins) > MOST_CACHED_LINES:
                self._stand_ins.clear()
            found = self._run(stand_in, tag)
            holds_for_all = all(_ends_before(problem, start) for _, problem in found)
            self._stand_ins[stand_in] = found if holds_for_all else None
        return self._stand_ins[stand_in]


def _ends_before(problem: Problem, position: int) -> bool:
    changes = problem.repair.changes if problem.repair else ()
    if isinstance(changes, LineChange) or problem.reads_expansion:
        return False
    return problem.span.end <= position and all(span.end <= position for span, _ in changes)
