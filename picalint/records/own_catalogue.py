"""This module finds the records from another catalogue than their file's, and reads them anew."""

import re
from functools import lru_cache

from picalint.profiles.detection import Evidence, evidence_in
from picalint.profiles.folders import UNKNOWN, profile_keys
from picalint.profiles.loader import profile_from
from picalint.profiles.model import Guest, Profile
from picalint.records.record import Record


def in_own_catalogue(record: Record) -> Record:
    """Take a record that was read with its file's profile, and return it with its own."""
    profile = record.profile
    if profile.authority and _looks_like_authority(record, profile.authority):
        leaders = evidence_in(record.text).leaders
        if leaders and leaders[0] in (profile.authority.profile, UNKNOWN):
            return _read_as(record, Guest(leaders[0]))
        return _read_as(record, profile.authority)
    if _is_own_type(profile, record.type) and not _needs_second_look(record):
        return record
    if profile.is_authority:
        return _among_authorities(record)
    return _among_titles(record)


def _needs_second_look(record: Record) -> bool:
    """A record with a stamp is not doubted, since its catalogue may have copied it."""
    pattern = record.profile.second_look
    if not pattern or record.profile.tag_of["created"] in record.lines_by_tag:
        return False
    return re.search(pattern, record.text) is not None


def _looks_like_authority(record: Record, authority: Guest) -> bool:
    tag_of = record.profile.tag_of
    if tag_of["title"] in record.lines_by_tag:
        return False
    if not record.format.is_plus and tag_of["type"] in record.lines_by_tag:
        return False
    return re.search(f"(?m)^[ \t]*(?:{authority.shown_by})", record.text) is not None


@lru_cache(maxsize=1024)
def _is_own_type(profile: Profile, record_type: str) -> bool:
    """Return whether the type alone shows that a record is from its file's catalogue."""
    types = profile.record_types
    if types.mark:
        return types.is_own(record_type)
    if not types.is_valid(record_type):
        return False
    points, is_decisive = _evidence_of_type(record_type)
    rivals = [*profile.companions, *([profile.foreign.profile] if profile.foreign else [])]
    if any(points[name] > points[profile.name] for name in rivals):
        return False
    return not is_decisive or profile.name in points


def _evidence_of_type(record_type: str) -> Evidence:
    return evidence_in(f"002@ $0{record_type}")


def _among_authorities(record: Record) -> Record:
    """Read a title or an address as what it is, and leave a broken authority record alone."""
    evidence = evidence_in(record.text)
    leaders = evidence.leaders
    if record.profile.recipe.is_prescribed or not leaders or record.profile.name in leaders:
        return record
    name = leaders[0]
    other = _read_as(record, Guest(name))
    has_title = other.profile.tag_of["title"] in other.lines_by_tag
    has_more_than_type = evidence.points[name] > _evidence_of_type(other.type).points[name]
    return other if has_title or has_more_than_type or leaders == [UNKNOWN] else record


def _among_titles(record: Record) -> Record:
    """Read a title with another catalogue's type, or with a mistyped one."""
    profile = record.profile
    recipe, has_mark = profile.recipe, bool(profile.record_types.mark)
    evidence = evidence_in(record.text)
    # Even a few points count here: `Abx` alone is a ZDB type that lost its `z`.
    name = evidence.likeliest or profile.name
    if evidence.points[name] == evidence.points[profile.name]:
        name = profile.name
    if name in profile.companions and record.type and not (recipe.is_prescribed and has_mark):
        return _read_as(record, Guest(name))
    if evidence.is_decisive and not (recipe.is_prescribed or recipe.schema or has_mark):
        return _read_as(record, Guest(name))
    if profile.foreign and record.type and (has_mark or name == profile.foreign.profile):
        return _read_as(record, profile.foreign)
    return record


def _read_as(record: Record, guest: Guest) -> Record:
    """Read a record with another catalogue's profile, to which the project adds the same."""
    host = record.profile
    if guest.profile == host.name:
        return record
    recipe = host.recipe._replace(name=guest.profile)
    if guest.rules or profile_keys(guest.profile)["is-authority"] != host.is_authority:
        recipe = recipe._replace(schema=None)
    profile = profile_from(recipe)
    # Where the IDNs are the same, the record is no guest but takes part in the links.
    is_at_home = not guest.rules and profile.link_space == host.link_space
    return Record(record.text, profile, record.format, None if is_at_home else guest)
