"""What holds for every rule: one fault gives one finding, and no fix does harm."""

from collections.abc import Callable, Sequence

from picalint.engine.problems import LineChange, Problem, Repair
from picalint.engine.rule import Rule
from picalint.records import characters, damage
from picalint.records.line import Kind
from picalint.records.record import Record
from picalint.records.undamaged import readings

Placed = tuple[Rule, Problem, int]
"""With the place of its line in the record."""
CheckLine = Callable[[str, str], Sequence[tuple[Rule, Problem]]]
"""Is given a line and its tag."""

# These report the breaks themselves, or how a line is typed, which no reading changes.
_MENDS_LINES = ("SYN001", "SYN011")
_SPACING = "SYN002"
_ABOUT_THE_TYPING = (*_MENDS_LINES, _SPACING, "SYN006", "SYN007", "SYN008")
_ABOUT_BREAKS = (*_ABOUT_THE_TYPING, "REC003")


def in_broken_record(
    found: list[Placed], record: Record, check: Callable[[str], list[Placed]]
) -> list[Placed]:
    """Without the problems that only follow from a break, and fixes that trust the structure."""
    broken = {it - 1 for it in damage.wrapped_lines(record)}
    broken.update(glue.place for glue in damage.glues(record))
    if texts := readings(record):
        meant = [it for text in texts for it in check(text)]
        found = _without_harmful_mending(found, meant)
        anywhere = {(rule, it.message) for rule, it, _ in meant}
        in_line = {(rule, it.message, it.field.tag) for rule, it, _ in meant}
        found = [
            (rule, it, index)
            for rule, it, index in found
            if rule.code in _ABOUT_BREAKS
            or (rule, it.message, it.field.tag) in in_line
            or (index in broken and (rule, it.message) in anywhere)
        ]
    return [
        (rule, it._replace(repair=None), index)
        if it.repair and rule.code not in _ABOUT_THE_TYPING and (index in broken or _deletes(it))
        else (rule, it, index)
        for rule, it, index in found
    ]


def _without_harmful_mending(found: list[Placed], meant: list[Placed]) -> list[Placed]:
    """If the mended record has a fault of its own, the break was most likely another."""
    known = {rule for rule, _, _ in found}
    if all(rule in known or it.repair for rule, it, _ in meant):
        return found
    return [
        (rule, it._replace(repair=None) if rule.code in _MENDS_LINES else it, index)
        for rule, it, index in found
    ]


def _deletes(problem: Problem) -> bool:
    changes = problem.repair.changes if problem.repair else ()
    if isinstance(changes, LineChange):
        return changes is LineChange.REMOVE
    return any(not text.strip("$") and problem.field.at(span).strip() for span, text in changes)


def with_harmless_fixes(found: list[Placed], record: Record, check: CheckLine) -> list[Placed]:
    faulty = {index for rule, _, index in found if rule.code not in _ABOUT_THE_TYPING}

    def hides_wrapping(rule: Rule, index: int) -> bool:
        """An indent may be all that shows that a faulty field is the end of the line above."""
        is_indent = rule.code == _SPACING and record.lines[index].raw[0].isspace()
        return is_indent and index in faulty and damage.may_be_number(record, index)

    def guarded(rule: Rule, problem: Problem, index: int) -> Problem:
        if not (repair := problem.repair):
            return problem
        if hides_wrapping(rule, index) or _does_harm(rule, problem, repair, record, index, check):
            return problem._replace(repair=None)
        if record.unusual and _overlooks_sign(rule, repair, record, index):
            return problem._replace(repair=None)
        return problem

    return [(rule, guarded(rule, it, index), index) for rule, it, index in found]


def _overlooks_sign(rule: Rule, repair: Repair, record: Record, index: int) -> bool:
    """Rules read past what is invisible, but it may be the dash that makes `1990–` of `1990`."""
    if rule.code in _ABOUT_THE_TYPING:
        return False
    if repair.changes is LineChange.REMOVE:
        alike = (it for it in record.unusual if it.tag == record.field(index).tag)
        return any(characters.hidden_signs(it.raw) for it in alike)
    field = record.field(index)
    signs = characters.hidden_signs(field.raw)
    if not signs or isinstance(repair.changes, LineChange):
        return False
    spans = [field.raw_span(span) for span, _ in repair.changes]
    return any(start - 1 <= at <= end for start, end in spans for at in signs)


def _does_harm(
    rule: Rule, problem: Problem, repair: Repair, record: Record, index: int, check: CheckLine
) -> bool:
    """Whether the fixed line would have a new fault that stays, or whose fix deletes."""
    if isinstance(repair.changes, LineChange):
        return repair.changes is LineChange.REMOVE and _must_stay(record, index)
    if rule.code in _ABOUT_THE_TYPING or repair.at or not record.lines[index].is_title_field:
        return False
    field, line = problem.field, problem.field.raw
    for span, text in sorted(repair.changes, key=lambda change: change[0], reverse=True):
        start, end = field.raw_span(span)
        line = line[:start] + text + line[end:]
    tag = record.format.pica3_tag(record.format.read_tag(line)[0], record.profile)

    def stands(rule: Rule, problem: Problem) -> bool:
        return not any(excuse(record, index, problem) for excuse in rule.excuses)

    after = [(new, it) for new, it in check(line, tag) if stands(new, it)]
    if not after:
        return False
    before = {rule, *(old for old, it in check(field.raw, field.pica3_tag) if stands(old, it))}
    return any(new not in before and (not it.repair or _deletes(it)) for new, it in after)


def _must_stay(record: Record, index: int) -> bool:
    """A line with a comment above it, and either half of what may be a wrapped line."""
    if index and record.lines[index - 1].kind is Kind.COMMENT:
        return True
    if record.lines[index].raw.lstrip().isdigit() and damage.may_be_number(record, index):
        return True
    if index + 1 == len(record.lines) or record.field(index).is_empty:
        return False
    below = record.field(index + 1)
    if record.lines[below.index].kind is Kind.COMMENT:
        return not below.text.startswith("# ")
    is_odd = damage.is_year(below.tag) or below.is_empty or not below.definition
    return is_odd and damage.may_be_number(record, below.index)


def between_sound_records(problem: Problem) -> Problem | None:
    """A link rule's problem, unless it is unsure what one of its ends says."""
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
