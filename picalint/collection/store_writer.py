"""Filling a store, and writing it whole or not at all."""

import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from typing import NamedTuple

from picalint.collection.store import (
    APPLICATION_ID,
    FORMAT_VERSION,
    RECORD_BITS,
    Store,
    title_words,
)
from picalint.errors import unwritable
from picalint.messages import printable

_TABLES = f"""
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
PRAGMA cache_size = -32000;
CREATE TABLE sources (id INTEGER PRIMARY KEY, path TEXT, date TEXT, profile TEXT, form TEXT);
CREATE TABLE records (id INTEGER PRIMARY KEY, idn TEXT, source INTEGER, line INTEGER, text TEXT);
CREATE TABLE links (target TEXT, record INTEGER, PRIMARY KEY (target, record)) WITHOUT ROWID;
CREATE TABLE issns (issn TEXT, record INTEGER, PRIMARY KEY (issn, record)) WITHOUT ROWID;
CREATE VIRTUAL TABLE titles USING fts5 (
    words, content = '', detail = none, columnsize = 0, tokenize = 'ascii'
);
CREATE TEMP TABLE new_links (target TEXT, record INTEGER);
CREATE TEMP TABLE new_issns (issn TEXT, record INTEGER);
CREATE TEMP TABLE new_titles (row INTEGER, words TEXT);
"""
# Sorting once at the end keeps the time linear: inserting into a large tree in any order doesn't.
_SORTING = """
CREATE INDEX records_by_idn ON records (idn);
INSERT OR IGNORE INTO links SELECT * FROM new_links ORDER BY 1, 2;
INSERT OR IGNORE INTO issns SELECT * FROM new_issns ORDER BY 1, 2;
INSERT INTO titles (rowid, words) SELECT * FROM new_titles ORDER BY 1;
INSERT INTO titles (titles) VALUES ('optimize');
DROP TABLE new_links;
DROP TABLE new_issns;
DROP TABLE new_titles;
"""


class Origin(NamedTuple):
    """A file that records come from."""

    path: str
    date: str
    profile: str
    form: str


class Entry(NamedTuple):
    """A record, and what it is found by."""

    idn: str
    line: int
    text: str
    title: str
    targets: Sequence[str]
    issns: Sequence[str]


class StoreWriter:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self.count = 0
        self._connection = connection
        self._origins: dict[Origin, int] = {}
        connection.executescript(_TABLES)

    def add(self, origin: Origin, entry: Entry) -> None:
        run = self._connection.execute
        if origin not in self._origins:
            self._origins[origin] = len(self._origins)
            row = (self._origins[origin], printable(origin.path), *origin[1:])
            run("INSERT INTO sources VALUES (?, ?, ?, ?, ?)", row)
        self.count = record = self.count + 1
        text = entry.text.encode(errors="replace").decode()  # SQLite takes no undecodable bytes.
        values = (record, entry.idn, self._origins[origin], entry.line, text)
        run("INSERT INTO records VALUES (?, ?, ?, ?, ?)", values)
        for target in entry.targets:
            run("INSERT INTO new_links VALUES (?, ?)", (target, record))
        for issn in entry.issns:
            run("INSERT INTO new_issns VALUES (?, ?)", (issn, record))
        if words := " ".join(title_words(entry.title)):
            run("INSERT INTO new_titles VALUES (?, ?)", (len(words) << RECORD_BITS | record, words))

    def finish(self, path: str) -> Store:
        self._connection.executescript(_SORTING)
        return Store(path, self._connection)


def temporary_writer() -> StoreWriter:
    """For a store that SQLite holds in memory while it is small, and deletes when it is closed."""
    return StoreWriter(sqlite3.connect("", check_same_thread=False))


@contextmanager
def writing_store(path: str) -> Iterator[StoreWriter]:
    """The file is replaced in one step, and only if the block ends without an error."""
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".picalint-{os.urandom(6).hex()}.tmp")
    try:
        os.makedirs(os.path.dirname(target), exist_ok=True)
        with open(temporary, "xb"):  # Fails with a clearer cause than SQLite gives.
            pass
        with closing(sqlite3.connect(temporary)) as connection:
            writer = StoreWriter(connection)
            yield writer
            writer.finish(path)
        with open(temporary, "r+b") as file:
            os.fsync(file.fileno())
        os.replace(temporary, target)
    except OSError as error:
        raise unwritable(path, error) from None
    except sqlite3.Error as error:
        raise unwritable(path, OSError(str(error))) from None
    finally:
        with suppress(OSError):
            os.unlink(temporary)
