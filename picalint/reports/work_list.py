"""The CSV, the workbook and the HTML report show a finding and its correction in these terms."""

import unicodedata
from typing import NamedTuple

from picalint.engine.findings import Correction, Finding, Location
from picalint.engine.record_facts import RecordFacts
from picalint.messages import Text, printable
from picalint.profiles.model import Profile

NO_FACTS = RecordFacts(line=0, title="", number="", created_by="", changed_by="")

_LONGEST_TEXT = 2000
_IN_RECORD = Text("in record {record}", "im Datensatz {record}")


class MarkedField(NamedTuple):
    """A field's text is split around the stretch that is faulty or corrected."""

    before: str
    marked: str
    after: str


def readable(text: str) -> str:
    """Spell out control characters, and compose umlauts so that a search for `ü` finds them.

    The middle of a text that is too long for a cell or a page is left out.
    """
    if len(text) > _LONGEST_TEXT:
        text = f"{text[: _LONGEST_TEXT // 2]} […] {text[-_LONGEST_TEXT // 2 :]}"
    return unicodedata.normalize("NFC", printable(text))


def tag_at_fault(finding: Finding, profile: Profile) -> str:
    """Return the PICA3 tag of a finding's field, or of the missing field that it is about."""
    if finding.about in profile.fields:
        return finding.about
    return finding.pica3_tag


def is_about_missing_field(finding: Finding, profile: Profile) -> bool:
    """Tell whether a finding stands at another field only because its own is not there."""
    return tag_at_fault(finding, profile) != finding.pica3_tag


def correction_of(finding: Finding) -> Correction | None:
    """Return the correction. For a fix that changes no field, it has only the fix's title."""
    if finding.fix and not finding.correction:
        return Correction(title=finding.fix.title, safe=finding.fix.safe, field="")
    return finding.correction


def added_tag(field: str, finding: Finding, profile: Profile) -> str:
    """Return the PICA3 tag of a field in PICA+ that a finding shows. One in PICA3 needs none."""
    tag = field.partition(" ")[0]
    pica3_tag = finding.pica3_tag if tag == finding.tag else profile.pica3_tags.get(tag, "")
    return pica3_tag if pica3_tag != tag else ""


def advice(finding: Finding, correction: Correction, profile: Profile, lang: str) -> str:
    """Say what to do, with the record and the PICA3 tag if they are not the finding's own."""
    remarks = []
    if correction.other_record not in correction.title:
        remarks.append(_IN_RECORD.format(record=correction.other_record).get(lang))
    tag = added_tag(correction.field, finding, profile)
    if tag and tag != finding.pica3_tag:
        remarks.append(f"PICA3 {tag}")
    return f"{correction.title} ({', '.join(remarks)})" if remarks else correction.title


def faulty_field(place: Finding | Location) -> MarkedField:
    """Return the field of a finding, or of a link's other end, with the fault marked."""
    return _for_display(_split_at_fault(place))


def corrected_field(finding: Finding, correction: Correction) -> MarkedField:
    """Return the field as its correction leaves it, with what is new marked."""
    old, new = _split_at_fault(finding), correction.field
    if correction.adds_field or correction.other_record:
        return _for_display(MarkedField("", new, ""))
    start = _length_in_common(old.before, new)
    end = len(new) - _length_in_common(old.after[::-1], new[start:][::-1])
    return _for_display(MarkedField(new[:start], new[start:end], new[end:]))


def _length_in_common(one: str, other: str) -> int:
    """Return for how many characters two texts start alike."""
    for index, (own, others) in enumerate(zip(one, other, strict=False)):
        if own != others:
            return index
    return min(len(one), len(other))


def _split_at_fault(place: Finding | Location) -> MarkedField:
    column, end_column = place.source_columns or (place.column, place.end_column)
    source = place.source
    return MarkedField(
        source[: column - 1], source[column - 1 : end_column - 1], source[end_column - 1 :]
    )


def _for_display(field: MarkedField) -> MarkedField:
    # A correction that splits a field in two has a line break, which stays one.
    return MarkedField(*("\n".join(map(readable, part.split("\n"))) for part in field))
