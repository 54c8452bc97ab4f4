"""These quick tests spare most records the checks that have nothing to say about them."""

from collections.abc import Callable
from functools import cache

from picalint.profiles.model import Profile
from picalint.records.record import Record

_STATUS_OF_LOADED_RECORDS = "nxBNX"


@cache
def has_field(role: str) -> Callable[[Record], bool]:
    """Return the test of whether a record has a field with this role."""

    @cache
    def tags_in(profile: Profile) -> frozenset[str]:
        return frozenset(profile.tags_with(role))

    return lambda record: not record.lines_by_tag.keys().isdisjoint(tags_in(record.profile))


def is_loaded_by_machine(record: Record) -> bool:
    """Tell whether K10plus took the record over, with the description that its source gave it."""
    return len(record.type) == len("Aan") and record.type[2] in _STATUS_OF_LOADED_RECORDS


def is_authority(record: Record) -> bool:
    return record.profile.is_authority


def may_have_holdings(record: Record) -> bool:
    """Tell whether any line is no field of the title."""
    return sum(map(len, record.lines_by_tag.values())) < len(record.lines)
