"""This module runs the field checks on one line."""

from bisect import bisect_left
from typing import NamedTuple

from picalint.engine.follow_up_errors import first_in_line, worth_reporting
from picalint.engine.problems import Problem
from picalint.engine.rule import FieldCheck, Rule
from picalint.engine.shortcuts import MOST_CACHED_LINES, FieldProblems, LineShortcuts
from picalint.profiles.model import Profile
from picalint.records.dollar_signs import splits_word
from picalint.records.field import Format
from picalint.records.paths import pica3_tags_of


class _Checks(NamedTuple):
    """These are the checks of one tag."""

    all: list[FieldCheck]
    with_shortcuts: list[FieldCheck]
    without_shortcuts: list[FieldCheck]


class FieldChecker:
    """A field checker runs some field checks on the lines of one catalogue in one format."""

    def __init__(
        self, checks: list[FieldCheck], profile: Profile, format: Format, uses_shortcuts: bool
    ) -> None:
        self._checks = sorted(checks, key=lambda check: check.rule.gives_way)
        self._profile = profile
        self._format = format
        self._shortcuts = (
            LineShortcuts(profile, format, self._run_opted_in) if uses_shortcuts else None
        )
        self._cache: dict[str, FieldProblems] = {}
        self._checks_by_tag: dict[str, _Checks] = {}

    def problems(self, line: str, tag: str) -> FieldProblems:
        """Return the problems of a line with this PICA3 tag, before any rule's excuse applies."""
        # A field check sees nothing but its line, so equal lines have equal problems.
        if (cached := self._cache.get(line)) is not None:
            return cached
        checks = self._checks_by_tag.get(tag) or self._select(tag)
        if not self._shortcuts:
            return self._run(checks.all, line)
        found = self._shortcuts.problems(line, tag) if checks.with_shortcuts else None
        if found is None or (found and checks.without_shortcuts):
            found = self._run(checks.all, line) if checks.all else ()
        elif checks.without_shortcuts:
            found = self._run(checks.without_shortcuts, line)
        if len(self._cache) > MOST_CACHED_LINES:
            self._cache.clear()
        self._cache[line] = found
        return found

    def _run(self, checks: list[FieldCheck], line: str) -> FieldProblems:
        field = self._format.read_field(line, self._profile)
        if field.is_empty:
            return ()
        found: list[tuple[Rule, Problem]] = []
        for it in checks:
            if problems := first_in_line(it.check(field, self._profile)):
                problems = worth_reporting(it.rule, problems)
                if it.rule.gives_way:
                    problems = [one for one in problems if not _touches_any(one, found)]
                found += [(it.rule, problem) for problem in problems]
        return found

    def _run_opted_in(self, line: str, tag: str) -> FieldProblems:
        return self._run(self._checks_by_tag[tag].with_shortcuts, line)

    def _select(self, tag: str) -> _Checks:
        checks = [check for check in self._checks if self._applies(check, tag)]
        self._checks_by_tag[tag] = _Checks(
            all=checks,
            with_shortcuts=[check for check in checks if check.shortcuts],
            without_shortcuts=[check for check in checks if not check.shortcuts],
        )
        return self._checks_by_tag[tag]

    def _applies(self, check: FieldCheck, tag: str) -> bool:
        if any(tag in pica3_tags_of(named, self._profile) for named in check.tags):
            return True
        if not check.where:
            return not check.tags
        definition = self._profile.fields.get(tag)
        return definition is not None and bool(check.where(definition))


def _touches_any(problem: Problem, found: FieldProblems) -> bool:
    start, end = problem.span
    last_start = end - 1 if _is_before_other_subfield(problem) else end
    return any(other.span.start <= last_start and start <= other.span.end for _, other in found)


def _is_before_other_subfield(problem: Problem) -> bool:
    """Tell whether an unknown subfield follows that is a fault of its own, as in `$4xxx$Qbar`."""
    field, end = problem.field, problem.span.end
    if not field.text.startswith(field.format.sign, end):
        return False
    index = bisect_left(field.subfields, end, key=lambda subfield: subfield.span.start)
    if not 0 < index < len(field.subfields):
        return False
    before, following = field.subfields[index - 1 : index + 1]
    is_whole_value = before.definition is not None and before.value_span == problem.span
    is_unknown = following.code.isalpha() and not following.definition
    return is_whole_value and is_unknown and not splits_word(field, following)
