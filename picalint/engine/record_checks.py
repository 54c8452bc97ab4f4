"""This module runs all checks that need just one record: those of its fields, and of the whole."""

from collections.abc import Callable

from picalint.engine.field_checks import FieldChecker
from picalint.engine.follow_up_errors import worth_reporting
from picalint.engine.rule import Phase, RecordCheck, Rule, RuleProblem
from picalint.profiles.model import Profile
from picalint.records.field import Format
from picalint.records.line import Kind
from picalint.records.record import Record

_ChecksByGate = dict[Callable[[Record], object] | None, list[RecordCheck]]


class RecordChecker:
    """A record checker runs some rules on the records of one catalogue in one format."""

    def __init__(
        self, rules: list[Rule], profile: Profile, format: Format, uses_shortcuts: bool
    ) -> None:
        self._selected = set(rules)
        replaced = [other for rule in rules for other in rule.stands_in_for]
        rules = list(dict.fromkeys([*rules, *replaced]))
        field_checks = [check for rule in rules for check in rule.field_checks]
        holdings_checks = [check for check in field_checks if check.in_holdings]
        self._title_fields = FieldChecker(field_checks, profile, format, uses_shortcuts)
        self._holdings = FieldChecker(holdings_checks, profile, format, uses_shortcuts)
        checks = [check for rule in rules for check in rule.record_checks]
        self._of_titles = _by_gate(checks, uses_shortcuts)
        self._of_any_kind = _by_gate([it for it in checks if it.of_any_kind], uses_shortcuts)

    def problems(self, record: Record) -> list[RuleProblem]:
        found = self._field_problems(record) + self._record_problems(record)
        return self._as_reported(found, record) if found else found

    def line_problems(self, record: Record, index: int, text: str) -> list[RuleProblem]:
        """Return the problems that the field checks would find if a line had this text."""
        line = record.lines[index]
        own_tag, start = record.format.read_tag(text)
        tag = record.format.pica3_tag(own_tag, record.profile, text[start:])
        checker = self._title_fields if line.is_title_field else self._holdings
        found = [
            RuleProblem(rule, problem, line)
            for rule, problem in checker.problems(text, tag)
            if not rule.is_excused(record, line, problem)
        ]
        return self._as_reported(found, record)

    def _as_reported(self, found: list[RuleProblem], record: Record) -> list[RuleProblem]:
        """Hand each problem to the rule that reports it, and keep those of the selected rules."""
        handed_over = (_with_stand_in(it, record) for it in found)
        return [it for it in handed_over if it.rule in self._selected]

    def _field_problems(self, record: Record) -> list[RuleProblem]:
        found, title_field = [], Kind.FIELD
        for line in record.lines:
            if line.tag:
                checker = self._title_fields if line.kind is title_field else self._holdings
                for rule, problem in checker.problems(line.raw, line.tag):
                    if not rule.is_excused(record, line, problem):
                        found.append(RuleProblem(rule, problem, line))
        return found

    def _record_problems(self, record: Record) -> list[RuleProblem]:
        is_title = bool(record.lines_by_tag) and not record.profile.is_authority
        found = []
        for gate, checks in (self._of_titles if is_title else self._of_any_kind).items():
            if gate and not gate(record):
                continue
            for it in checks:
                if record.is_partial and it.rule.phase > Phase.CHARACTERS:
                    continue
                if problems := list(it.check(record, record.profile)):
                    for problem in worth_reporting(it.rule, problems):
                        line = record.lines[problem.field.index]
                        found.append(RuleProblem(it.rule, problem, line))
        return found


def _with_stand_in(found: RuleProblem, record: Record) -> RuleProblem:
    for rule, reword in found.rule.stand_ins:
        if problem := reword(found.problem, record):
            return RuleProblem(rule, problem, found.line)
    return found


def _by_gate(checks: list[RecordCheck], uses_shortcuts: bool) -> _ChecksByGate:
    """Group the checks by their `when`, so that each such test runs once for a record."""
    grouped: _ChecksByGate = {}
    for check in checks:
        grouped.setdefault(check.when if uses_shortcuts else None, []).append(check)
    return grouped
