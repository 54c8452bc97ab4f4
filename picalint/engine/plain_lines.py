"""A plain line is typed exactly as its field table says, with values that are beyond doubt.

One pattern for each field tells such lines without splitting them into subfields. Only the
shortcuts use it.
"""

import re
from collections.abc import Iterable

from picalint.formats.pica3.broken_markers import BESIDE_DOLLAR, checkable_dollars
from picalint.profiles.definitions import UNMARKED, FieldDefinition, Marker, SubfieldDefinition
from picalint.records.field import Format
from picalint.records.identifiers import IDN
from picalint.records.values import Test, value_test

_LATIN_1 = frozenset(map(chr, range(0x100)))
_LATIN = frozenset(map(chr, [*range(0x20, 0x7F), *range(0xA1, 0x100)])) - set("$!\xad")
_ODD_BEYOND_LATIN = "[\u2000-\u200f]|ƒ|\u202f|\u2060|\ufeff"
_LEFTOVERS = ("++", "%%")
_RANGES = (("first-year", "last-year"), ("first-volume", "last-volume"))
_COUNTS = {role: "[0-9]{4}" if "year" in role else "[0-9]+" for ends in _RANGES for role in ends}
# What a value with this role must not hold. A subfield with any other role is never plain.
_FORBIDDEN = dict.fromkeys(("", "publisher", "idn", "isbn", "issn", "zdb-number", *_COUNTS), "")
_FORBIDDEN |= {"sort-key": "", "title": "@", "filing": "@", "place": ":"}


def plain_test(tag: str, definition: FieldDefinition, format: Format) -> Test | None:
    """Return a test that passes only the usual markers, in the table's order."""
    builder = _PatternBuilder(definition, format)
    if not (source := builder.source()):
        return None
    matches = re.compile(f"{re.escape(tag)} (?=[^ ]){source}(?<! )").fullmatch
    groups = list(enumerate(builder.captured, 1))
    tests = [(group, test) for group, it in groups if (test := value_test(it))]
    of_role = {it.role: group for group, it in groups}
    ranges = [(of_role[a], of_role[b]) for a, b in _RANGES if a in of_role and b in of_role]

    def is_plain(line: str) -> bool:
        if not (match := matches(line)):
            return False
        for group, test in tests:
            if (value := match[group]) and not test(value):
                return False
        for first, last in ranges:
            if match[last] and match[first] and float(match[last]) < float(match[first]):
                return False
        return True

    return is_plain if groups else matches


class _PatternBuilder:
    def __init__(self, definition: FieldDefinition, format: Format) -> None:
        self.subfields = list(definition.subfields.values())
        self.format = format
        self._takes_link = "link" in definition.roles
        self.captured: list[SubfieldDefinition] = []
        """These subfields, one for each group, have values that need a test of their own."""
        marked = [] if format.is_plus else self.subfields
        markers = [marker for it in marked for marker in it.markers + it.markers_again]
        self._stops = {it.before or it.after for it in markers if not it.is_dollar} - {""}
        self._dollar_codes = "" if format.is_plus else "".join(checkable_dollars(definition))

    def source(self) -> str:
        """Return the pattern, or an empty string if no line of the field is plain."""
        pieces, has_dollar, has_unmarked = [], False, False
        for it in self.subfields:
            usual = it.markers[0] if it.markers else None
            is_unopened = usual is not None and not usual.before
            is_unclear = (is_unopened and has_unmarked) or (has_dollar and usual and usual.after)
            piece = "" if is_unclear else self._subfield(it)
            # A value with a role is read as such even where its closing marker is missing.
            if it.required or (is_unopened and it.role):
                if not piece:
                    return ""
                pieces.append(piece)
            elif piece:
                pieces.append(f"(?>(?:{piece})?)")
            has_dollar = has_dollar or bool(usual and usual.is_dollar)
            has_unmarked = has_unmarked or usual == UNMARKED
        return "".join(pieces)

    def _subfield(self, it: SubfieldDefinition) -> str:
        if it.unlisted or it.term_for or not it.markers or it.role not in _FORBIDDEN:
            return ""
        first, again = it.markers[0], (it.markers_again or it.markers)[0]
        if self.format.is_plus:
            first = again = Marker(self.format.sign + it.code)
        if it.role in _COUNTS or value_test(it):
            self.captured.append(it)
            return self._marked(it, first, "({})")
        piece = self._marked(it, first)
        return (
            f"{piece}(?>(?:{self._marked(it, again)})*)" if it.repeats and again.before else piece
        )

    def _marked(self, it: SubfieldDefinition, marker: Marker, group: str = "(?:{})") -> str:
        forbidden = _FORBIDDEN[it.role]
        text = _COUNTS.get(it.role) or self._text(forbidden + marker.after[:1].strip())
        if "@" in forbidden:
            text = rf"(?>(?:[A-Za-z]++ @(?=\w))?){text}"
        if not marker.before and self._takes_link:
            text = f"(?!{IDN}){text}"
        value = group.format(text) + "?" * it.may_be_empty
        return re.escape(marker.before) + value + re.escape(marker.after)

    def _text(self, forbidden: str) -> str:
        """Return a pattern for text that starts and ends as words do, and holds no marker."""
        stops = sorted([*self._stops, *_LEFTOVERS])
        starts = {it[0] for it in stops}
        at_the_end = [f"{re.escape(it.rstrip())}$" for it in stops if it != it.rstrip() != ""]
        is_stop = "|".join([*map(re.escape, stops), *at_the_end])
        if self._dollar_codes:
            starts.update(BESIDE_DOLLAR, "0123456789")
            code = f"[{self._dollar_codes}]"
            is_stop += f"|[{BESIDE_DOLLAR}]{code}|(?={code}|.{code})[0-9][A-Za-z]"
        # A class that reaches past Latin-1 is slow to compile, and a lookaround slow to run.
        word = f"[{_ranges(_LATIN.difference(forbidden, starts))}]*+"
        doubtful = f"[^{_ranges(_LATIN_1 - (_LATIN & starts - set(forbidden)))}]"
        other = f"{doubtful}(?<!(?={is_stop}|{_ODD_BEYOND_LATIN}).)"
        first = "(?!ƒ)" * (self.format.sign == "ƒ") + r"(?=[\w\"(\[.]|„)"
        return f"{first}{word}(?>(?:{other}{word})*)(?<=[^ :;/=,])"


def _ranges(characters: Iterable[str]) -> str:
    """Return the characters as the ranges of a character class."""
    codes = set(map(ord, characters))
    firsts = sorted(it for it in codes if it - 1 not in codes)
    lasts = sorted(it for it in codes if it + 1 not in codes)
    ranges = (
        f"{re.escape(chr(a))}-{re.escape(chr(b))}" for a, b in zip(firsts, lasts, strict=True)
    )
    return "".join(ranges)
