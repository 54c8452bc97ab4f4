"""The `idns` format lists each affected IDN once, to load into WinIBW."""

from collections.abc import Iterator

from picalint.engine.findings import Finding
from picalint.messages import Text, verbatim
from picalint.records.identifiers import has_idn_form
from picalint.reports.counts import FINDINGS, RECORDS, counted
from picalint.reports.report import Report
from picalint.reports.totals import by_record

_NO_IDN = Text(
    "Not in the list: {records} with findings but no IDN, the first at {path}:{line}."
    " `--output-format csv` names them by title.",
    "Nicht in der Liste: {records} mit Meldungen, aber ohne IDN, zuerst in {path}:{line}."
    " `--output-format csv` nennt sie mit Titel.",
)
_NO_RECORD = Text(
    "Not in the list: {findings} outside any record, the first at {path}:{line}.",
    "Nicht in der Liste: {findings} außerhalb von Datensätzen, zuerst in {path}:{line}.",
)


def usable_idn(finding: Finding) -> str | None:
    """Return the IDN of a finding's record, if it is one that WinIBW could look up."""
    return finding.idn if finding.idn and has_idn_form(finding.idn) else None


def render(report: Report) -> Iterator[str]:
    seen: set[str] = set()
    counts = {_NO_IDN: 0, _NO_RECORD: 0}
    examples: dict[Text, Finding] = {}
    for first, *_ in by_record(report.findings):
        idn = usable_idn(first)
        if idn is None:
            warning = _NO_IDN if first.record else _NO_RECORD
            counts[warning] += 1
            examples.setdefault(warning, first)
        elif idn not in seen:
            seen.add(idn)
            yield f"{idn}\n"
    for warning, example in examples.items():
        report.warn(
            warning.format(
                records=counted(counts[warning], RECORDS),
                findings=counted(counts[warning], FINDINGS),
                path=verbatim(example.path),
                line=example.line,
            )
        )
