"""Each finding with its source line, carets and help."""

from collections.abc import Iterator

from picalint.engine.findings import Finding, Fix, Location
from picalint.messages import Text, printable
from picalint.reports.report import Report
from picalint.reports.terminal import BLUE, BOLD, CYAN, SEVERITY_COLOURS, displayed, paint, width
from picalint.rules.rule import SEVERITY_NAMES

# A long line is cut to this many characters before, inside and after the marked stretch.
_BEFORE, _INSIDE, _AFTER = 70, 100, 50

_HELP = Text("help", "Hilfe")
_SAFE = Text("safe fix", "sichere Korrektur")
_UNSAFE = Text("unsafe fix", "unsichere Korrektur")
_ELSEWHERE = Text("made only if {path} is checked too", "nur wenn auch {path} geprüft wird")


def render(report: Report) -> Iterator[str]:
    for finding in report.findings:
        yield "\n".join(_lines(finding, report)) + "\n\n"


def _lines(finding: Finding, report: Report) -> Iterator[str]:
    colour, style = report.colour, SEVERITY_COLOURS[finding.severity]
    head = f"{SEVERITY_NAMES[finding.severity].get(report.lang)}[{finding.code}]"
    yield f"{paint(head, style, colour)}: {paint(printable(finding.message), BOLD, colour)}"
    related = finding.related
    margin = " " * len(str(max(finding.line, related.line if related else 0)))
    place = f"{printable(finding.path)}:{finding.line}:{finding.column}"
    yield f"{margin}{paint('-->', BLUE, colour)} {place}"
    if finding.source:
        yield from _excerpt(finding, margin, "^", style, report)
    if related:
        place = f"{printable(related.path)}:{related.line}:{related.column}"
        yield f"{margin}{paint(':::', BLUE, colour)} {place}"
        yield from _excerpt(related, margin, "-", BLUE, report)
    if finding.fix:
        yield f"{paint(_HELP.get(report.lang), CYAN, colour)}: {_help(finding.fix, report)}"


def _help(fix: Fix, report: Report) -> str:
    kind = (_SAFE if fix.safe else _UNSAFE).get(report.lang)
    if (path := fix.edits[0].path) not in report.checked:
        kind += ", " + _ELSEWHERE.format(path=path).get(report.lang)
    return f"{printable(fix.title)} ({kind})"


def _excerpt(
    place: Finding | Location, margin: str, caret: str, style: str, report: Report
) -> Iterator[str]:
    source, start, end = place.source, place.column - 1, place.end_column - 1
    before = ("..." if start > _BEFORE else "") + source[max(start - _BEFORE, 0) : start]
    inside = source[start : min(end, start + _INSIDE)]
    rest = source[start + len(inside) :].rstrip(" ")
    after = rest[:_AFTER] + ("..." if len(rest) > _AFTER else "")
    before, inside, after = (displayed(it, report.encoding) for it in (before, inside, after))
    bar = paint(f"{margin} |", BLUE, report.colour)
    number = paint(f"{place.line:>{len(margin)}} |", BLUE, report.colour)
    yield bar
    yield f"{number} {before}{inside}{after}"
    yield f"{bar} {' ' * width(before)}{paint(caret * max(width(inside), 1), style, report.colour)}"
