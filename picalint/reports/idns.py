"""Each affected IDN once, to load into WinIBW."""

from collections.abc import Iterator

from picalint.reports.report import Report
from picalint.syntax.identifiers import has_idn_form


def render(report: Report) -> Iterator[str]:
    for idn in dict.fromkeys(finding.idn for finding in report.findings):
        if idn and has_idn_form(idn):
            yield f"{idn}\n"
