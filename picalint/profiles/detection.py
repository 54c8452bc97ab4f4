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


class _Sign(NamedTuple):
    pattern: str
    """Compiled when a file has the tag, as most files have few of them."""
    points: tuple[int, ...]


def detect_catalogue(text: str) -> str:
    """For PICA3, PICA Plain and downloads. The first catalogue where too little tells."""
    records = re.split(r"\n[ \t]*(?:\n|(?=SET:))", _plain(text[:SAMPLE_LENGTH]))
    points = [sign.points for record in records for sign in _signs_in(record)]
    totals = [*map(sum, zip(*points, strict=True))]
    most = max(totals, default=0)
    return CATALOGUES[totals.index(most) if most >= _FEWEST_POINTS else 0]


def _signs_in(record: str) -> set[_Sign]:
    """Each once, so that one habit of a cataloguer counts once."""
    signs = _signs_by_tag()
    found = set()
    for line in record.split("\n"):
        tag, _, content = line.strip().partition(" ")
        for sign in signs.get(tag, ()):
            if re.match(sign.pattern, content.lstrip()):
                found.add(sign)
                if max(sign.points) >= _DECISIVE_POINTS:
                    return found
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
