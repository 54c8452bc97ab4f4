"""Checking a file again after a change, which leaves most of its records as they were."""

from bisect import bisect_left, bisect_right
from dataclasses import replace
from operator import attrgetter

from picalint.collection.summary import Summary
from picalint.engine.scans import Scan
from picalint.records.field import Format

_LINE = attrgetter("line")


class EarlierScan:
    """A record's findings follow from its text alone, so they need only be moved."""

    def __init__(self, scan: Scan) -> None:
        self._findings = scan.findings
        self._by_hash = {hash(it.encoded_text): it for it in scan.summaries}

    def carry_over(self, text: str, format: Format, line: int, scan: Scan) -> bool:
        """Adds a known record to the scan. One with an ignore comment is read anew."""
        known = self._same(text, format)
        if not known or "picalint" in text.lower():
            return False
        first = bisect_left(self._findings, known.line, key=_LINE)
        end = bisect_right(self._findings, known.line + text.count("\n"), first, key=_LINE)
        step, findings = line - known.line, self._findings[first:end]
        if step and findings and "\n\n" in text:  # The finding on a split record names its lines.
            return False
        scan.findings += [it.moved_with_fix(step) for it in findings] if step else findings
        scan.summaries.append(replace(known, line=line) if step else known)
        scan.record_count += 1
        return True

    def _same(self, text: str, format: Format) -> Summary | None:
        data = text.encode("utf-8", "surrogatepass")
        known = self._by_hash.get(hash(data))
        return known if known and known.format is format and known.encoded_text == data else None
