"""This module tells, without parsing a field, that a title's years are plain and agree.

Most records pass, and the rules on dates then need not read them.
"""

import re

from picalint.records.dates import is_in_future
from picalint.records.record import Record

_YEAR = "(1[5-9][0-9]{2}|20[0-9]{2})"
_PUBLISHED = re.compile(rf"(?:1100 |011@ [$ƒ]a){_YEAR}(?:[$ƒ]b{_YEAR})?(?:[$ƒ]n\[?\1\]?)?")
_CODED = re.compile(
    rf"(?:4024|031N) (?:[$ƒ]d([0-9]+))?[$ƒ]j{_YEAR}(?:[$ƒ]6|(?:[$ƒ]n([0-9]+))?[$ƒ]k{_YEAR})"
)
_ISSUE = rf"(?:(?:Band |Jahrgang |Heft )?([0-9]{{1,3}})(?:\.| \())?{_YEAR}\)?"
_IN_WORDS = re.compile(rf"(?:4025 |031@ [$ƒ]a){_ISSUE} ?-(?: ?{_ISSUE})?")


def has_plain_dates(record: Record) -> bool:
    """Tell whether 1100, 4024 and 4025 are as simple as `Band 1 (1962)-`, and say the same."""
    lines_by_tag, tag_of = record.lines_by_tag, record.profile.tag_of
    if tag_of["place-in-host"] in lines_by_tag:
        return False
    numberings = set()
    for role, pattern in (("coded-numbering", _CODED), ("numbering", _IN_WORDS)):
        for line in lines_by_tag.get(tag_of[role], ()):
            if not (match := pattern.fullmatch(line.text)):
                return False
            numberings.add(match.groups())
    years = {(first, last) for _, first, _, last in numberings}
    for line in lines_by_tag.get(tag_of["dates"], ()):
        if not (match := _PUBLISHED.fullmatch(line.text)):
            return False
        years.add((match[1], match[2]))
    if len(numberings) > 1 or len(years) > 1:
        return False
    return all(
        first <= (last or first) and not is_in_future(int(last or first)) for first, last in years
    )
