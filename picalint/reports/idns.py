"""Each affected IDN once, to load into WinIBW."""

from collections.abc import Iterator

from picalint.records.identifiers import has_idn_form
from picalint.reports.report import Report


def render(report: Report) -> Iterator[str]:
    for idn in dict.fromkeys(finding.idn for finding in report.findings):
        if idn and has_idn_form(idn):
            yield f"{idn}\n"
