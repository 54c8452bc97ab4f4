"""This module reads what a record says about itself: its wrong ISSNs, and being a copy."""

import re
from typing import NamedTuple

from picalint.records.field import Field
from picalint.records.record import Record, once_per_record
from picalint.records.relationships.labels import points_back

_ISSN = re.compile(r"([0-9]{4})-?([0-9]{3}[0-9X])")


class Remarks(NamedTuple):
    faulty_issns: set[str]
    """A field for wrong ISSNs, or a remark, declares these to be wrong."""
    faulty_parallel_issns: set[str]
    """A remark declares these ISSNs of other editions to be wrong."""
    has_unknown_carrier: bool


def declares_faulty_issn(field: Field) -> bool:
    if field.role == "parallel-issn":
        return any(it.value == "f" for it in field.subfields[:1])
    return field.role == "faulty-issn"


def issns_in(text: str) -> set[str]:
    return {f"{left}-{right}" for left, right in _ISSN.findall(text.upper())}


@once_per_record
def remarks_of(record: Record) -> Remarks:
    """Return what the record's remarks excuse."""
    words = record.profile.words
    remarks = [_words_of(field).lower() for field in record.fields_with("remark")]
    parallel = issns_in(" ".join(it for it in remarks if it.startswith(words.faulty_issn.lower())))
    own = filter(declares_faulty_issn, record.fields_with("parallel-issn", "faulty-issn"))
    return Remarks(
        issns_in(" ".join(map(_words_of, own))) | parallel,
        parallel,
        any(it.startswith(words.unknown_carrier.lower()) for it in remarks),
    )


def _words_of(field: Field) -> str:
    return " ".join(subfield.value for subfield in field.subfields)


def is_reproduction(record: Record) -> bool:
    """Tell whether the title is digitised or reprinted. Its dates are then the copy's."""
    profile = record.profile
    codes = (it.value for field in record.fields_with("codes") for it in field.subfields)
    return profile.words.digitised in codes or any(
        profile.relationships[link.tag].is_for_reproductions
        and points_back(link.label.name, link.label.name)
        for link in record.links
        if link.label
    )
