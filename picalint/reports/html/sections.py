"""This module writes the parts of the page that need no script."""

from collections import Counter
from collections.abc import Iterable, Sequence

from picalint.engine.rule import Rule, Severity
from picalint.messages import Text
from picalint.reports import overview as headings
from picalint.reports.counts import SEVERITY_NOUNS, number, percentage
from picalint.reports.explanation import examples
from picalint.reports.html.markup import escaped, prose
from picalint.reports.overview import Group, Overview
from picalint.reports.report import Report

_BARS_IN_VIEW = 6
_MOST_BARS = 200
_MOST_MENDED = 1000
_MOST_ERRORS = 200
_FAULTS = (Severity.ERROR, Severity.WARNING)

_OF_ALL = Text("{count} of {total} records", "{count} von {total} Datensätzen")
_ONLY_INFOS = Text("{count} with infos only", "{count} nur mit Hinweisen")
_FINDINGS = Text("Findings", "Meldungen")
_SINCE_BASELINE = Text("Since the baseline", "Seit der Baseline")
_NEW = Text("new", "neu")
_MENDED = Text("mended", "behoben")
_UNCHANGED = Text("still there", "noch offen")
_BY_LIBRARY = Text("By library", "Nach Bibliothek")
_CHANGED = Text("changed", "geändert")
_CREATED = Text("entered", "erfasst")
_CAPTION = Text(
    "The bars count records with an {error} or a {warning}.",
    "Die Balken zählen Datensätze mit {error} oder {warning}.",
)
_MORE_BARS = Text("{count} more", "{count} weitere")
_INFO_BARS = Text("Infos by rule", "Hinweise nach Regel")
_NOT_LISTED = Text(
    "{count} more are not listed here; the workbook has them.",
    "{count} weitere stehen nicht hier, aber in der Excel-Mappe.",
)
_MENDED_COLUMNS = (Text("Record", "Datensatz"), Text("Rule", "Regel"), Text("Field", "Feld"))


def notices(overview: Overview, left_out: Text | None) -> str:
    """Return the boxes that say what the report lacks."""
    report, boxes = overview.report, []
    if incomplete := overview.incomplete():
        errors = (f"<p>{prose(it.get(report.lang))}</p>" for it in report.errors[:_MOST_ERRORS])
        boxes.append(_folded(incomplete.get(report.lang), "".join(errors)))
    if left_out:
        boxes.append(prose(left_out.get(report.lang)))
    return "".join(f'<div class="notice">{box}</div>\n' for box in boxes)


def figures(overview: Overview) -> str:
    """Return the tiles with the run's main numbers."""
    report, totals, lang = overview.report, overview.totals, overview.report.lang
    checked, faulty = report.record_count, totals.faulty_records
    only_infos = _ONLY_INFOS.format(count=number(totals.records[Severity.INFO]))
    of_all = _OF_ALL.format(count=number(faulty), total=number(checked))
    findings = [
        (totals.findings[severity], noun[totals.findings[severity] != 1], severity.value)
        for severity, noun in SEVERITY_NOUNS.items()
    ]
    tiles = {
        headings.RECORDS_CHECKED: _figure(number(checked), only_infos, lang),
        overview.faulty_label: _figure(percentage(faulty, checked), of_all, lang)
        + _bar(totals.records, _FAULTS, checked),
        (headings.NEW if report.comparison else _FINDINGS): _counts(findings, lang),
    }
    if comparison := report.comparison:
        changes = [
            (totals.findings.total(), _NEW, "new"),
            (len(comparison.mended), _MENDED, "mended"),
            (comparison.unchanged, _UNCHANGED, "unchanged"),
        ]
        tiles[_SINCE_BASELINE] = _counts(changes, lang)
    return "".join(
        f'<div class="tile"><h3>{heading.get(lang)}</h3>{body}</div>\n'
        for heading, body in tiles.items()
    )


def _figure(value: Text, remark: Text, lang: str) -> str:
    return f'<p class="figure"><b>{escaped(value.get(lang))}</b> {remark.get(lang)}</p>'


def _counts(counts: Iterable[tuple[int, Text, str]], lang: str) -> str:
    """Return numbers side by side. Each comes with its noun and the class that colours it."""
    items = "".join(
        f'<li class="{kind if count else "none"}"><b>{number(count).get(lang)}</b> '
        f"{noun.get(lang)}</li>"
        for count, noun, kind in counts
    )
    return f'<ul class="counts">{items}</ul>'


def _bar(records: Counter[Severity], severities: Sequence[Severity], longest: int) -> str:
    parts = "".join(
        f'<i class="{severity}" style="width:{100 * records[severity] / longest:.1f}%"></i>'
        for severity in severities
        if records[severity]
    )
    return f'<span class="bar" aria-hidden="true">{parts}</span>'


