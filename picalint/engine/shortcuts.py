"""Ways to skip work without changing a result, and the one switch that turns them all off.

There are four. Equal lines are checked once. A record check may name a quick test with `when`.
And a field check that says `shortcuts=True` is spared two kinds of line, for which it promises:

- It finds nothing in a plain line, as `plain_lines.py` defines one.
- If it finds nothing in a line with a valid link, it finds nothing in that line with another valid
  link or another expansion.

Any other check sees every line. `tests/engine/test_shortcuts.py` compares results both ways.
"""

import os
from collections import Counter
from collections.abc import Callable

from picalint.engine.plain_lines import plain_test
from picalint.profiles.model import Profile
from picalint.records.field import Format
from picalint.records.relationships.links import with_stand_in
from picalint.records.values import Test

SWITCH = "PICALINT_NO_SHORTCUTS"
MOST_CACHED_LINES = 20_000
# Compiling a pattern takes as long as checking about this many lines.
_LINES_WORTH_A_PATTERN = 20


def are_on() -> bool:
    return not os.environ.get(SWITCH)


class LineShortcuts:
    """Tells which lines the field checks with `shortcuts=True` need not see."""

    def __init__(self, profile: Profile, format: Format, is_sound: Callable[[str, str], bool]):
        """`is_sound` is given a line and its tag, and runs those checks on it."""
        self._profile = profile
        self._format = format
        self._is_sound = is_sound
        self._plain_tests: dict[str, Test | None] = {}
        self._lines_seen: Counter[str] = Counter()
        self._stand_ins: dict[str, bool] = {}

    def spare(self, line: str, tag: str) -> bool:
        """Tell whether it is certain that those checks find nothing in this line."""
        if tag not in self._profile.fields:
            return False
        is_plain = self._plain_tests.get(tag) or self._new_plain_test(tag)
        return bool(is_plain and is_plain(line)) or self._has_sound_stand_in(line, tag)

    def _new_plain_test(self, tag: str) -> Test | None:
        self._lines_seen[tag] += 1
        if self._lines_seen[tag] == _LINES_WORTH_A_PATTERN:
            own_tag = self._format.own_tag(tag, self._profile)
            self._plain_tests[tag] = plain_test(own_tag, self._profile.fields[tag], self._format)
        return self._plain_tests.get(tag)

    def _has_sound_stand_in(self, line: str, tag: str) -> bool:
        """Most lines with a link differ only in their target, so one check serves them all."""
        stand_in, target, _ = with_stand_in(line, tag, self._profile, self._format)
        if not target:
            return False
        if stand_in not in self._stand_ins:
            if len(self._stand_ins) > MOST_CACHED_LINES:
                self._stand_ins.clear()
            self._stand_ins[stand_in] = self._is_sound(stand_in, tag)
        return self._stand_ins[stand_in]
