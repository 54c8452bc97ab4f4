"""The `full` format shows each finding with its source line, carets and help."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial

from picalint.engine.findings import Finding, Location
from picalint.engine.rule import SEVERITY_NAMES, Severity
from picalint.messages import Text, printable
from picalint.reports.report import Report
from picalint.reports.terminal import BLUE, BOLD, CYAN, SEVERITY_COLOURS, displayed, paint, width

# A long line is cut to this many characters before, inside and after the marked stretch.
_BEFORE, _INSIDE, _AFTER = 70, 100, 70

_MOST_INFOS_OF_A_RULE = 10

_FOLDED = Text(
    "{count} more like the first ({name}); `--select {code}` shows them all",
    "{count} weitere wie der erste ({name}); `--select {code}` zeigt alle",
)
_HELP = Text("help", "Hilfe")
_SAFE = Text("safe fix", "sichere Korrektur")
_UNSAFE = Text("unsafe fix", "unsichere Korrektur")
_ELSEWHERE = Text("made only if {path} is checked too", "nur wenn auch {path} geprüft wird")


def render(report: Report) -> Iterator[str]:
    # Old records give the same few messages thousands of times.
    head, help_line = cache(partial(_head, report)), cache(partial(_help, report))
    arrow, dots = (paint(it, BLUE, report.colour) for it in ("-->", ":::"))
    folded = _infos_to_fold(report)
    shown_once: set[str] = set()
    for finding in report.findings:
        if finding.severity is Severity.INFO and finding.code in folded:
            if finding.code in shown_once:
                continue
            shown_once.add(finding.code)
        related, fix = finding.related, finding.fix
        margin = " " * len(str(max(finding.line, related.line) if related else finding.line))
        text = head(finding.severity, finding.code, finding.message)
        text += _excerpt(finding, margin, arrow, "^", SEVERITY_COLOURS[finding.severity], report)
        if related:
            text += _excerpt(related, margin, dots, "-", BLUE, report)
        if fix:
            path = fix.edits[0].path
            text += help_line(fix.title, fix.safe, None if path in report.checked else path)
        yield text + "\n"
    for code, count in folded.most_common():
        message = _FOLDED.format(count=count - 1, name=report.rules[code].name, code=code)
        yield head(Severity.INFO, code, message.get(report.lang))
    if folded:
        yield "\n"


def _infos_to_fold(report: Report) -> Counter[str]:
    """Count the infos of the rules that have many, unless the user asked for that very rule."""
    counts = Counter(it.code for it in report.findings if it.severity is Severity.INFO)
    for code, count in list(counts.items()):
        is_asked_for = report.selectors & {code.lower(), report.rules[code].name.lower()}
        if count <= _MOST_INFOS_OF_A_RULE or is_asked_for:
            del counts[code]
    return counts


def _head(report: Report, severity: Severity, code: str, message: str) -> str:
    level = f"{SEVERITY_NAMES[severity].get(report.lang)}[{code}]"
    level = paint(level, SEVERITY_COLOURS[severity], report.colour)
    return f"{level}: {paint(displayed(message, report.encoding), BOLD, report.colour)}\n"


def _help(report: Report, title: str, is_safe: bool, unchecked_path: str | None) -> str:
    kind = (_SAFE if is_safe else _UNSAFE).get(report.lang)
    if unchecked_path:
        kind += ", " + _ELSEWHERE.format(path=unchecked_path).get(report.lang)
    label = paint(_HELP.get(report.lang), CYAN, report.colour)
    return f"{label}: {displayed(title, report.encoding)} ({kind})\n"


def _excerpt(
    place: Finding | Location, margin: str, pointer: str, caret: str, style: str, report: Report
) -> str:
    column, end_column = place.source_columns or (place.column, place.end_column)
    source, start = place.source, column - 1
    where = f"{margin}{pointer} {printable(place.path)}:{place.line}:{place.column}\n"
    if not source:
        return where
    before = source[:start] if start <= _BEFORE else "..." + source[start - _BEFORE : start]
    inside = source[start : end_column - 1][:_INSIDE]
    after = source[start + len(inside) :].rstrip(" ")
    if len(after) > _AFTER:
        after = after[:_AFTER] + "..."
    before, inside = displayed(before, report.encoding), displayed(inside, report.encoding)
    bar, number = f"{margin} |", f"{place.line} |".rjust(len(margin) + 2)
    carets = caret * (width(inside) or 1)
    if report.colour:
        bar, number = paint(bar, BLUE, True), paint(number, BLUE, True)
        carets = paint(carets, style, True)
    line = before + inside + displayed(after, report.encoding)
    return f"{where}{bar}\n{number} {line}\n{bar} {' ' * width(before)}{carets}\n"
