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


class _Sign(NamedTuple):
    pattern: str
    """Compiled when a file has the tag, as most files have few of them."""
    points: tuple[int, ...]


def detect_catalogue(text: str) -> str:
    """For PICA3, PICA Plain and downloads. The first catalogue where too little tells."""
    totals = [0] * len(CATALOGUES)
    for sign in _signs_in(text[:SAMPLE_LENGTH]):
        for column, points in enumerate(sign.points):
            totals[column] += points
    most = max(totals)
    return CATALOGUES[totals.index(most) if most >= _FEWEST_POINTS else 0]


def _signs_in(sample: str) -> list[_Sign]:
    """Each sign once for each record, so that one habit of a cataloguer counts once."""
    signs = _signs_by_tag()
    found: list[_Sign] = []
    in_record: set[_Sign] = set()
    for line in _plain(sample).split("\n"):
        tag, _, content = line.strip().partition(" ")
        if not tag or tag == "SET:":
            in_record.clear()
        for sign in signs.get(tag, ()):
            if sign not in in_record and re.match(sign.pattern, content.lstrip()):
                in_record.add(sign)
                found.append(sign)
    return found


def _plain(sample: str) -> str:
    if "\r" in sample:
        sample = sample.replace("\r\n", "\n").replace("\r", "\n")
    return sample.removeprefix("\ufeff").replace("ƒ", "$")


@cache
def _signs_by_tag() -> dict[str, list[_Sign]]:
    signs = defaultdict(list)
    for tags, pattern, *points in read_table("catalogue-signs.tsv"):
        sign = _Sign(pattern, tuple(map(int, points)))
        for tag in tags.split():
            signs[tag].append(sign)
    return dict(signs)
