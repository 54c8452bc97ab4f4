"""This module converts columns between the engine's code points and a client's code units."""

from bisect import bisect_right

from lsprotocol import types


class Columns:
    def __init__(self, encoding: str) -> None:
        self._codec, self._size = {"utf-8": ("utf-8", 1), "utf-32": ("utf-32-le", 4)}.get(
            encoding, ("utf-16-le", 2)
        )

    def to_client(self, line: str, offset: int) -> int:
        if line.isascii():
            return offset
        return len(line[:offset].encode(self._codec, "surrogatepass")) // self._size

    def from_client(self, line: str, units: int) -> int:
        """Return the offset of a client's column in the line.

        A column past the end means the end, and one inside a character means its start.
        """
        if line.isascii():
            return min(units, len(line))
        offsets = range(1, len(line) + 1)
        return bisect_right(offsets, units, key=lambda offset: self.to_client(line, offset))

    def range(self, number: int, line: str, start: int, end: int) -> types.Range:
        """Return the client's range for a part of a line. All arguments count from 0."""
        return types.Range(
            types.Position(number, self.to_client(line, start)),
            types.Position(number, self.to_client(line, end)),
        )