def charts(overview: Overview) -> str:
    """Return the charts by rule, field and library. A chart without bars is left out."""
    lang = overview.report.lang
    by_rule = _bars(overview.rules(), "rule", _FAULTS, lang)
    with_infos = sorted(overview.rules(), key=lambda it: -it.totals.records[Severity.INFO])
    if infos := _bars(with_infos, "rule", [Severity.INFO], lang):
        by_rule += _folded(_INFO_BARS.get(lang), infos, is_open=not by_rule)
    bodies = {
        headings.BY_RULE: by_rule,
        headings.BY_FIELD: _bars(overview.fields(), "field", _FAULTS, lang),
        _BY_LIBRARY: _library_bars(overview),
    }
    cards = "".join(
        f'<div class="chart"><h3>{heading.get(lang)}</h3>{body}</div>\n'
        for heading, body in bodies.items()
        if body
    )
    caption = ""
    if overview.totals.faulty_records:
        keys = {
            severity.value: f'<span class="key {severity}">{noun[0].get(lang)}</span>'
            for severity, noun in SEVERITY_NOUNS.items()
        }
        caption = f'<p class="caption">{_CAPTION.get(lang).format_map(keys)}</p>'
    return f'<div class="charts">{cards}</div>{caption}'


def _library_bars(overview: Overview) -> str:
    """Return the bars of both kinds of library, and radio buttons that choose between them."""
    lang = overview.report.lang
    kinds = [
        ("changedBy", _CHANGED, overview.changing_libraries()),
        ("createdBy", _CREATED, overview.creating_libraries()),
    ]
    buttons = panels = ""
    for kind, label, groups in kinds:
        if bars := _bars(groups, "library", _FAULTS, lang, prefix=f"{kind}:"):
            state = "" if buttons else " checked"
            buttons += (
                f'<input type="radio" name="libraries" id="{kind}"{state}>'
                f'<label for="{kind}">{label.get(lang)}</label>'
            )
            panels += f'<div class="{kind}">{bars}</div>'
    return buttons + panels


def _bars(
    groups: list[Group], control: str, severities: Sequence[Severity], lang: str, prefix: str = ""
) -> str:
    """Return a button for each group, which sets the control of this name to the group's key."""
    counted = [(group, sum(group.totals.records[it] for it in severities)) for group in groups]
    counted = [(group, count) for group, count in counted if count][:_MOST_BARS]
    rows = [
        f'<button type="button" class="row" data-control="{control}"'
        f' data-value="{prefix}{escaped(group.key)}" data-severity="{severities[0]}"'
        f' title="{escaped(group.label.replace("`", ""))}">'
        f'<span class="name"><b>{escaped(group.key)}</b> {prose(group.label)}</span>'
        f'<span class="count">{number(count).get(lang)}</span>'
        f"{_bar(group.totals.records, severities, longest=counted[0][1])}</button>\n"
        for group, count in counted
    ]
    in_view, rest = "".join(rows[:_BARS_IN_VIEW]), rows[_BARS_IN_VIEW:]
    if not rest:
        return in_view
    return in_view + _folded(_MORE_BARS.format(count=len(rest)).get(lang), "".join(rest))


def _folded(summary: str, body: str, is_open: bool = False) -> str:
    return f"<details{' open' if is_open else ''}><summary>{summary}</summary>{body}</details>"


def mended(report: Report) -> str:
    """Return the table of the findings that are gone since the baseline was written."""
    if not report.comparison or not report.comparison.mended:
        return ""
    entries, lang = report.comparison.mended, report.lang
    head = "".join(f"<th>{column.get(lang)}</th>" for column in _MENDED_COLUMNS)
    rows = "".join(
        f"<tr><td>{escaped(record)}</td>"
        f"<td><b>{escaped(code)}</b> {prose(report.rules[code].summary.get(lang))}</td>"
        f"<td><code>{escaped(field)}</code></td></tr>\n"
        for record, code, field in entries[:_MOST_MENDED]
    )
    body = f"<p>{headings.WHAT_MENDED_MEANS.get(lang)}</p>"
    body += f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>"
    if len(entries) > _MOST_MENDED:
        body += f"<p>{_NOT_LISTED.format(count=number(len(entries) - _MOST_MENDED)).get(lang)}</p>"
    summary = f"{headings.MENDED.get(lang)} ({number(len(entries)).get(lang)})"
    return f'<div id="mended">{_folded(summary, body)}</div>'


def explanations(overview: Overview) -> str:
    """Return the explanation of each rule that has a finding."""
    report = overview.report
    codes = sorted(group.key for group in overview.rules())
    return "".join(_explanation(report.rules[code], report.lang) for code in codes)


def _explanation(rule: Rule, lang: str) -> str:
    shown = "".join(
        f"<figure><figcaption>{heading.get(lang)}</figcaption><pre>"
        + "\n".join(map(escaped, lines))
        + "</pre></figure>"
        for heading, lines in examples(rule)
    )
    return (
        f'<div class="explanation" data-rule="{escaped(rule.code)}">'
        f"<p><b>{escaped(rule.code)} {escaped(rule.name)}:</b> {prose(rule.summary.get(lang))}</p>"
        f'<p>{prose(rule.reason.get(lang))}</p><div class="examples">{shown}</div></div>\n'
    )
