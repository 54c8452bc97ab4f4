"""This module rejoins a record that stray blank lines have split into pieces.

The blank lines stay in the record's text, where a rule reports them.
"""

import re
from collections.abc import Iterable, Iterator
from functools import cache, cached_property

from picalint.errors import PicalintError
from picalint.formats.line_formats import read_record
from picalint.formats.splitting import RECORD_LIMIT
from picalint.profiles.model import Profile
from picalint.records.field import Format
from picalint.records.line import Kind
from picalint.records.record import Record


class _Piece:
    """A piece is what stands between two blank lines, which is nearly always a whole record."""

    def __init__(self, line: int, text: str, profile: Profile, format: Format) -> None:
        self.line, self.text, self._profile, self._format = line, text, profile, format
        self.has_type = _type_line(profile).search(text) is not None

    @cached_property
    def record(self) -> Record:
        return read_record(self.text, self._profile, self._format)


class _Group:
    """A group holds pieces in a row that may be one record."""

    def __init__(self, first: _Piece) -> None:
        self._pieces = [first]
        self._tags: set[str] = set()
        self._joined = 1
        """So many pieces belong together. Those after them hold no field."""
        self._size = len(first.text)

    def take(self, piece: _Piece) -> bool:
        """Add the piece if it may go on with the record, and tell whether it does."""
        first = self._pieces[0]
        if first.has_type and piece.has_type:
            return False
        self._tags = self._tags or set(first.record.lines_by_tag)
        self._size += len(piece.text) + piece.line - self._pieces[-1].line
        if self._size > RECORD_LIMIT or not _goes_on(first.record, self._tags, piece.record):
            return False
        self._pieces.append(piece)
        if piece.record.lines_by_tag:
            self._tags.update(piece.record.lines_by_tag)
            self._joined = len(self._pieces)
        return True

    def records(self) -> list[tuple[int, str]]:
        """Return the pieces as one record if together they are complete, and else one by one."""
        first, apart = self._pieces[0], [(piece.line, piece.text) for piece in self._pieces]
        if self._joined == 1 or not self._tags.issuperset(first.record.profile.required):
            return apart
        parts, last_line = [], first.line
        for line, text in apart[: self._joined]:
            parts.append("\n" * (line - last_line) + text)
            last_line = line + text.count("\n")
        return [(first.line, "".join(parts)), *apart[self._joined :]]


def rejoined(
    pieces: Iterable[tuple[int, str]], profile: Profile, format: Format
) -> Iterator[tuple[int, str]]:
    """Yield the first line and the text of each record, given those of `split_records`."""
    group: _Group | None = None
    try:
        for line, text in pieces:
            piece = _Piece(line, text, profile, format)
            if group and group.take(piece):
                continue
            if group:
                yield from group.records()
            group = _Group(piece)
    except PicalintError:
        yield from group.records() if group else ()
        raise
    yield from group.records() if group else ()


def _goes_on(first: Record, tags: set[str], following: Record) -> bool:
    """Tell whether `following` can continue a record that starts with `first` and has `tags`."""
    if not tags or following.unusual_lines(Kind.HEADER):
        return False
    if not following.lines_by_tag:
        # This may be the rest of a wrapped line, in a record that has a blank line after each.
        return not any(line.kind is Kind.HOLDINGS for line in following.lines)
    profile, new_tags = first.profile, following.lines_by_tag
    if following.format is not first.format or following.profile is not profile:
        return False
    required = {*profile.required, profile.tag_of["idn"]}
    if any(tag in tags and (tag in required or tag in profile.single_tags) for tag in new_tags):
        return False
    is_in_order = max(map(first.own_tag, tags)) <= min(map(first.own_tag, new_tags))
    # Programs write PICA+, in order. They also write selected fields, which are no split record.
    return is_in_order or (required.isdisjoint(new_tags) and not first.format.is_plus)


@cache
def _type_line(profile: Profile) -> re.Pattern[str]:
    tag = profile.tag_of["type"]
    spellings = "|".join(map(re.escape, (tag, profile.plus_tags.get(tag, tag))))
    return re.compile(f"(?m)^(?:{spellings}) ")
