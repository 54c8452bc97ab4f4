"""Values that wait in a temporary file, found by their path and line."""

import pickle
import sqlite3
import weakref
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Generic, Protocol, TypeVar

from picalint.collection.store_writer import temporary_space

_PAGE_LENGTH = 20
_TABLES = """
PRAGMA journal_mode = OFF;
CREATE TABLE pages (path TEXT, line INTEGER, data BLOB);
CREATE INDEX places ON pages (path, line);
"""


class _OnALine(Protocol):
    @property
    def line(self) -> int: ...


_Value = TypeVar("_Value", bound=_OnALine)


class Spool(Generic[_Value]):
    def __init__(self) -> None:
        with temporary_space():
            self._connection = sqlite3.connect("", check_same_thread=False)
            weakref.finalize(self, self._connection.close)
            self._connection.executescript(_TABLES)

    def add(self, path: str, values: Iterable[_Value]) -> None:
        """They stay together, so nothing added at another time may belong between them."""
        remaining = iter(values)
        while page := list(islice(remaining, _PAGE_LENGTH)):
            row = (ascii(path), page[0].line, pickle.dumps(page))
            with temporary_space():
                self._connection.execute("INSERT INTO pages VALUES (?, ?, ?)", row)

    def __iter__(self) -> Iterator[_Value]:
        """In the order in which they were added."""
        return self._values("ORDER BY rowid")

    def of(self, path: str) -> Iterator[_Value]:
        """In the order of their lines."""
        return self._values("WHERE path = ? ORDER BY line, rowid", ascii(path))

    def around(self, path: str, line: int) -> list[_Value]:
        """A few in their order, among them the last that is not after this line."""
        last = "WHERE path = ? AND line <= ? ORDER BY line DESC LIMIT 1"
        return list(self._values(last, ascii(path), line))

    def _values(self, clauses: str, *parameters: object) -> Iterator[_Value]:
        query = f"SELECT data FROM pages {clauses}"
        with temporary_space():
            for (data,) in self._connection.execute(query, parameters):
                yield from pickle.loads(data)
