"""This module fills a store, and writes it whole or not at all."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cache
from typing import NamedTuple

from picalint.collection.needed_records import keys_of
from picalint.collection.store import (
    APPLICATION_ID,
    FORMAT_VERSION,
    RECORD_BITS,
    Store,
    title_words,
)
from picalint.collection.succession import continuations
from picalint.collection.summary import Summary
from picalint.errors import PicalintError, unwritable
from picalint.messages import Text, printable
from picalint.profiles.loader import load_profile
from picalint.profiles.model import Profile

_TABLES = f"""
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
PRAGMA cache_size = -32000;
CREATE TABLE sources (id INTEGER PRIMARY KEY, path TEXT, date TEXT, profile TEXT, form TEXT);
CREATE TABLE records (id INTEGER PRIMARY KEY, idn TEXT, source INTEGER, data BLOB);
CREATE TABLE keys (
    kind INTEGER, value TEXT, record INTEGER, PRIMARY KEY (kind, value, record)
) WITHOUT ROWID;
CREATE TABLE steps (earlier TEXT, later TEXT, PRIMARY KEY (earlier, later)) WITHOUT ROWID;
CREATE VIRTUAL TABLE titles USING fts5 (
    words, content = '', detail = none, columnsize = 0, tokenize = 'ascii',
    -- Without these, a search by the start of a word first gathers all titles that have it.
    prefix = '1 2 3 4 5 6 7 8 9 10 11 12 13 14'
);
CREATE TEMP TABLE new_keys (kind INTEGER, value TEXT, record INTEGER);
CREATE TEMP TABLE new_idns (numbering TEXT, idn TEXT, record INTEGER);
CREATE TEMP TABLE new_titles (row INTEGER, words TEXT);
"""
# Sorting once at the end keeps the time linear: inserting into a large tree in any order doesn't.
_SORTING = """
INSERT OR IGNORE INTO keys SELECT * FROM new_keys ORDER BY 1, 2, 3;
INSERT INTO titles (rowid, words) SELECT * FROM new_titles ORDER BY 1;
INSERT INTO titles (titles) VALUES ('optimize');
DROP TABLE new_keys;
DROP TABLE new_titles;
"""
_OUTDATED = """
DELETE FROM records WHERE id NOT IN (SELECT max(record) FROM new_idns GROUP BY numbering, idn)
"""

_NO_SPACE = Text(
    "can't write temporary files ({cause}); TMPDIR, on Windows TMP, names their folder",
    "temporäre Dateien sind nicht schreibbar ({cause}); TMPDIR, unter Windows TMP,"
    " nennt ihren Ordner",
)


class SourceFile(NamedTuple):
    """This is a file that records come from."""

    path: str
    profile: str
    date: str = ""


class StoreWriter:
    """Records are added one by one, and `finish` sorts their keys."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self.count = 0
        self.replaced = 0
        """So many records gave way to a later one with their IDN, or to its deletion."""
        self._deletions = 0
        self._connection = connection
        self._sources: dict[tuple[SourceFile, str], int] = {}
        connection.executescript(_TABLES)

    def add(
        self,
        origin: SourceFile,
        summary: Summary,
        title: str = "",
        data: bytes = b"",
        subtitle: str = "",
    ) -> None:
        """Add a record. `data` is kept in the place of its text.

        The words of `subtitle` find it too, but don't count where short titles are listed first.
        """
        run = self._connection.execute
        self.count += 1
        record = self.count + self._deletions
        idn, source = printable(summary.idn or ""), self._source(origin, summary.format.name)
        values = (record, idn, source, data or summary.encoded_text)
        run("INSERT INTO records VALUES (?, ?, ?, ?)", values)
        run(
            "INSERT INTO new_idns VALUES (?, ?, ?)",
            (_numbering(origin.profile, summary.profile), idn, record),
        )
        rows = [(key.value, printable(value), record) for key, value in keys_of(summary)]
        self._connection.executemany("INSERT INTO new_keys VALUES (?, ?, ?)", rows)
        for earlier, later in continuations(summary):
            run("INSERT OR IGNORE INTO steps VALUES (?, ?)", (printable(earlier), printable(later)))
        if words := " ".join(title_words(title)):
            searched = " ".join([words, *title_words(subtitle)])
            run(
                "INSERT INTO new_titles VALUES (?, ?)",
                (len(words) << RECORD_BITS | record, searched),
            )

    def delete(self, idn: str, profile: Profile) -> None:
        """Remove the earlier records with this IDN, as if a record without a row replaced them."""
        self._deletions += 1
        row = (_numbering(profile.name, profile), printable(idn), self.count + self._deletions)
        self._connection.execute("INSERT INTO new_idns VALUES (?, ?, ?)", row)

    def set_date(self, origin: SourceFile, date: str) -> None:
        rows = [(date, number) for (it, _), number in self._sources.items() if it == origin]
        self._connection.executemany("UPDATE sources SET date = ? WHERE id = ?", rows)

    def finish(self, path: str, *, keeps_repeated: bool = False) -> Store:
        """Return the store. Unless `keeps_repeated`, only the last record with each IDN stays."""
        self._connection.executescript(_SORTING)
        if not keeps_repeated:
            self.replaced = self._connection.execute(_OUTDATED).rowcount
            self.count -= self.replaced
        if self.replaced:
            self._connection.execute(
                "DELETE FROM keys WHERE record NOT IN (SELECT id FROM records)"
            )
        self._connection.commit()
        return Store(path, self._connection)

    def _source(self, origin: SourceFile, format: str) -> int:
        if (origin, format) not in self._sources:
            self._sources[origin, format] = number = len(self._sources)
            values = (number, printable(origin.path), origin.date, origin.profile, format)
            self._connection.execute("INSERT INTO sources VALUES (?, ?, ?, ?, ?)", values)
        return self._sources[origin, format]


@cache
def _numbering(file_profile: str, profile: Profile) -> str:
    """Name the records among which an IDN is unique. Other catalogues use the same numbers."""
    return f"{load_profile(file_profile).link_space} {profile.link_space} {profile.is_authority}"


@contextmanager
def temporary_writer() -> Iterator[StoreWriter]:
    """Write a store that SQLite holds in memory while it is small, and deletes on closing."""
    with ExitStack() as on_failure, temporary_space():
        connection = sqlite3.connect("", check_same_thread=False)
        on_failure.callback(connection.close)
        yield StoreWriter(connection)
        on_failure.pop_all()


@contextmanager
def temporary_space() -> Iterator[None]:
    """Turn a failure to write temporary files into an error that says where they go."""
    try:
        yield
    except (sqlite3.Error, OSError) as error:
        raise PicalintError(_NO_SPACE.format(cause=error)) from None


@contextmanager
def writing_store(path: str) -> Iterator[StoreWriter]:
    """Write an index. The file is replaced in one step, and only if the block raises nothing."""
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".picalint-{os.urandom(6).hex()}.tmp")
    try:
        os.makedirs(os.path.dirname(target), exist_ok=True)
        with open(temporary, "xb"):  # This fails with a clearer cause than SQLite gives.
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
