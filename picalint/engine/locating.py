"""The one step from a problem to a finding: its place in the file, its wording and its edits."""

from picalint.collection.places import Place
from picalint.collection.summary import Summary
from picalint.engine.findings import Correction, Edit, Finding, Fix, LinkOrigin, Location
from picalint.engine.problems import LineChange, Problem, Repair
from picalint.engine.record_facts import RecordFacts, facts_of
from picalint.engine.rule import Rule, Severity
from picalint.messages import printable, quoted
from picalint.records import damage
from picalint.records.field import Field
from picalint.records.record import Record


def finding_of(
    rule: Rule,
    problem: Problem,
    severity: Severity,
    lang: str,
    record: Record,
    index: int,
    path: str,
    first_line: int,
    facts: RecordFacts | None,
) -> Finding:
    """For a problem in the line at `index` of a record that starts at `first_line` of a file."""
    field, repair = problem.field, problem.repair
    line, source = first_line + index, record.lines[index].raw
    start, end = field.raw_span(problem.span)
    fix = correction = None
    if repair:
        if at := repair.at:
            edits = _edits(
                repair, at.field, at.record.record, at.field.index, at.record.path, at.line
            )
        else:
            edits = _edits(repair, field, record, index, path, line)
        fix = Fix(repair.title.get(lang), repair.safe, edits)
        correction = _correction(fix, repair, record, path, first_line)
    return Finding(
        path,
        line,
        start + 1,
        rule.code,
        end + 1,
        rule.name,
        severity,
        problem.message.get(lang),
        record.idn,
        field.tag or None,
        fix,
        source,
        (record.key, source),
        about=problem.about,
        pica3_tag=field.pica3_tag,
        record=facts,
        correction=correction,
    )


def _correction(fix: Fix, repair: Repair, record: Record, path: str, first_line: int) -> Correction:
    """Applies a fix to the lines that it touches, in a record that starts at `first_line`."""
    other_record = ""
    if repair.at and (repair.at.record.path, repair.at.record.line) != (path, first_line):
        summary = repair.at.record
        record, first_line, other_record = summary.record, summary.line, summary.name
    if repair.changes is LineChange.REMOVE or not fix.edits:
        return Correction(fix.title, fix.safe, field="", other_record=other_record)
    edits = sorted(fix.edits)
    before = record.lines[edits[0].line - first_line].raw
    pieces, column = [], 1
    for edit in edits:
        pieces += [before[column - 1 : edit.column - 1], edit.text]
        column = edit.end_column
    pieces.append(record.lines[edits[-1].end_line - first_line].raw[column - 1 :])
    lines = "".join(pieces).split("\n")
    adds_field = len(lines) > 1 and before in lines
    if adds_field:
        lines.remove(before)
    return Correction(fix.title, fix.safe, "\n".join(lines), adds_field, other_record)


def _edits(
    repair: Repair, field: Field, record: Record, index: int, path: str, line: int
) -> tuple[Edit, ...]:
    if repair.changes is LineChange.REMOVE:
        return (Edit(path, line, 1, line + 1, 1, ""),)
    if repair.changes is LineChange.JOIN_TO_PREVIOUS:
        end = len(record.lines[index - 1].raw.rstrip(" \t"))
        start = len(field.raw) - len(field.raw.lstrip(" \t"))
        joint = damage.joint(record.lines[index - 1].raw, field.raw)
        return (Edit(path, line - 1, end + 1, line, start + 1, joint),)
    typed = [(field.raw_span(span), text) for span, text in repair.changes]
    return tuple([Edit(path, line, start + 1, line, end + 1, text) for (start, end), text in typed])


def link_finding(
    rule: Rule,
    problem: Problem,
    place: Place,
    severity: Severity,
    lang: str,
    ruling_path: str,
    others: tuple[Finding, ...],
) -> Finding:
    """The finding at one end of a link's problem, which names the other."""
    here, field, span = place
    at_spot = problem._replace(field=field, span=span)
    facts = facts_of(here.record, here.line)
    finding = finding_of(
        rule, at_spot, severity, lang, here.record, field.index, here.path, here.line, facts
    )
    other = problem.other or next((it for it in problem.places if it.record is not here), None)
    if other and other.record.reference:
        finding = finding._replace(message=f"{finding.message} ({_in_reference(other.record)})")
    elif other:
        path, (start, end) = other.record.path, other.field.raw_span(other.span)
        finding = finding._replace(
            message=f"{finding.message} ({printable(path)}:{other.line})",
            related=Location(
                path, other.line, start + 1, end + 1, other.record.idn, other.field.raw
            ),
        )
    subject, about = _subject(problem)
    return finding._replace(
        subject=(subject.record.key, subject.field.raw),
        about=about,
        origin=LinkOrigin(subject.record.path, subject.line, ruling_path, others),
    )


def _in_reference(record: Summary) -> str:
    """Users can't open that record, and its title tells them whether they meant it."""
    source = printable(record.reference)
    return f'"{quoted(record.title).en}" in {source}' if record.title else source


def _subject(problem: Problem) -> tuple[Place, str]:
    """One end, and the names of the others: the same whichever files are checked, in any order."""
    local = [it for it in problem.places if not it.record.reference]
    links = [it for it in local if it.field.role == "relationship"]
    subject = min(links or local, key=lambda it: (it.record.key, it.field.raw))
    ends = [it for it in (*problem.places, problem.other) if it and it.record is not subject.record]
    names = {it.field.raw if problem.is_mutual else it.record.key for it in ends}
    return subject, " ".join(sorted(names))
