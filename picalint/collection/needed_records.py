"""This module says which other records the link rules need in order to judge given records."""

from collections.abc import Iterable

from picalint.collection.store import Key
from picalint.collection.summary import Summary

FEW = 3
"""So many records with one key tell all that a rule asks: whether another has it, or several."""


def needed_keys(records: Iterable[Summary]) -> dict[Key, set[str]]:
    """Return the keys under which a store finds the records that these must be compared with.

    A link rule may rely on these records alone, and on the titles that continue the given ones
    (see `succession.followers`). Then it finds the same in memory, on disk and with references.
    """
    own: set[str] = set()
    targets: set[str] = set()
    numbers: set[str] = set()
    issns: set[str] = set()
    for record in records:
        own.add(record.idn or "")
        numbers.add(record.number)
        targets.update(link.target for link in record.all_links)
        issns.update(link.issn for link in record.links)
    keys = {
        Key.IDN: own | targets,
        Key.FORMER_IDN: own | targets,
        Key.TARGET: own,
        Key.NUMBER: numbers,
        Key.ISSN: issns,
    }
    return {key: values - {""} for key, values in keys.items()}


def keys_of(record: Summary) -> list[tuple[Key, str]]:
    """Return the keys under which a record is found."""
    keys = [(Key.IDN, record.idn or ""), (Key.NUMBER, record.number)]
    keys += [(Key.ISSN, issn) for issn in record.issns]
    keys += [(Key.FORMER_IDN, idn) for idn in record.former_idns]
    # No rule judges a reference's other links, and a subject term may have millions.
    keys += [(Key.TARGET, link.target) for link in record.links]
    return [(key, value) for key, value in keys if value]
