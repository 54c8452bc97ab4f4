"""Telling from a file's text which catalogue it is from."""

import re
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from picalint.profiles.tables import read_table

UNKNOWN = "unknown"
CATALOGUES = ("zdb", "k10plus", "gnd", UNKNOWN)
"""In the order of the columns of `catalogue-signs.tsv`."""

SAMPLE_LENGTH = 1 << 16
# A slip or two in a fragment must not move it to another catalogue.
_FEWEST_POINTS = 5
# No further sign in a record could outweigh one of these.
_DECISIVE_POINTS = 20
# So many types that no catalogue here has, and no other, are no slips.
_FEWEST_ODD_TYPES = 5
_TYPE = re.compile(r"^(?:0500 +|002@ \$0)\w.*", re.MULTILINE)


class _Sign(NamedTuple):
    pattern: re.Pattern[str]
    points: tuple[int, ...]


def detect_catalogue(text: str, expects_other: bool = False) -> str:
    """For PICA3, PICA Plain and downloads. Where too little tells, it is the first catalogue,
    unless the project `expects_other`.
    """
    sample = _plain(text[:SAMPLE_LENGTH])
    if _has_only_odd_types(sample, 1 if expects_other else _FEWEST_ODD_TYPES):
        return UNKNOWN
    fallback = UNKNOWN if expects_other else CATALOGUES[0]
    records = re.split(r"\n[ \t]*(?:\n|(?=SET:))", sample)
    points = [sign.points for record in records for sign in _signs_in(record)]
    totals = [*map(sum, zip(*points, strict=True))]
    most = max(totals, default=0)
    return CATALOGUES[totals.index(most)] if most >= _FEWEST_POINTS else fallback


def _has_only_odd_types(sample: str, fewest: int) -> bool:
    count = 0
    for line in _TYPE.finditer(sample):
        if _signs_in(line[0]):
            return False
        count += 1
    return count >= fewest


def _signs_in(record: str) -> set[_Sign]:
    """Each once, so that one habit of a cataloguer counts once."""
    signs = _signs_by_tag()
    found = set()
    for line in record.split("\n"):
        tag, _, content = line.strip().partition(" ")
        for sign in signs.get(tag, ()):
            if sign.pattern.match(content.lstrip()):
                found.add(sign)
                if max(sign.points) >= _DECISIVE_POINTS:
                    return found
    return found


def _plain(sample: str) -> str:
    if "\r" in sample:
        sample = sample.replace("\r\n", "\n").replace("\r", "\n")
    return sample.removeprefix("\ufeff").replace("ƒ", "$").replace("\t", " ")


@cache
def _signs_by_tag() -> dict[str, list[_Sign]]:
    signs = defaultdict(list)
    for tags, pattern, *points in read_table("catalogue-signs.tsv"):
        sign = _Sign(re.compile(pattern), tuple(map(int, points)))
        for tag in tags.split():
            signs[tag].append(sign)
    return dict(signs)
