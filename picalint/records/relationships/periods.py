"""This module reads the years in the `$n` of a relationship, which say when it held."""

import re
from functools import lru_cache
from typing import NamedTuple

from picalint.records.dates import Years, years_in

_YEAR = r"\[?[0-9]{4}(?:/[0-9]{2,4})?\??\]?"
_ISSUE = r", ?[^-–—;]{1,24}"
_PERIOD = re.compile(
    rf"(?:(?P<first>{_YEAR})(?P<first_issue>{_ISSUE})?)?"
    rf"(?:(?P<dash>-)(?:(?P<last>{_YEAR})(?P<last_issue>{_ISSUE})?)?)?"
)
_SINCE = re.compile(r"(?:ab|seit) ([^-]+)")


class Period(NamedTuple):
    """These are the years of a note such as `2005-2019`, `2014, Heft 1` or `2010-`."""

    first: Years | None
    """This is missing in a note such as `-2019`."""
    last: Years | None
    """This is missing while the relationship goes on. For a single year it equals `first`."""

    def contradicts(self, other: "Period") -> bool:
        """Tell whether two notes can't mean the same time. `1999/2000` agrees with `2000`."""
        if self.first and other.first and _are_apart(self.first, other.first):
            return True
        if self.last and other.last:
            return _are_apart(self.last, other.last)
        return self.last is not None or other.last is not None


def _are_apart(one: Years, other: Years) -> bool:
    return one.latest < other.earliest or other.latest < one.earliest


@lru_cache(maxsize=4096)
def read_period(text: str) -> Period | None:
    """Return the years of a note without its carrier or languages, or none if they are unsure."""
    if since := _SINCE.fullmatch(text):
        text = f"{since[1]}-"
    match = _PERIOD.fullmatch(text)
    if not match:
        return None
    # In `1999, Nr. 1-2000`, the last number may count issues.
    if match["last"] and match["first_issue"] and not match["last_issue"]:
        if any(character.isdigit() for character in match["first_issue"]):
            return None
    # `1990, 1995` lists two years.
    issues = filter(None, (match["first_issue"], match["last_issue"]))
    if any(years_in(issue) for issue in issues):
        return None
    first, last = years_in(match["first"] or ""), years_in(match["last"] or "")
    if bool(first) != bool(match["first"]) or bool(last) != bool(match["last"]):
        return None
    if not (first or last) or (first and last and last.latest < first.earliest):
        return None
    return Period(first, last if match["dash"] else first)
