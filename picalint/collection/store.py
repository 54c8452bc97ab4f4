"""A store keeps records in an SQLite file, and finds them by their keys and title words."""

import json
import os
import re
import sqlite3
import threading
import unicodedata
import weakref
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from functools import cached_property
from typing import Any, NamedTuple
from urllib.parse import quote

from picalint.errors import PicalintError, about, unreadable
from picalint.formats.line_formats import LINE_FORMATS
from picalint.messages import Text, printable

APPLICATION_ID = int.from_bytes(b"PICA")
FORMAT_VERSION = 1
SQLITE_MARK = b"SQLite format 3\x00"
RECORD_BITS = 32
"""A title's row is its length, then its record in this many bits, so short titles come first."""

_AT_ONCE = 500
_RECORDS = (
    "SELECT records.id, idn, profile, form, CAST(data AS BLOB)"
    " FROM records JOIN sources ON sources.id = source WHERE records.id IN ({}) ORDER BY 1"
)
_WORD = re.compile(r"[^\W_]+")
_ACCENTS = re.compile("[\u0300-\u036f]")

_FOREIGN = Text(
    "is a database, but no index of picalint", "ist eine Datenbank, aber kein Index von picalint"
)
_NEWER = Text(
    "is an index in format {found}, but this picalint reads format {own}: update picalint, or"
    " make it again with `picalint index`",
    "ist ein Index im Format {found}, dieses picalint liest aber Format {own}: picalint"
    " aktualisieren oder den Index mit `picalint index` neu erstellen",
)
_DAMAGED = Text(
    "the index is damaged ({cause}); make it again with `picalint index`",
    "der Index ist beschädigt ({cause}); mit `picalint index` neu erstellen",
)
_CUT_OFF = Text("it is cut off", "er ist abgeschnitten")


class Key(Enum):
    """Index files hold these numbers. An older file simply has no rows for a newer key."""

    IDN = 0
    NUMBER = 1
    ISSN = 2
    TARGET = 3
    FORMER_IDN = 4


class StoredRecord(NamedTuple):
    """This is a record as a store has it, with the names of its profile and format."""

    id: int
    idn: str
    profile: str
    format: str
    data: bytes

    @property
    def text(self) -> str:
        return self.data.decode("utf-8", "replace")


def title_words(title: str) -> list[str]:
    """Return the words of a title, without case and accents."""
    folded = title.casefold()
    if not folded.isascii():
        folded = _ACCENTS.sub("", unicodedata.normalize("NFKD", folded))
    return _WORD.findall(folded)


