"""A scan is what checking a file's records one by one leaves behind."""

from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from picalint.collection.summary import Summary
from picalint.engine.findings import Finding, Fix
from picalint.engine.ignore_comments import Suppression
from picalint.engine.settings import Settings
from picalint.errors import PicalintError, about
from picalint.formats.encoding import UTF_8, Encoding
from picalint.formats.source_map import Damage
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records import characters

_BYTES_PER_ITEM = 1400
_MOST_DAMAGE_SHOWN = 100
_MORE_DAMAGE = Text("{count} more such faults", "{count} weitere solche Fehler")


class Style(NamedTuple):
    """This is how a file is written. The text of a fix follows it."""

    line_end: str = "\n"
    is_decomposed: bool = False

    def wants_decomposed(self, profile: Profile) -> bool:
        form = profile.recipe.unicode_form
        return form == "NFD" if form else self.is_decomposed


PLAIN_STYLE = Style()
shared_style = cache(Style)


@dataclass(slots=True, eq=False)
class Scan:
    """A scan holds a file's summaries, its ignore comments, and the findings within records."""

    catalogue: str | None = None
    """This names the profile that the file was read with."""
    style: Style = PLAIN_STYLE
    encoding: Encoding = UTF_8
    takes_fixes: bool = True
    """This is false for a file such as a dump, whose text the rules don't see as it is."""
    findings: list[Finding] = field(default_factory=list)
    summaries: list[Summary] = field(default_factory=list)
    suppressions: list[Suppression] = field(default_factory=list)
    record_count: int = 0
    damage: list[Damage] = field(default_factory=list)
    """These are the first of the `damage_count` places that could not be read."""
    damage_count: int = 0

    def extend(self, later: "Scan") -> None:
        """Add the next chunk of the same file."""
        self.findings += later.findings
        self.summaries += later.summaries
        self.suppressions += later.suppressions
        self.record_count += later.record_count
        self.damage += later.damage[: _MOST_DAMAGE_SHOWN - len(self.damage)]
        self.damage_count += later.damage_count

    def add_damage(self, damage: list[Damage]) -> None:
        self.damage += damage[: _MOST_DAMAGE_SHOWN - len(self.damage)]
        self.damage_count += len(damage)

    def errors(self, path: str) -> list[PicalintError]:
        """Return an error for each damaged place, and one for all that are too many to name."""
        causes = [damage.text for damage in self.damage]
        if more := self.damage_count - len(causes):
            causes.append(_MORE_DAMAGE.format(count=more))
        return [about(path, cause) for cause in causes]

    def estimated_size(self) -> int:
        """Return about how many bytes of memory the findings and summaries take."""
        texts = sum(len(it.encoded_text) + 8 * len(it.anchors) for it in self.summaries)
        texts += sum(len(finding.source) for finding in self.findings)
        return texts + _BYTES_PER_ITEM * (len(self.summaries) + len(self.findings))


class ScannedFile(NamedTuple):
    settings: Settings
    scan: Scan


def in_style(fix: Fix, file: ScannedFile) -> Fix:
    """Return the fix with the line ends and umlauts of the file that it changes."""
    settings, scan = file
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
