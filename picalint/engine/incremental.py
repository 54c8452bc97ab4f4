"""This module checks a file again after a change: a round of `--fix`, or an edit in the editor.

A record's findings follow from its text alone, so those of an unchanged record are only moved.
"""

from bisect import bisect_left, bisect_right
from dataclasses import replace
from operator import attrgetter

from picalint.engine.scans import Scan
from picalint.formats.source_map import Transcript
from picalint.records.field import Format

_LINE = attrgetter("line")


class EarlierScan:
    """This wraps the scan of an earlier text of a file, which was made with the same settings."""

    def __init__(self, scan: Scan) -> None:
        self._findings = scan.findings
        self._by_text = {summary.encoded_text: summary for summary in scan.summaries}

    def carry_over(self, record: Transcript, format: Format, line: int, scan: Scan) -> bool:
        """Add an unchanged record at its new line to the scan, and tell whether that worked."""
        text = record.text
        known = self._by_text.get(text.encode("utf-8", "surrogatepass"))
        if not known or known.format is not format or record.anchors or known.anchors:
            return False
        if "#" in text and "picalint" in text.lower():  # An ignore comment is read anew.
            return False
        first = bisect_left(self._findings, known.line, key=_LINE)
        end = bisect_right(self._findings, known.line + text.count("\n"), first, key=_LINE)
        step, findings = line - known.line, self._findings[first:end]
        if step and findings and "\n\n" in text:  # The finding on a split record names its lines.
            return False
        scan.findings += [finding.moved(step) for finding in findings] if step else findings
        scan.summaries.append(replace(known, line=line) if step else known)
        scan.record_count += 1
        return True
