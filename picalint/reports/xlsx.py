"""The `xlsx` format is an Excel workbook with a summary and a row for each finding.

Text is only ever written as a string, so that no cell is a formula and IDNs keep their zeros.
"""

import math
import tempfile
from collections.abc import Sequence
from typing import Any, BinaryIO, NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from picalint.engine.findings import Finding
from picalint.engine.rule import SEVERITY_NAMES, Severity
from picalint.messages import Text
from picalint.reports import overview as headings
from picalint.reports.counts import SEVERITY_NOUNS
from picalint.reports.overview import Group, Overview
from picalint.reports.report import MendedFinding, Report
from picalint.reports.totals import within_limit
from picalint.reports.work_list import (
    NO_FACTS,
    MarkedField,
    advice,
    corrected_field,
    correction_of,
    faulty_field,
    is_about_missing_field,
    readable,
    tag_at_fault,
)

MOST_ROWS = 1_048_575
"""Excel shows so many rows below a head."""
# Excel fits a row's height to its text, but LibreOffice may not. A height that is set costs memory.
_MOST_ROWS_WITH_HEIGHT = 100_000
_POINTS_PER_LINE = 15
_MOST_LINES = 27
_MOST_ERRORS = 5


class _Column(NamedTuple):
    heading: Text
    width: int


_IDN = _Column(Text("IDN", "IDN"), 13)
_RULE = _Column(Text("Rule", "Regel"), 10)
_FIELD = _Column(Text("Field", "Feld"), 52)
_FINDING_COLUMNS = (
    _IDN,
    _Column(Text("ZDB number", "ZDB-Nummer"), 15),
    _Column(Text("Title", "Titel"), 32),
    _Column(Text("Severity", "Stufe"), 11),
    _RULE,
    _Column(Text("PICA3", "PICA3"), 9),
    _FIELD,
    _Column(Text("Message", "Meldung"), 44),
    _Column(Text("Correction", "Korrektur"), 52),
    _Column(Text("What to do", "Was zu tun ist"), 32),
    _Column(Text("Safe fix", "Sicher"), 11),
    _Column(headings.BY_CHANGING_LIBRARY, 22),
    _Column(headings.BY_CREATING_LIBRARY, 14),
    _Column(Text("File", "Datei"), 24),
    _Column(Text("Line", "Zeile"), 9),
)
_MENDED_COLUMNS = (_IDN, _RULE, _FIELD, _Column(Text("The rule reports", "Die Regel meldet"), 70))

_SUMMARY = Text("Summary", "Übersicht")
_FINDINGS = Text("Findings", "Meldungen")
_MISSING = Text("(missing)", "(fehlt)")
_SAFETY = {True: Text("yes", "ja"), False: Text("no", "nein")}
_SHARE = Text("Share of all records", "Anteil an allen Datensätzen")
_ONLY_INFOS = Text("With infos only", "Nur mit Hinweisen")

_INK = {Severity.ERROR: "#B42318", Severity.WARNING: "#935400", Severity.INFO: "#475467"}
_CELL = {"valign": "top", "text_wrap": True, "bottom": 1, "bottom_color": "#E4E7EC"}
_HEAD = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1D3557", "valign": "vcenter"}
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 16},
    "plain": {},
    "notice": {"bold": True, "font_color": _INK[Severity.ERROR]},
    "head": _HEAD,
    "number head": _HEAD | {"align": "right", "text_wrap": True},
    "text": _CELL,
    "label": _CELL | {"align": "left", "indent": 1},
    # Excel would turn an IDN into a number as soon as somebody edits its cell.
    "code": _CELL | {"num_format": "@"},
    "number": _CELL | {"num_format": "#,##0"},
    "line": _CELL | {"num_format": "0"},
    "share": _CELL | {"num_format": "0.0%"},
    "fault": {"bold": True, "font_color": _INK[Severity.ERROR]},
    "new": {"bold": True, "font_color": "#067647"},
    "all fault": _CELL | {"bold": True, "font_color": _INK[Severity.ERROR]},
    "all new": _CELL | {"bold": True, "font_color": "#067647"},
    **{severity.value: _CELL | {"font_color": ink} for severity, ink in _INK.items()},
}


