"""This module withholds the repairs that would do harm, whichever rule offers them."""

from collections.abc import Callable

from picalint.engine.problems import Changes, LineChange, Problem, Repair
from picalint.engine.rule import Phase, RuleProblem
from picalint.records import characters, damage
from picalint.records.line import Kind, Line
from picalint.records.record import Record, once_per_record

CheckLine = Callable[[Record, int, str], list[RuleProblem]]
"""This gives the problems that the line at an index would have with another text."""


def with_harmless_repairs(
    found: list[RuleProblem], record: Record, check_line: CheckLine
) -> list[RuleProblem]:
    """Return the same problems, without the repairs that would lose text or add a fault."""
    faulty_lines = {it.line for it in found if it.rule.phase > Phase.CHARACTERS}

    def is_harmful(it: RuleProblem, repair: Repair) -> bool:
        if repair.changes is LineChange.REMOVE and _must_stay(record, it.line):
            return True
        if it.rule.phase <= Phase.CHARACTERS:
            return it.line in faulty_lines and _hides_wrapping(it, record)
        return _adds_fault(it, repair, record, check_line) or _overlooks_sign(it, repair, record)

    return [
        it.without_repair() if it.problem.repair and is_harmful(it, it.problem.repair) else it
        for it in found
    ]


def deletes_text(problem: Problem) -> bool:
    """Tell whether the problem's repair removes something other than blanks."""
    changes = problem.repair.changes if problem.repair else ()
    if isinstance(changes, LineChange):
        return changes is LineChange.REMOVE
    return any(not text.strip("$") and problem.field.at(span).strip() for span, text in changes)


def _hides_wrapping(it: RuleProblem, record: Record) -> bool:
    """An indent may be all that shows that a faulty field is the end of the line above."""
    is_indent = it.line.raw[0].isspace() and it.problem.span.start == 0
    if it.rule.phase is not Phase.CHARACTERS or not is_indent:
        return False
    return damage.may_be_number(record, it.line.index)


def _overlooks_sign(it: RuleProblem, repair: Repair, record: Record) -> bool:
    """Rules read past what is invisible, but it may be the dash that makes `1990–` of `1990`."""
    if not record.unusual:
        return False
    field = record.field(it.line.index)
    if repair.changes is LineChange.REMOVE:
        return field.tag in _tags_with_hidden_signs(record)
    signs = characters.hidden_signs(field.raw)
    if not signs or isinstance(repair.changes, LineChange):
        return False
    spans = [field.raw_span(span) for span, _ in repair.changes]
    return any(start - 1 <= at <= end for start, end in spans for at in signs)


@once_per_record
def _tags_with_hidden_signs(record: Record) -> set[str]:
    return {field.tag for field in record.unusual if characters.hidden_signs(field.raw)}


def _adds_fault(it: RuleProblem, repair: Repair, record: Record, check_line: CheckLine) -> bool:
    """Tell whether the repaired line has a new fault that stays, or whose own repair deletes."""
    if isinstance(repair.changes, LineChange) or repair.at or not it.line.tag:
        return False
    after = check_line(record, it.line.index, _repaired(it.problem, repair.changes))
    if not after:
        return False
    known = {it.rule, *(old.rule for old in check_line(record, it.line.index, it.line.raw))}
    new = [found.problem for found in after if found.rule not in known]
    return any(not problem.repair or deletes_text(problem) for problem in new)


def _repaired(problem: Problem, changes: Changes) -> str:
    text = problem.field.raw
    for span, new in sorted(changes, key=lambda change: change[0], reverse=True):
        start, end = problem.field.raw_span(span)
        text = text[:start] + new + text[end:]
    return text


def _must_stay(record: Record, line: Line) -> bool:
    """A line stays if a comment stands above it, or if it may be half of a wrapped line."""
    index = line.index
    if index and record.lines[index - 1].kind is Kind.COMMENT:
        return True
    if line.raw.lstrip().isdigit() and damage.may_be_number(record, index):
        return True
    if index + 1 == len(record.lines) or record.field(index).is_empty:
        return False
    below = record.field(index + 1)
    if record.lines[index + 1].kind is Kind.COMMENT:
        return not below.text.startswith("# ")
    is_odd = damage.is_year(below.tag) or below.is_empty or not below.definition
    return is_odd and damage.may_be_number(record, below.index)
