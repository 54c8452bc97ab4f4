"""A problem becomes a finding here: it gets its place in the file, its wording and its edits."""

from picalint.collection.places import Place
from picalint.collection.summary import Summary
from picalint.engine.findings import Correction, Edit, Finding, Fix, LinkOrigin, Location
from picalint.engine.problems import LineChange, Problem, Repair
from picalint.engine.record_facts import facts_of
from picalint.engine.rule import Rule, RuleProblem, Severity
from picalint.formats.source_map import position_in_file
from picalint.messages import printable, quoted
from picalint.records import damage
from picalint.records.field import Field
from picalint.records.record import Record


class Locator:
    """A locator turns the problems of the record that starts at `line` into findings."""

    def __init__(self, record: Record, path: str, line: int, lang: str) -> None:
        self._record = record
        self._path = path
        self._first_line = line
        self._lang = lang
        self._facts = facts_of(record, line)

    def finding(self, found: RuleProblem, severity: Severity) -> Finding:
        rule, problem, line = found
        start, end = problem.field.raw_span(problem.span)
        fix = correction = None
        if repair := problem.repair:
            fix = Fix(repair.title.get(self._lang), repair.safe, self._edits(repair, found))
            if repair.changes is not LineChange.REMOVE_BLANK_LINES:
                correction = _correction(fix, repair, self._record, self._path, self._first_line)
        text = problem.message.get(self._lang)
        if problem.named_lines:
            text = text.format(*(self._first_line + index for index in problem.named_lines))
        return Finding(
            path=self._path,
            line=self._first_line + line.index,
            column=start + 1,
            end_column=end + 1,
            code=rule.code,
            name=rule.name,
            severity=severity,
            text=text,
            idn=self._record.idn,
            tag=problem.field.tag or None,
            fix=fix,
            source=line.raw,
            subject=(self._record.key, line.raw),
            about=problem.about,
            pica3_tag=problem.field.pica3_tag,
            record=self._facts,
            correction=correction,
            in_file=position_in_file(
                self._record.text, self._record.anchors, line.index, start + 1, end + 1
            ),
        )

    def _edits(self, repair: Repair, found: RuleProblem) -> tuple[Edit, ...]:
        """A link's repair may change another record than the one that the finding stands in."""
        if at := repair.at:
            return _edits(
                repair, at.field, at.record.record, at.field.index, at.record.path, at.line
            )
        index = found.line.index
        line = self._first_line + index
        return _edits(repair, found.problem.field, self._record, index, self._path, line)


def _correction(fix: Fix, repair: Repair, record: Record, path: str, first_line: int) -> Correction:
    """Apply a fix to the lines that it touches, in a record that starts at `first_line`."""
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
    if repair.changes is LineChange.REMOVE_BLANK_LINES:
        blank_lines = (line - index + it for it in damage.stray_blank_lines(record))
        return tuple(Edit(path, blank, 1, blank + 1, 1, "") for blank in blank_lines)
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
    """Return the finding for a link's problem at one of its ends, with the other as `related`."""
    here, field, span = place
    at_place = RuleProblem(
        rule, problem._replace(field=field, span=span), here.record.lines[field.index]
    )
    finding = Locator(here.record, here.path, here.line, lang).finding(at_place, severity)
    in_file = here.position_in_file(finding.line, finding.column, finding.end_column)
    other = problem.other or next((it for it in problem.places if it.record is not here), None)
    if other and other.record.reference:
        finding = finding._replace(text=f"{finding.text} ({_in_reference(other.record)})")
    elif other:
        finding = finding._replace(related=_location_of(other))
    subject, about = _subject(problem)
    return finding._replace(
        subject=(subject.record.key, subject.field.raw),
        about=about,
        in_file=in_file,
        origin=LinkOrigin(subject.record.path, subject.line, ruling_path, others),
    )


def _location_of(place: Place) -> Location:
    start, end = place.field.raw_span(place.span)
    return Location(
        path=place.record.path,
        line=place.line,
        column=start + 1,
        end_column=end + 1,
        idn=place.record.idn,
        source=place.field.raw,
        in_file=place.record.position_in_file(place.line, start + 1, end + 1),
    )


def _in_reference(record: Summary) -> str:
    """Name a reference's record with its title, since users can't open it to see what it is."""
    source = printable(record.reference)
    return f'"{quoted(record.title).en}" in {source}' if record.title else source


def _subject(problem: Problem) -> tuple[Place, str]:
    """Choose one end and name the others, in a way that doesn't depend on what is checked."""
    local = [it for it in problem.places if not it.record.reference]
    links = [it for it in local if it.field.role == "relationship"]
    subject = min(links or local, key=lambda it: (it.record.key, it.field.raw))
    ends = [it for it in (*problem.places, problem.other) if it and it.record is not subject.record]
    names = {it.field.raw if problem.is_mutual else it.record.key for it in ends}
    return subject, " ".join(sorted(names))
