"""From a link rule's problem to a finding at one of its ends."""

from functools import lru_cache

from picalint.engine.findings import Edit, Finding, Fix, Location, Origin
from picalint.engine.marks import as_columns, columns_of
from picalint.engine.settings import Settings
from picalint.messages import printable
from picalint.reading.summary import MALFORMED_LINE, Summary
from picalint.rules.problems import LinkProblem, LinkRepair, Spot
from picalint.rules.rule import Rule, Severity


def link_finding(
    rule: Rule,
    problem: LinkProblem,
    spot: Spot,
    settings: Settings,
    *,
    ruling_path: str,
    severity: Severity,
    others: tuple[Finding, ...],
    with_fix: bool,
) -> Finding:
    record, field, _ = spot
    (column, end_column), other, other_columns = _unmoved(problem, spot)
    subject, key, about = _subject(problem, settings)
    message, related = problem.message.get(settings.lang), None
    if other:
        path, line = other.record.path, other.line
        related = Location(path, line, *other_columns, other.record.idn, other.field.raw)
        message = f"{message} ({printable(path)}:{line})"
    return Finding(
        record.path,
        record.line + field.index,
        column,
        rule.code,
        end_column,
        rule.name,
        severity,
        message,
        record.idn,
        field.tag or None,
        _fix(problem.repair, settings.lang) if problem.repair and with_fix else None,
        field.raw,
        (key, subject.field.raw),
        related,
        about,
        Origin(subject.record.path, subject.line, ruling_path, others),
    )


@lru_cache(maxsize=8192)
def _unmoved(
    problem: LinkProblem, spot: Spot
) -> tuple[tuple[int, int], Spot | None, tuple[int, int]]:
    """What stays the same when records move. The editor asks for it after every edit."""
    other = problem.other or next(
        (it for it in problem.spots if it.record is not spot.record), None
    )
    columns, other_columns = (columns_of(it.field, it.span) for it in (spot, other or spot))
    return columns, other, other_columns


@lru_cache(maxsize=8192)
def _subject(problem: LinkProblem, settings: Settings) -> tuple[Spot, str, str]:
    """One end, its record's key, and the other ends: whichever files are checked, in any order."""
    links = [it for it in problem.spots if it.field.tag in settings.profile.relationships]
    subject = min(links or problem.spots, key=lambda it: (it.record.key, it.field.raw))
    ends = [it for it in (*problem.spots, problem.other) if it and it.record is not subject.record]
    names = {it.field.raw if problem.is_mutual else it.record.key for it in ends}
    return subject, subject.record.key, " ".join(sorted(names))


def _fix(repair: LinkRepair, lang: str) -> Fix:
    record, field = repair.record, repair.field
    if field:
        line = record.line + field.index
        changes = as_columns(field, repair.changes)
        edits = [Edit(record.path, line, start, line, end, text) for start, end, text in changes]
    else:
        edits = [_new_field(record, repair.text)]
    return Fix(repair.title.get(lang), False, tuple(edits))


def _new_field(record: Summary, text: str) -> Edit:
    """After the last title field whose tag is no higher, and after any line that it wraps to."""
    tags = record.tags
    lower = [index for index, tag in enumerate(tags) if "0" <= tag <= text[:4]]
    index = lower[-1] + 1 if lower else next(at for at, tag in enumerate(tags) if tag >= "0")
    while tags[index : index + 1] == [MALFORMED_LINE]:
        index += 1
    if index < len(tags):
        return Edit(record.path, record.line + index, 1, record.line + index, 1, text + "\n")
    # The record's last line may be the file's, and have no line end.
    line, column = record.last_line, int(record.details.last_length) + 1
    return Edit(record.path, line, column, line, column, "\n" + text)
