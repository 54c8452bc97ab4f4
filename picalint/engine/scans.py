"""What reading a file leaves behind."""

from typing import NamedTuple

from picalint.engine.findings import Finding
from picalint.engine.settings import Settings
from picalint.engine.suppression import Suppression
from picalint.reading.summary import Summary


class Style(NamedTuple):
    """How a file is written, which new text follows."""

    line_end: str = "\n"
    is_decomposed: bool = False


PLAIN_STYLE = Style()


class Scan:
    """The findings within each record, before ignore comments apply."""

    __slots__ = ("findings", "style", "summaries", "suppressions")

    def __init__(self, style: Style = PLAIN_STYLE) -> None:
        self.style = style
        self.findings: list[Finding] = []
        self.summaries: list[Summary] = []
        self.suppressions: list[Suppression] = []

    def extend(self, later: "Scan") -> None:
        """Add the next chunk of the same file."""
        self.findings += later.findings
        self.summaries += later.summaries
        self.suppressions += later.suppressions


class ScannedFile(NamedTuple):
    settings: Settings
    scan: Scan
