"""This module checks a converted record, so that a fault which it gained is not kept quiet.

One format can be stricter than the other. `$aEbbe :` is a sound title in PICA+, but in PICA3 it
ends in a marker that lacks its value.
"""

from collections import Counter

from picalint.conversion import losses
from picalint.conversion.losses import Loss
from picalint.conversion.records import Converted
from picalint.engine.checker import checker_for
from picalint.engine.findings import Finding
from picalint.engine.settings import Settings
from picalint.errors import PicalintError
from picalint.messages import verbatim
from picalint.records.record import Record


def new_findings(record: Record, converted: Converted, settings: Settings) -> list[Loss]:
    """Return a loss for each finding of the converted record that the given one lacks."""
    written = "\n".join(line for _, line in converted.lines)
    if written == record.text:
        return []
    try:
        after = _findings(written, settings)
    except PicalintError:  # With its new markers, a line has outgrown what can be read.
        place, _ = max(converted.lines, key=lambda placed: len(placed[1]))
        return [Loss(place, record.lines[place].raw, losses.TOO_LONG)]
    if not after:
        return []
    before = _findings(record.text, settings)
    gained = Counter(it.code for it in after) - Counter(it.code for it in before)
    known = Counter((finding.code, finding.line - 1) for finding in before)
    found = []
    for finding in after:
        place, _ = converted.lines[finding.line - 1]
        known[finding.code, place] -= 1
        if finding.code in gained and known[finding.code, place] < 0:
            cause = losses.NEW_FINDING.format(code=finding.code, message=verbatim(finding.message))
            found.append(Loss(place, record.lines[place].raw, cause))
    return found


def _findings(text: str, settings: Settings) -> list[Finding]:
    return checker_for(settings).scan_text("", text).findings
