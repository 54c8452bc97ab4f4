"""Records that stray blank lines have torn into pieces, each of which reads as a record."""

from collections.abc import Iterator
from itertools import pairwise

from picalint.collection.summary import Summary
from picalint.engine.checker import checker_for
from picalint.engine.findings import Edit, Finding, Fix, position
from picalint.engine.record_facts import facts_of
from picalint.engine.scans import Scan, ScannedFile
from picalint.formats.lines import read_record
from picalint.messages import Text

_MISSING_FIELD = "REC001"
_TORN = Text(
    "A blank line ends a record, but the fields of lines {first} to {last} belong together",
    "Eine Leerzeile beendet den Datensatz, aber die Felder der Zeilen {first} bis {last} gehören"
    " zusammen",
)
_REMOVE = Text("Remove the blank lines", "Leerzeilen entfernen")


def rejoined(file: ScannedFile) -> ScannedFile:
    """With each torn record as one, and one finding for what its pieces lack."""
    settings, old = file
    # Of any two pieces, one has no type.
    if all(it.record_type for it in old.summaries) or not (torn := list(_torn(old.summaries))):
        return file
    scan = Scan(old.style)
    scan.suppressions = old.suppressions
    scan.record_count = old.record_count - sum(len(pieces) - 1 for pieces in torn)
    by_line: dict[int, list[Finding]] = {}
    for finding in old.findings:
        by_line.setdefault(finding.line, []).append(finding)
    for pieces in torn:
        lines = range(pieces[0].line, pieces[-1].last_line + 1)
        found = [it for line in lines for it in by_line.pop(line, ())]
        whole = Scan()
        record = read_record(_text_of(pieces), settings.profile, pieces[0].format)
        checker_for(settings).scan_record(record, pieces[0].path, lines.start, whole)
        facts = facts_of(record, lines.start)
        found = [it._replace(record=facts) for it in found]
        scan.summaries += whole.summaries
        scan.findings += _findings(found, whole.findings, pieces, settings.lang)
    replaced = {piece for pieces in torn for piece in pieces}
    scan.summaries += [it for it in old.summaries if it not in replaced]
    scan.summaries.sort(key=lambda it: it.line)
    scan.findings += [it for findings in by_line.values() for it in findings]
    scan.findings.sort(key=position)
    return ScannedFile(settings, scan)


def _torn(summaries: list[Summary]) -> Iterator[list[Summary]]:
    pieces: list[Summary] = []
    tags: list[str] = []
    for summary, following in zip(summaries, [*summaries[1:], None], strict=True):
        if pieces or not (summary.record_type and following and following.record_type):
            pieces.append(summary)
            tags += summary.record.lines_by_tag
            if not (following and _goes_on(summary, tags, following)):
                if pieces[1:] and set(tags).issuperset(summary.profile.required):
                    yield pieces
                pieces, tags = [], []


def _goes_on(last: Summary, tags: list[str], following: Summary) -> bool:
    profile, record = last.profile, following.record
    if (
        following.format is not last.format
        or following.profile is not profile
        or record.header("SET:")
    ):
        return False
    required = {*profile.required, profile.tag_of["idn"]}
    if (required | profile.single_tags).intersection(tags, record.lines_by_tag):
        return False
    is_in_order = max(map(record.own_tag, tags)) <= min(map(record.own_tag, record.lines_by_tag))
    # Programs write PICA+, in order. They also write selected fields, which are no torn record.
    return is_in_order or (required.isdisjoint(record.lines_by_tag) and not last.format.is_plus)


def _text_of(pieces: list[Summary]) -> str:
    ends = [pieces[0].line, *(it.last_line for it in pieces)]
    return "".join("\n" * (it.line - end) + it.text for end, it in zip(ends, pieces, strict=False))


def _findings(
    found: list[Finding], of_whole: list[Finding], pieces: list[Summary], lang: str
) -> Iterator[Finding]:
    still = {(it.line, it.code) for it in of_whole}
    yield from (
        it._replace(fix=None, correction=None) for it in found if (it.line, it.code) in still
    )
    missing = [it for it in found if it.code == _MISSING_FIELD]
    if not missing:
        return
    gaps = [(a.last_line + 1, b.line) for a, b in pairwise(pieces)]
    fix = None
    # A wider gap may hold more than blank lines.
    if all(end - start == 1 for start, end in gaps):
        if {it.code for it in of_whole} <= {it.code for it in found}:
            edits = tuple(Edit(pieces[0].path, start, 1, end, 1, "") for start, end in gaps)
            fix = Fix(_REMOVE.get(lang), False, edits)
    message = _TORN.format(first=pieces[0].line, last=pieces[-1].last_line)
    finding = next((it for it in missing if it.line >= pieces[1].line), missing[0])
    yield finding._replace(text=message.get(lang), fix=fix)
