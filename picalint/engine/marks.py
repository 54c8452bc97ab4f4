"""From a rule's problem to a finding, by way of a mark that holds for any equal line."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from picalint.engine.findings import Edit, Finding, Fix
from picalint.engine.settings import Settings
from picalint.rules.problems import LineChange, Problem
from picalint.rules.rule import Rule, Severity
from picalint.syntax import spelling
from picalint.syntax.fields import Field, Span
from picalint.syntax.records import Record

# Each finding quotes its line, so thousands in one long line would take quadratic time.
_MOST_IN_A_LINE = 50

Change = tuple[int, int, str]
"""Column, end column and new text."""


class Mark(NamedTuple):
    rule: Rule
    severity: Severity
    column: int
    end_column: int
    message: str
    fix_title: str
    changes: tuple[Change, ...] | LineChange
    problem: Problem


def marks_of(rule: Rule, problems: list[Problem], settings: Settings) -> list[Mark]:
    marks = []
    for problem in _capped(problems) if len(problems) > _MOST_IN_A_LINE else problems:
        field, span, message, repair, _ = problem
        # A destroyed character is one fault, whatever it does to the word that it stands in.
        if rule.family != "SYN" and spelling.is_lost(field.text[span.start : span.end]):
            continue
        changes = repair.changes if repair else ()
        marks.append(
            Mark(
                rule,
                settings.severities[rule.code],
                *columns_of(field, span),
                message.get(settings.lang),
                repair.title.get(settings.lang) if repair else "",
                changes if isinstance(changes, LineChange) else as_columns(field, changes),
                problem,
            )
        )
    return marks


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


def columns_of(field: Field, span: Span) -> tuple[int, int]:
    """Column and end column in the line as typed."""
    start, end = field.raw_span(span)
    return start + 1, end + 1


def as_columns(field: Field, changes: tuple[tuple[Span, str], ...]) -> tuple[Change, ...]:
    return tuple((*columns_of(field, span), text) for span, text in changes)


def finding_of(mark: Mark, path: str, record: Record, index: int) -> Finding:
    rule, severity, column, end_column, message, fix_title, changes, problem = mark
    line, source = record.line + index, record.lines[index]
    fix = None
    if problem.repair:
        if changes is LineChange.REMOVE:
            edits = [Edit(path, line, 1, line + 1, 1, "")]
        elif changes is LineChange.JOIN_TO_PREVIOUS:
            end = len(record.lines[index - 1].rstrip(" \t"))
            start = len(source) - len(source.lstrip(" \t"))
            edits = [Edit(path, line - 1, end + 1, line, start + 1, " ")]
        else:
            edits = [Edit(path, line, start, line, end, text) for start, end, text in changes]
        fix = Fix(fix_title, problem.repair.safe, tuple(edits))
    return Finding(
        path,
        line,
        column,
        rule.code,
        end_column,
        rule.name,
        severity,
        message,
        record.idn,
        problem.field.tag or None,
        fix,
        source,
        (record.idn or record.value("4000"), source),
        about=problem.about,
    )
