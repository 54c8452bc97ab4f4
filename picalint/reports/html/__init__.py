"""The `html` format is one file for the browser, which needs nothing else and can be mailed.

The figures and charts are plain HTML, so that they show where scripts are blocked. The records
are data, from which `report.js` builds only as many as are in view.
"""

import base64
import hashlib
from collections.abc import Iterator
from importlib.resources import files
from string import Template

from picalint.reports.html import sections
from picalint.reports.html.data import page_data
from picalint.reports.html.labels import PAGE_LABELS
from picalint.reports.html.markup import escaped
from picalint.reports.overview import TITLE, Overview
from picalint.reports.report import Report

MOST_FINDINGS = 200_000
"""A report with more findings would be too large to mail, and slow to open."""


def render(report: Report) -> Iterator[str]:
    overview = Overview(report)
    if left_out := overview.left_out(MOST_FINDINGS):
        report.warn(left_out)
    script = _read("report.js")
    before_data, after_data = _read("page.html").split("$data")
    yield Template(before_data).substitute(
        {name: escaped(label.get(report.lang)) for name, label in PAGE_LABELS.items()},
        lang=report.lang,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        style=_read("report.css"),
        title=escaped(TITLE.get(report.lang)),
        subject=escaped(overview.subject()),
        origin=escaped(overview.origin()),
        notices=sections.notices(overview, left_out),
        figures=sections.figures(overview),
        charts=sections.charts(overview),
        mended=sections.mended(report),
        explanations_list=sections.explanations(overview),
    )
    yield from page_data(overview, MOST_FINDINGS)
    yield Template(after_data).substitute(script=script)


def _read(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")
