"""One fault gives one finding, so this module drops the problems that only follow from another."""

from collections.abc import Callable, Iterator
from itertools import groupby, islice

from picalint.engine.fix_safety import deletes_text
from picalint.engine.problems import LineChange, Problem
from picalint.engine.rule import Phase, Problems, Rule, RuleProblem
from picalint.records import characters, damage
from picalint.records.reconstruction import undamaged_texts
from picalint.records.record import Record
from picalint.records.spans import Span

# Each finding quotes its line, so thousands in one long line would take quadratic time.
_MOST_IN_A_LINE = 50


def without_follow_ups(
    found: list[RuleProblem], record: Record, check: Callable[[str], list[RuleProblem]]
) -> list[RuleProblem]:
    """In a damaged record, keep only the damage itself and the problems that outlast mending it.

    Damage is a wrapped or glued line, a merge conflict, or a lost blank line. `check` finds the
    problems in the text of a mended record.
    Repairs that trust the record's structure are withheld.
    """
    if not found or not damage.is_in_doubt(record):
        return found
    damaged_lines = {index - 1 for index in damage.wrapped_lines(record)}
    damaged_lines.update(glue.place for glue in damage.glues(record))
    if texts := undamaged_texts(record):
        lasting = [it for text in texts for it in check(text)]
        found = _still_found(_without_harmful_mending(found, lasting), lasting, damaged_lines)

    def trusts_structure(it: RuleProblem) -> bool:
        is_at_risk = it.line.index in damaged_lines or deletes_text(it.problem)
        return it.rule.phase > Phase.CHARACTERS and is_at_risk

    return [it.without_repair() if trusts_structure(it) else it for it in found]


def _still_found(
    found: list[RuleProblem], lasting: list[RuleProblem], damaged_lines: set[int]
) -> list[RuleProblem]:
    """Mending moves the lines, so a problem is known again by its rule, message and tag."""
    anywhere = {(it.rule, it.problem.message) for it in lasting}
    in_field = {(it.rule, it.problem.message, it.problem.field.tag) for it in lasting}
    return [
        it
        for it in found
        if it.rule.reports_damage
        or (it.rule, it.problem.message, it.problem.field.tag) in in_field
        or (it.line.index in damaged_lines and (it.rule, it.problem.message) in anywhere)
    ]


def _without_harmful_mending(
    found: list[RuleProblem], lasting: list[RuleProblem]
) -> list[RuleProblem]:
    """If the mended record has a new fault, the damage was most likely of another kind."""
    known = {it.rule for it in found}
    if all(it.rule in known or it.problem.repair for it in lasting):
        return found
    return [it.without_repair() if it.rule.phase is Phase.LINES else it for it in found]


def between_sound_records(problem: Problem) -> Problem | None:
    """Return a link rule's problem, unless damage leaves open what one of its ends says."""
    for place in problem.places:
        record = place.record.record
        if damage.conflict_markers(record) or damage.later_records(record):
            return None
        if any(glue.place == place.field.index for glue in damage.glues(record)):
            return None
    at = problem.repair.at if problem.repair else None
    if at and at.span.start < at.span.end and damage.is_in_doubt(at.record.record):
        return problem._replace(repair=None)
    return problem


def worth_reporting(rule: Rule, problems: list[Problem]) -> list[Problem]:
    """Drop what follows from a destroyed character, and all past the limit for one line."""
    if rule.phase >= Phase.CONTENT:
        problems = [it for it in problems if not characters.is_lost(it.field.at(it.span))]
    return list(_capped(problems)) if len(problems) > _MOST_IN_A_LINE else problems


def first_in_line(problems: Problems) -> list[Problem]:
    """Collect a field check's problems. Past the limit it goes on only if it has safe repairs."""
    rest = iter(problems)
    found = list(islice(rest, _MOST_IN_A_LINE))
    if found and found[-1].repair and found[-1].repair.safe:
        found += rest
    return found


def _capped(problems: list[Problem]) -> Iterator[Problem]:
    """In each line, the last problem that is kept also repairs those that are dropped."""
    for _, in_one_line in groupby(problems, key=lambda problem: problem.field.index):
        found = list(in_one_line)
        *kept, last = found[:_MOST_IN_A_LINE]
        if last.repair and not isinstance(last.repair.changes, LineChange):
            changes: list[tuple[Span, str]] = []
            for repair in (problem.repair for problem in found[len(kept) :]):
                if repair and repair.safe == last.repair.safe and isinstance(repair.changes, tuple):
                    changes += repair.changes
            last = last._replace(repair=last.repair._replace(changes=tuple(changes)))
        yield from (*kept, last)
