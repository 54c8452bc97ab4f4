"""What reading a file leaves behind."""

from functools import cache
from typing import NamedTuple

from picalint.collection.summary import Summary
from picalint.engine.findings import Finding
from picalint.engine.settings import Settings
from picalint.engine.suppression import Suppression
from picalint.profiles.model import Profile


class Style(NamedTuple):
    """How a file is written, which new text follows."""

    line_end: str = "\n"
    is_decomposed: bool = False

    def wants_decomposed(self, profile: Profile) -> bool:
        form = profile.recipe.unicode_form
        return form == "NFD" if form else self.is_decomposed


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

    def extend(self, later: "Scan") -> None:
        """Add the next chunk of the same file."""
        self.findings += later.findings
        self.summaries += later.summaries
        self.suppressions += later.suppressions


class ScannedFile(NamedTuple):
    settings: Settings
    scan: Scan
