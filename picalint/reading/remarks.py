"""What a record says about ISSNs that are known to be wrong."""

import re
from functools import lru_cache
from typing import NamedTuple

from picalint.profiles.model import Profile
from picalint.syntax.records import Record

KNOWN_FAULTY = "|f|"
"""Starts a 2013 whose ISSN is wrong."""

_ISSN = re.compile(r"([0-9]{4})-?([0-9]{3}[0-9X])")


class Remarks(NamedTuple):
    faulty_issns: set[str]
    """Declared in 2019, 2013 or 4201."""
    faulty_parallel_issns: set[str]
    """Declared in 4201."""
    has_unknown_carrier: bool


def remarks_of(record: Record, profile: Profile) -> Remarks:
    return _remarks(
        record, profile.faulty_issn_remark.lower(), profile.unknown_carrier_remark.lower()
    )


def issns_in(text: str) -> set[str]:
    return {f"{left}-{right}" for left, right in _ISSN.findall(text.upper())}


@lru_cache(maxsize=1)
def _remarks(record: Record, faulty_issn: str, unknown_carrier: str) -> Remarks:
    """Kept, because each of a record's fields may ask."""
    notes = [field.content.lower() for field in record.fields("4201")]
    parallel = issns_in(" ".join(note for note in notes if note.startswith(faulty_issn)))
    own = [
        field.content
        for field in record.fields("2013", "2019")
        if field.tag == "2019" or field.content.startswith(KNOWN_FAULTY)
    ]
    has_unknown_carrier = any(note.startswith(unknown_carrier) for note in notes)
    return Remarks(issns_in(" ".join(own)) | parallel, parallel, has_unknown_carrier)
