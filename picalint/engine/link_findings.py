"""From a link rule's problem to a finding at one of its ends."""

from functools import lru_cache

from picalint.engine.findings import Edit, Finding, Fix, Location
from picalint.engine.marks import as_columns, columns_of
from picalint.engine.settings import Settings
from picalint.messages import printable
from picalint.reading.summary import MALFORMED_LINE, Summary
from picalint.rules.problems import LinkProblem, LinkRepair, Spot
from picalint.rules.rule import Rule


def link_finding(
    rule: Rule, problem: LinkProblem, spot: Spot, settings: Settings, with_fix: bool
) -> Finding:
    record, field, _ = spot
    (column, end_column), subject, other, other_columns = _unmoved(problem, spot, settings)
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
        settings.severities[rule.code],
        message,
        record.idn,
        field.tag or None,
        _fix(problem.repair, settings.lang) if problem.repair and with_fix else None,
        field.raw,
        subject,
        related,
    )


@lru_cache(maxsize=8192)
def _unmoved(
    problem: LinkProblem, spot: Spot, settings: Settings
) -> tuple[tuple[int, int], tuple[str, str], Spot | None, tuple[int, int]]:
    """What stays the same when records move. The editor asks for it after every edit."""
    other = problem.other or next(
        (it for it in problem.spots if it.record is not spot.record), None
    )
    columns, other_columns = (columns_of(it.field, it.span) for it in (spot, other or spot))
    return columns, _subject(problem, settings), other, other_columns


def _subject(problem: LinkProblem, settings: Settings) -> tuple[str, str]:
    """Depends neither on which files are checked nor on their order."""
    links = [it for it in problem.spots if it.field.tag in settings.profile.relationships]
    return min((it.record.key, it.field.raw) for it in links or problem.spots)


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