class Store:
    """A store is only read, and any thread may do so."""

    def __init__(self, path: str, connection: sqlite3.Connection) -> None:
        self.path = path
        self._connection = connection
        self._lock = threading.Lock()
        weakref.finalize(self, connection.close)

    def close(self) -> None:
        self._connection.close()

    @cached_property
    def date(self) -> str:
        """This is the date of the newest source, as YYYY-MM-DD."""
        return str(self._rows("SELECT max(date) FROM sources")[0][0] or "")

    @cached_property
    def profiles(self) -> set[str]:
        return {name for (name,) in self._rows("SELECT DISTINCT profile FROM sources")}

    def ids_with(
        self, key: Key, values: Iterable[str], limit: int = -1, profiles: list[str] | None = None
    ) -> set[int]:
        """Return the ids of the first `limit` records with each value, perhaps of some profiles."""
        query = (
            "SELECT record FROM json_each(?1) AS asked CROSS JOIN keys"
            " ON kind = ?2 AND keys.value = asked.value AND record IN ("
            " SELECT record FROM keys AS own WHERE kind = ?2 AND value = asked.value"
            f" AND {self._is_of(profiles, 'own.record', '?4')} ORDER BY 1 LIMIT ?3)"
        )
        asked = json.dumps(sorted(map(printable, values)))
        rows = self._rows(query, (asked, key.value, limit, json.dumps(profiles)))
        return {record for (record,) in rows}

    def ids_by_title(self, typed: str, limit: int, profiles: list[str] | None = None) -> list[int]:
        """Return the records that have a title word for each word begun, short titles first."""
        if not (words := title_words(typed)) or profiles == []:
            return []
        is_wanted = self._is_of(profiles, f"titles.rowid % {1 << RECORD_BITS}", "?3")
        query = f"SELECT rowid FROM titles(?1) WHERE {is_wanted} ORDER BY rowid LIMIT ?2"
        starts = " ".join(f'"{word}"*' for word in words)
        rows = self._rows(query, (starts, limit, json.dumps(profiles)))
        return [row % (1 << RECORD_BITS) for (row,) in rows]

    def _is_of(self, profiles: list[str] | None, record: str, parameter: str) -> str:
        """Return the SQL condition that a record has a profile of the JSON list in a parameter."""
        if profiles is None or self.profiles.issubset(profiles):
            return f"{parameter} IS NOT NULL"
        return (
            "(SELECT profile FROM records JOIN sources ON sources.id = source"
            f" WHERE records.id = {record}) IN (SELECT value FROM json_each({parameter}))"
        )

    def successors(self, idns: Iterable[str]) -> set[str]:
        """Return the IDNs of the titles that continue these, by a link at either end."""
        query = "SELECT later FROM steps WHERE earlier IN ({})"
        return {idn for (idn,) in self._rows_for(query, list(map(printable, idns)))}

    def records(self, ids: Iterable[int]) -> Iterator[StoredRecord]:
        """Yield the records with these ids, in the order in which they were added."""
        for stored in map(StoredRecord._make, self._rows_for(_RECORDS, sorted(ids))):
            if not (stored.data and stored.format in LINE_FORMATS and isinstance(stored.idn, str)):
                raise damaged(self.path, f"#{stored.id}")
            yield stored

    def _rows_for(self, query: str, values: Sequence[object]) -> Iterator[Any]:
        for start in range(0, len(values), _AT_ONCE):
            some = values[start : start + _AT_ONCE]
            yield from self._rows(query.format(",".join("?" * len(some))), some)

    def _rows(self, query: str, values: Sequence[object] = ()) -> list[Any]:
        try:
            with self._lock:
                return self._connection.execute(query, values).fetchall()
        except (sqlite3.Error, UnicodeError) as error:
            raise damaged(self.path, error) from None


def damaged(path: str, cause: object) -> PicalintError:
    return about(path, _DAMAGED.format(cause=cause))


def is_database(path: str) -> bool:
    return _header(path).startswith(SQLITE_MARK)


def is_index(path: str) -> bool:
    header = _header(path)
    return header.startswith(SQLITE_MARK) and int.from_bytes(header[68:72]) == APPLICATION_ID


def open_store(path: str) -> Store:
    header = _header(path)
    page_size, pages, version = map(int.from_bytes, (header[16:18], header[28:32], header[60:64]))
    if len(header) < 100:
        raise damaged(path, _CUT_OFF)
    if not is_index(path):
        raise about(path, _FOREIGN)
    if version != FORMAT_VERSION:
        raise about(path, _NEWER.format(found=version, own=FORMAT_VERSION))
    if os.path.getsize(path) < page_size * pages:
        raise damaged(path, _CUT_OFF)
    # An index is replaced, never changed, so it needs no locks, which network drives may lack.
    # The empty host keeps a Windows share (//server/…) from being taken for one.
    absolute = os.path.abspath(path).replace(os.sep, "/")
    uri = f"file://{'' if absolute[0] == '/' else '/'}{quote(os.fsencode(absolute), '/:')}"
    try:
        connection = sqlite3.connect(
            f"{uri}?mode=ro&immutable=1", uri=True, check_same_thread=False
        )
    except sqlite3.Error as error:
        raise damaged(path, error) from None
    return Store(path, connection)


def _header(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(100)
    except OSError as error:
        raise unreadable(path, error) from None