def write_workbook(report: Report, out: BinaryIO) -> None:
    """Write the workbook row by row, through temporary files that are removed in any case."""
    overview = Overview(report)
    if left_out := overview.left_out(MOST_ROWS):
        report.warn(left_out)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        options = {"constant_memory": True, "tmpdir": folder, "use_zip64": True}
        workbook = Workbook(out, options)
        styles = {name: workbook.add_format(style) for name, style in _STYLES.items()}

        def add_sheet(name: Text) -> _Sheet:
            return _Sheet(workbook.add_worksheet(name.get(report.lang)), styles, report.lang)

        _write_summary(add_sheet(_SUMMARY), overview)
        _write_findings(add_sheet(_FINDINGS), overview)
        if report.comparison:
            _write_mended(add_sheet(headings.MENDED), report.comparison.mended, report)
        try:
            workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None


class _Cell(NamedTuple):
    value: str | Text | float | MarkedField
    style: str = "text"
    """The style names an entry of `_STYLES`. For a marked field, it is that of the mark."""


class _Sheet:
    """A sheet is filled from top to bottom."""

    def __init__(self, worksheet: Any, styles: dict[str, Any], lang: str) -> None:
        self.worksheet = worksheet
        self.styles = styles
        self.lang = lang
        self.next_row = 0
        self.widths: Sequence[int] = ()
        worksheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        worksheet.set_paper(9)  # This is Excel's number for A4.
        worksheet.set_landscape()
        worksheet.fit_to_pages(1, 0)

    def add_row(self, *cells: _Cell) -> None:
        if self.widths and self.next_row < _MOST_ROWS_WITH_HEIGHT:
            lines = max(map(_lines_needed, cells, self.widths))
            self.worksheet.set_row(self.next_row, lines * _POINTS_PER_LINE + 3)
        for column, (value, style) in enumerate(cells):
            if isinstance(value, MarkedField):
                self._write_field(column, value, style)
            elif isinstance(value, Text | str):
                text = value.get(self.lang) if isinstance(value, Text) else value
                self._write_text(column, readable(text), style)
            else:
                self.worksheet.write_number(self.next_row, column, value, self.styles[style])
        self.next_row += 1

    def start_list(self, columns: Sequence[_Column]) -> None:
        """Write a head that stays in view, and is repeated on each printed page."""
        for index, column in enumerate(columns):
            self.worksheet.set_column(index, index, column.width)
        self.worksheet.freeze_panes(1, 1)
        self.worksheet.repeat_rows(0)
        self.worksheet.set_row(0, 22)
        self.add_row(*(_Cell(column.heading, "head") for column in columns))
        self.widths = [column.width for column in columns]

    def end_list(self, columns: Sequence[_Column]) -> None:
        """Give each column of the list a filter."""
        self.worksheet.autofilter(0, 0, self.next_row - 1, len(columns) - 1)

    def _write_text(self, column: int, text: str, style: str) -> None:
        if text:
            self.worksheet.write_string(self.next_row, column, text, self.styles[style])
        else:
            self.worksheet.write_blank(self.next_row, column, None, self.styles[style])

    def _write_field(self, column: int, field: MarkedField, style: str) -> None:
        before, marked, after = field
        if not marked:
            self._write_text(column, before + after, "text")
        elif not before and not after:
            self._write_text(column, marked, f"all {style}")
        else:
            # Excel allows no empty part in a text of several styles.
            parts = [part for part in (before, self.styles[style], marked, after) if part]
            self.worksheet.write_rich_string(self.next_row, column, *parts, self.styles["text"])


def _lines_needed(cell: _Cell, width: int) -> int:
    """Estimate how many lines a cell's text takes. Lines break between words, and so end early."""
    value = cell.value
    if isinstance(value, MarkedField):
        value = "".join(value)
    if not isinstance(value, str) or len(value) < width:
        return 1
    return min(math.ceil(len(value) / (0.85 * width)), _MOST_LINES)


