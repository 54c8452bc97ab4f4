"""This module finds the characters that `\\p{…}` stands for. Python's `re` has no such escape."""

import re
import sys
import unicodedata
from functools import cache
from itertools import groupby

from picalint.profiles.codes import scripts

_Ranges = list[tuple[int, int]]

# These are the long names, each with the general categories that it covers.
_CATEGORIES = {
    "Letter": "L",
    "Cased_Letter": "Lu Ll Lt",
    "LC": "Lu Ll Lt",
    "Uppercase_Letter": "Lu",
    "Lowercase_Letter": "Ll",
    "Titlecase_Letter": "Lt",
    "Modifier_Letter": "Lm",
    "Other_Letter": "Lo",
    "Mark": "M",
    "Nonspacing_Mark": "Mn",
    "Spacing_Mark": "Mc",
    "Enclosing_Mark": "Me",
    "Number": "N",
    "Decimal_Number": "Nd",
    "Letter_Number": "Nl",
    "Other_Number": "No",
    "Punctuation": "P",
    "Connector_Punctuation": "Pc",
    "Dash_Punctuation": "Pd",
    "Open_Punctuation": "Ps",
    "Close_Punctuation": "Pe",
    "Initial_Punctuation": "Pi",
    "Final_Punctuation": "Pf",
    "Other_Punctuation": "Po",
    "Symbol": "S",
    "Math_Symbol": "Sm",
    "Currency_Symbol": "Sc",
    "Modifier_Symbol": "Sk",
    "Other_Symbol": "So",
    "Separator": "Z",
    "Space_Separator": "Zs",
    "Line_Separator": "Zl",
    "Paragraph_Separator": "Zp",
    "Other": "C",
    "Control": "Cc",
    "Format": "Cf",
    "Private_Use": "Co",
    "Unassigned": "Cn",
}
_BY_METHOD = {"Uppercase": str.isupper, "Lowercase": str.islower, "White_Space": str.isspace}
_FIXED = {"Any": [(0, sys.maxunicode)], "ASCII": [(0, 0x7F)]}


@cache
def ranges_of_property(name: str, negated: bool) -> str | None:
    """Return the content of a character class for `Lu` or `Script=Greek`, or None if unknown."""
    kind, _, value = name.rpartition("=")
    if kind in ("Script", "sc"):
        ranges = _of_script(value)
    elif kind in ("General_Category", "gc"):
        ranges = _of_category(value)
    else:
        ranges = _of_binary_property(name) or _of_category(name)
    if not ranges:
        return None
    if negated:
        ranges = _complement(ranges)
    return "".join(f"{re.escape(chr(first))}-{re.escape(chr(last))}" for first, last in ranges)


def _of_script(name: str) -> _Ranges:
    for script in scripts().values():
        if name in (script.code, script.name.partition(" (")[0].replace(" ", "_")):
            ends = (span.partition("-") for span in script.ranges.split())
            return [(int(first, 16), int(last, 16)) for first, _, last in ends]
    return []


def _of_binary_property(name: str) -> _Ranges:
    if name not in _BY_METHOD:
        return _FIXED.get(name, [])
    has_it = _BY_METHOD[name]
    return [(number, number) for number in range(sys.maxunicode + 1) if has_it(chr(number))]


def _of_category(name: str) -> _Ranges:
    if not name:
        return []
    wanted = tuple(_CATEGORIES.get(name, name).split())
    return [span for category, span in _category_runs() if category.startswith(wanted)]


@cache
def _category_runs() -> list[tuple[str, tuple[int, int]]]:
    """Return each run of characters that share a general category."""
    categories = map(unicodedata.category, map(chr, range(sys.maxunicode + 1)))
    runs, first = [], 0
    for category, members in groupby(categories):
        count = len(list(members))
        runs.append((category, (first, first + count - 1)))
        first += count
    return runs


def _complement(ranges: _Ranges) -> _Ranges:
    firsts = [0, *(last + 1 for _, last in ranges)]
    lasts = [*(first - 1 for first, _ in ranges), sys.maxunicode]
    return [(first, last) for first, last in zip(firsts, lasts, strict=True) if first <= last]
