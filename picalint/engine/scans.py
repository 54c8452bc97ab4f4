"""A scan is what checking a file's records one by one leaves behind."""

from functools import cache
from typing import NamedTuple

from picalint.collection.summary import Summary
from picalint.engine.findings import Finding, Fix
from picalint.engine.ignore_comments import Suppression
from picalint.engine.settings import Settings
from picalint.profiles.model import Profile
from picalint.records import characters


class Style(NamedTuple):
    """This is how a file is written. The text of a fix follows it."""

    line_end: str = "\n"
    is_decomposed: bool = False

    def wants_decomposed(self, profile: Profile) -> bool:
        form = profile.recipe.unicode_form
        return form == "NFD" if form else self.is_decomposed


PLAIN_STYLE = Style()
shared_style = cache(Style)


class Scan:
    """A scan holds a file's summaries, its ignore comments, and the findings within records."""

    __slots__ = ("findings", "record_count", "style", "summaries", "suppressions")

    def __init__(self, style: Style = PLAIN_STYLE) -> None:
        self.style = style
        self.findings: list[Finding] = []
        self.summaries: list[Summary] = []
        self.suppressions: list[Suppression] = []
        self.record_count = 0
        """How many records were read, whether or not their summaries are kept."""

    def extend(self, later: "Scan") -> None:
        """Add the next chunk of the same file."""
        self.findings += later.findings
        self.summaries += later.summaries
        self.suppressions += later.suppressions
        self.record_count += later.record_count


class ScannedFile(NamedTuple):
    settings: Settings
    scan: Scan


def in_style(fix: Fix, files: dict[str, ScannedFile]) -> Fix:
    """Return the fix with the line ends and umlauts of the file that it changes."""
    settings, scan = files[fix.edits[0].path]
    decompose = scan.style.wants_decomposed(settings.profile)
    edits = []
    for edit in fix.edits:
        text = (
            characters.decompose(edit.text) if decompose and not edit.text.isascii() else edit.text
        )
        text = text.replace("\n", scan.style.line_end)
        edits.append(edit if text == edit.text else edit._replace(text=text))
    return fix._replace(edits=tuple(edits))


def needs_styling(fix: Fix) -> bool:
    text = fix.edits[0].text
    return len(fix.edits) > 1 or "\n" in text or not text.isascii()