def _write_summary(sheet: _Sheet, overview: Overview) -> None:
    report, totals = overview.report, overview.totals
    sheet.worksheet.hide_gridlines(2)
    sheet.worksheet.set_column(0, 0, 36)
    sheet.worksheet.set_column(1, 4, 17)
    sheet.worksheet.set_column(5, 5, 80)
    sheet.add_row(_Cell(f"{headings.TITLE.get(report.lang)}: {overview.subject()}", "title"))
    sheet.add_row(_Cell(overview.origin(), "plain"))
    for notice in [
        overview.incomplete(),
        *report.errors[:_MOST_ERRORS],
        overview.left_out(MOST_ROWS),
    ]:
        if notice:
            sheet.add_row(_Cell(notice, "notice"))
    sheet.add_row()
    sheet.add_row(_Cell(headings.RECORDS_CHECKED), _Cell(report.record_count, "number"))
    for label, count in (
        (overview.faulty_label, totals.faulty_records),
        (_ONLY_INFOS, totals.records[Severity.INFO]),
    ):
        sheet.add_row(_Cell(label), _Cell(count, "number"), _share(count, report))
    sheet.add_row()
    for severity, (_, plural) in SEVERITY_NOUNS.items():
        label = Text(plural.en.capitalize(), plural.de)
        sheet.add_row(_Cell(label, severity.value), _Cell(totals.findings[severity], "number"))
    if comparison := report.comparison:
        sheet.add_row()
        sheet.add_row(_Cell(headings.NEW), _Cell(totals.findings.total(), "number"))
        sheet.add_row(_Cell(headings.MENDED), _Cell(len(comparison.mended), "number"))
        sheet.add_row(_Cell(headings.UNCHANGED), _Cell(comparison.unchanged, "number"))
    _write_groups(sheet, headings.BY_RULE, overview.rules(), overview)
    _write_groups(sheet, headings.BY_FIELD, overview.fields(), overview)
    _write_groups(sheet, headings.BY_CHANGING_LIBRARY, overview.changing_libraries(), overview)
    _write_groups(sheet, headings.BY_CREATING_LIBRARY, overview.creating_libraries(), overview)


def _share(count: int, report: Report) -> _Cell:
    return _Cell(count / report.record_count if report.record_count else 0, "share")


def _write_groups(sheet: _Sheet, heading: Text, groups: list[Group], overview: Overview) -> None:
    if not groups:
        return
    sheet.add_row()
    sheet.worksheet.set_row(sheet.next_row, 32)
    heads = (overview.faulty_label, _SHARE, _ONLY_INFOS, _FINDINGS)
    sheet.add_row(
        _Cell(heading, "head"), *(_Cell(it, "number head") for it in heads), _Cell("", "head")
    )
    first_row = sheet.next_row
    for key, label, totals in groups:
        sheet.add_row(
            _Cell(key, "code"),
            _Cell(totals.faulty_records, "number"),
            _share(totals.faulty_records, overview.report),
            _Cell(totals.records[Severity.INFO], "number"),
            _Cell(totals.findings.total(), "number"),
            _Cell(label, "label"),
        )
    bars = {"type": "data_bar", "bar_color": "#EC8F86"}
    sheet.worksheet.conditional_format(first_row, 1, sheet.next_row - 1, 1, bars)


def _write_findings(sheet: _Sheet, overview: Overview) -> None:
    sheet.start_list(_FINDING_COLUMNS)
    for finding in within_limit(overview.report.findings, overview.totals.findings, MOST_ROWS):
        sheet.add_row(*_finding_cells(finding, overview.report))
    sheet.end_list(_FINDING_COLUMNS)


def _finding_cells(finding: Finding, report: Report) -> list[_Cell]:
    """Return a cell for each of `_FINDING_COLUMNS`."""
    facts, profile = finding.record or NO_FACTS, report.checked[finding.path]
    field_cell = _Cell(faulty_field(finding), "fault")
    if is_about_missing_field(finding, profile):
        field_cell = _Cell(_MISSING)
    correction_cells = [_Cell("")] * 3
    if correction := correction_of(finding):
        correction_cells = [
            _Cell(corrected_field(finding, correction), "new"),
            _Cell(advice(finding, correction, profile, report.lang)),
            _Cell(_SAFETY[correction.safe]),
        ]
    return [
        _Cell(finding.idn or "", "code"),
        _Cell(facts.number, "code"),
        _Cell(facts.title),
        _Cell(SEVERITY_NAMES[finding.severity], finding.severity.value),
        _Cell(finding.code),
        _Cell(tag_at_fault(finding, profile), "code"),
        field_cell,
        _Cell(finding.message),
        *correction_cells,
        _Cell(facts.changed_by, "code"),
        _Cell(facts.created_by, "code"),
        _Cell(finding.path),
        _Cell(finding.line, "line"),
    ]


def _write_mended(sheet: _Sheet, mended: Sequence[MendedFinding], report: Report) -> None:
    sheet.start_list(_MENDED_COLUMNS)
    for record, code, field in mended[:MOST_ROWS]:
        summary = report.rules[code].summary.get(report.lang)
        sheet.add_row(_Cell(record, "code"), _Cell(code), _Cell(field), _Cell(summary))
    sheet.end_list(_MENDED_COLUMNS)
