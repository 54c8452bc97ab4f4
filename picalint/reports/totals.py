"""This module groups a run's findings by record, and counts them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from picalint.engine.findings import Finding
from picalint.engine.rule import Severity


def by_record(findings: Iterable[Finding]) -> Iterator[list[Finding]]:
    """Yield the findings of each record together. A finding outside any record comes alone."""
    for (_, first_line), group in groupby(findings, key=_record_place):
        if first_line is None:
            yield from ([finding] for finding in group)
        else:
            yield list(group)


def _record_place(finding: Finding) -> tuple[str, int | None]:
    return finding.path, finding.record.line if finding.record else None


def worst_severity(findings: Iterable[Finding]) -> Severity:
    present = {finding.severity for finding in findings}
    if Severity.ERROR in present:
        return Severity.ERROR
    return Severity.WARNING if Severity.WARNING in present else Severity.INFO


class Totals:
    """Totals count findings, and the records that they stand in."""

    def __init__(self) -> None:
        self.findings: Counter[Severity] = Counter()
        self.records: Counter[Severity] = Counter()
        """Each record counts once, under the severity of its worst finding."""
        self.safe_fixes = 0

    def add(self, findings: list[Finding]) -> None:
        """Count findings that stand in one record."""
        for finding in findings:
            self.findings[finding.severity] += 1
            if finding.fix and finding.fix.safe:
                self.safe_fixes += 1
        if findings[0].record:
            self.records[worst_severity(findings)] += 1

    @property
    def faulty_records(self) -> int:
        """Return how many records have an error or a warning."""
        return self.records[Severity.ERROR] + self.records[Severity.WARNING]


def within_limit(
    findings: Iterable[Finding], counts: Counter[Severity], limit: int
) -> Iterator[Finding]:
    """Yield at most `limit` findings. Infos are left out first, and errors last."""
    room = kept_counts(counts, limit)
    for finding in findings:
        if room[finding.severity]:
            room[finding.severity] -= 1
            yield finding


def kept_counts(counts: Counter[Severity], limit: int) -> Counter[Severity]:
    """Return how many findings of each severity fit within a limit."""
    kept: Counter[Severity] = Counter()
    for severity in Severity:
        kept[severity] = min(counts[severity], limit - kept.total())
    return kept
