"""This module tells from the text of a file or a record which catalogue it is from.

Each catalogue's `signs.tsv` gives points for lines that speak for it. A record votes for the
catalogue with the most points, and the votes decide for the file, so no one odd record can.
"""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from picalint.profiles.data_files import read_table
from picalint.profiles.folders import UNKNOWN, catalogue_names, inherited_files

SAMPLE_LENGTH = 1 << 16
# A typo or two in a fragment must not move it to another catalogue.
_FEWEST_POINTS = 5
# No further sign in a record could outweigh one with so many points.
_DECISIVE_POINTS = 20
# So many types that no catalogue here has, and no other type, are no typos.
_FEWEST_ODD_TYPES = 5
_TYPE = re.compile(r"^(?:0500 +|002@ \$0)\w.*", re.MULTILINE)
_RECORD_END = re.compile(r"\n[ \t]*(?:\n|(?=SET:))")


@dataclass(frozen=True, eq=False)
class _Sign:
    """A sign describes a line that speaks for some catalogues."""

    pattern: str
    unless: list[str]
    """The sign doesn't count in a record that has a field with one of these tags."""
    points: dict[str, int]


class Evidence(NamedTuple):
    """The evidence is what the signs in one record say."""

    points: Counter[str]
    is_decisive: bool
    """If so, the record has a sign that only one catalogue writes."""

    @property
    def leaders(self) -> list[str]:
        """Return the catalogues with the most points by rank, or none if too little tells."""
        most = max(self.points.values(), default=0)
        if most < _FEWEST_POINTS:
            return []
        return [name for name in catalogue_names() if self.points[name] == most]

    @property
    def likeliest(self) -> str | None:
        """Return the first catalogue with the most points, however few they are."""
        return max(catalogue_names(), key=lambda name: self.points[name]) if self.points else None


def detect_catalogue(text: str, expects_other: bool = False) -> str:
    """Return the catalogue of a file in PICA3, PICA Plain or a download.

    Where too little tells, it is the first catalogue, unless the project `expects_other`.
    """
    sample = _plain(text[:SAMPLE_LENGTH])
    if _has_only_odd_types(sample, 1 if expects_other else _FEWEST_ODD_TYPES):
        return UNKNOWN
    records = [evidence_in(record) for record in _RECORD_END.split(sample)]
    points: Counter[str] = Counter()
    for record in records:
        points.update(record.points)
    if max(points.values(), default=0) < _FEWEST_POINTS:
        return UNKNOWN if expects_other else catalogue_names()[0]
    votes = _votes(records)
    # An unknown catalogue has few rules, so it wins no tie among the votes.
    return max(
        catalogue_names(),
        key=lambda name: (votes[name], name != UNKNOWN or not votes, points[name]),
    )


def _votes(records: list[Evidence]) -> Counter[str]:
    """Count for each catalogue the records in which it leads.

    Not every record shows its catalogue's decisive sign: many of hebis look like those of
    K10plus. So from the second record with such a sign on, each counts twice.
    """
    votes = Counter(name for record in records for name in record.leaders)
    sure = Counter(record.leaders[0] for record in records if record.is_decisive)
    votes.update({name: count - 1 for name, count in sure.items()})
    return votes


def _has_only_odd_types(sample: str, fewest: int) -> bool:
    count = 0
    for line in _TYPE.finditer(sample):
        if evidence_in(line[0]).points:
            return False
        count += 1
    return count >= fewest


def evidence_in(record: str) -> Evidence:
    """Add up the signs in one record. Each counts once, as one habit of a cataloguer."""
    record = "\n" + _plain(record)
    signs = _signs_by_tag()
    points: Counter[str] = Counter()
    seen = set()
    for line in record.split("\n"):
        tag, _, content = line.strip().partition(" ")
        for sign in signs.get(tag, ()):
            if sign in seen or not re.match(sign.pattern, content.lstrip()):
                continue
            if any(f"\n{other} " in record for other in sign.unless):
                continue
            if max(sign.points.values()) >= _DECISIVE_POINTS:
                return Evidence(Counter(sign.points), is_decisive=True)
            seen.add(sign)
            points.update(sign.points)
    return Evidence(points, is_decisive=False)


def _plain(sample: str) -> str:
    if "\r" in sample:
        sample = sample.replace("\r\n", "\n").replace("\r", "\n")
    return sample.removeprefix("\ufeff").replace("ƒ", "$").replace("\t", " ")


@cache
def _signs_by_tag() -> dict[str, list[_Sign]]:
    """Return the signs of all catalogues. One that several share is tested only once."""
    signs: dict[tuple[str, str, str], _Sign] = {}
    for name in catalogue_names():
        for tags, pattern, points, *rest in _sign_rows(name):
            unless = "".join(rest)
            sign = signs.setdefault((tags, pattern, unless), _Sign(pattern, unless.split(), {}))
            sign.points[name] = int(points)
    by_tag: dict[str, list[_Sign]] = {}
    for (tags, _, _), sign in signs.items():
        for tag in tags.split():
            by_tag.setdefault(tag, []).append(sign)
    return by_tag


def _sign_rows(catalogue: str) -> list[list[str]]:
    """Return a catalogue's signs. Its own replace the inherited ones with the same tags."""
    rows: list[list[str]] = []
    for table in inherited_files(catalogue, "signs.tsv"):
        own = read_table(table)
        replaced = {row[0] for row in own}
        rows = [row for row in rows if row[0] not in replaced] + own
    return rows
