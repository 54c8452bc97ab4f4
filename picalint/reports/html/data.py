"""This module writes the records and their findings as the JSON that `report.js` reads.

To keep the file small, records and findings are lists, and each text is given by its place in
one list of all texts. `readRecord` in `report.js` names the same items in the same order.
"""

from collections.abc import Iterable, Iterator

from picalint.engine.findings import Finding
from picalint.profiles.model import Profile
from picalint.reports.html.labels import SCRIPT_LABELS
from picalint.reports.html.markup import script_json
from picalint.reports.idns import usable_idn
from picalint.reports.overview import Group, Overview
from picalint.reports.totals import by_record, within_limit
from picalint.reports.work_list import (
    NO_FACTS,
    MarkedField,
    added_tag,
    advice,
    corrected_field,
    correction_of,
    faulty_field,
    is_about_missing_field,
    readable,
    tag_at_fault,
)


class _Texts:
    """This table gives each different text a number."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}

    def of(self, texts: Iterable[str]) -> list[int]:
        return [self.numbers.setdefault(text, len(self.numbers)) for text in texts]


def page_data(overview: Overview, limit: int) -> Iterator[str]:
    """Yield one JSON object, record by record, with at most `limit` findings."""
    report, texts = overview.report, _Texts()
    yield '{"records":['
    separator = "\n"
    for findings in by_record(within_limit(report.findings, overview.totals.findings, limit)):
        profile = report.checked[findings[0].path]
        yield separator + script_json(_record(findings, profile, report.lang, texts))
        separator = ",\n"
    rest = {
        "texts": list(texts.numbers),
        "labels": {name: label.get(report.lang) for name, label in SCRIPT_LABELS.items()},
        "rules": _choices(overview.rules()),
        "fields": _choices(overview.fields()),
    }
    yield f"\n],{script_json(rest).removeprefix('{')}"


def _choices(groups: list[Group]) -> list[tuple[str, str]]:
    return sorted((readable(group.key), readable(group.label)) for group in groups)


def _record(findings: list[Finding], profile: Profile, lang: str, texts: _Texts) -> list[object]:
    first = findings[0]
    facts = first.record or NO_FACTS
    own = (first.idn or "", facts.title, facts.number, facts.changed_by, facts.created_by)
    return [
        texts.of(map(readable, (*own, first.path))),
        int(first.record is not None),
        int(usable_idn(first) is not None),
        [_finding(finding, profile, lang, texts) for finding in findings],
    ]


def _finding(finding: Finding, profile: Profile, lang: str, texts: _Texts) -> list[object]:
    def with_tag(field: MarkedField) -> list[str]:
        return [added_tag("".join(field), finding, profile), *field]

    own = (finding.severity, finding.code, finding.text, tag_at_fault(finding, profile))
    field = faulty_field(finding)
    if is_about_missing_field(finding, profile):
        field = MarkedField("", "", "")
    correction: list[str] = []
    if found := correction_of(finding):
        correction = [
            "safe" if found.safe else "unsafe",
            readable(advice(finding, found, profile, lang)),
            *with_tag(corrected_field(finding, found)),
        ]
    other_end: list[str] = []
    if related := finding.related:
        place = related.idn or f"{related.path}:{related.line}"
        other_end = [readable(place), *with_tag(faulty_field(related))]
    return [
        texts.of([*map(readable, own), *with_tag(field)]),
        finding.line,
        texts.of(correction),
        texts.of(other_end),
    ]
