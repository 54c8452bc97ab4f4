"""What reading a file leaves behind."""

from functools import cache
from itertools import starmap
from typing import Any, NamedTuple

from picalint.engine.findings import FIX, Edit, Finding, Fix
from picalint.engine.settings import Settings
from picalint.engine.suppression import Suppression
from picalint.profiles.model import Profile
from picalint.reading.summary import Summary, from_plain_values


class Style(NamedTuple):
    """How a file is written, which new text follows."""

    line_end: str = "\n"
    is_decomposed: bool = False

    def wants_decomposed(self, profile: Profile) -> bool:
        return profile.unicode_form == "NFD" if profile.unicode_form else self.is_decomposed


PLAIN_STYLE = Style()
shared_style = cache(Style)


class Scan:
    """The findings within each record, before ignore comments apply."""

    __slots__ = ("findings", "style", "summaries", "suppressions")

    def __init__(self, style: Style = PLAIN_STYLE) -> None:
        self.style = style
        self.findings: list[Finding] = []
        self.summaries: list[Summary] = []
        self.suppressions: list[Suppression] = []

    def __reduce__(self) -> tuple[Any, ...]:
        """Workers send scans by the thousand, and plain tuples pickle several times as fast."""
        findings: list[Any] = [
            (it[:FIX], it.fix and (*it.fix[:2], [*map(tuple, it.fix.edits)]), it[FIX + 1 :])
            for it in self.findings
        ]
        summaries = [*map(Summary.as_plain_values, self.summaries)]
        return _unpickled, (self.style, findings, summaries, self.suppressions)

    def extend(self, later: "Scan") -> None:
        """Add the next chunk of the same file."""
        self.findings += later.findings
        self.summaries += later.summaries
        self.suppressions += later.suppressions


def _unpickled(
    style: Style, findings: list[Any], summaries: list[Any], suppressions: list[Suppression]
) -> Scan:
    scan = Scan(style)
    for before, fix, after in findings:
        fix = fix and Fix(fix[0], fix[1], tuple(map(Edit._make, fix[2])))
        scan.findings.append(Finding._make((*before, fix, *after)))
    scan.summaries.extend(starmap(from_plain_values, summaries))
    scan.suppressions = suppressions
    return scan


class ScannedFile(NamedTuple):
    settings: Settings
    scan: Scan
