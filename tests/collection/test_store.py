import os
import sqlite3
from contextlib import closing

import pytest

from picalint.collection.store import open_store
from picalint.collection.store_writer import Entry, Origin, writing_store
from picalint.errors import PicalintError
from tests.support import A, B, C, idn

ORIGIN = Origin("dump.mrc", "2026-03-01", "zdb", "plain")
ENTRIES = [
    Entry(A, 1, "first", "Die Bühne der Welt", [B, B], ["3000-0017"]),
    Entry(B, 5, "second \udcff", "Bu\u0308hne", [], []),
    Entry(C, 9, "third", "Seewind", [B], []),
]


def write(path, entries=ENTRIES):
    with writing_store(str(path)) as writer:
        for entry in entries:
            writer.add(ORIGIN, entry)
    return path


@pytest.fixture
def path(tmp_path):
    return write(tmp_path / "Kataloge ä #1 100%" / "zdb.index")


def idns(records):
    return [it.idn for it in records]


def test_records_are_found_by_each_key(path):
    with closing(open_store(str(path))) as store:
        assert [it[1:] for it in store.with_idns([A])] == [
            (A, "dump.mrc", 1, "zdb", "plain", "first")
        ]
        assert sorted(idns(store.with_idns(map(idn, range(1200))))) == [A, B, C]
        assert idns(store.linking_to([B])) == [A, C]
        assert idns(store.with_issns(["3000-0017"])) == [A]
        assert store.date == "2026-03-01"
    assert os.listdir(path.parent) == ["zdb.index"]


@pytest.mark.parametrize(
    ("typed", "found"),
    [("BÜH", [B, A]), ("wel buhne", [A]), ("hne", []), ('" OR * NEAR(', []), ("'; --", [])],
)
def test_title_words(path, typed, found):
    with closing(open_store(str(path))) as store:
        assert idns(store.with_title(typed, 10)) == found


def test_a_failed_writing_leaves_the_old_file(path):
    def entries():
        yield ENTRIES[0]
        raise KeyboardInterrupt

    before = path.read_bytes()
    with pytest.raises(KeyboardInterrupt):
        write(path, entries())
    assert path.read_bytes() == before
    assert os.listdir(path.parent) == ["zdb.index"]


@pytest.mark.parametrize(
    ("pragma", "message"),
    [("user_version = 99", "format 99.*update picalint"), ("application_id = 0", "no index of")],
)
def test_a_newer_or_foreign_file(path, pragma, message):
    with closing(sqlite3.connect(path)) as database:
        database.execute(f"PRAGMA {pragma}")
    with pytest.raises(PicalintError, match=message):
        open_store(str(path))


@pytest.mark.parametrize("size", [40, 9000])
def test_a_file_that_is_cut_off(path, size):
    path.write_bytes(path.read_bytes()[:size])
    with pytest.raises(PicalintError, match=r"damaged \(it is cut off"):
        open_store(str(path))


def test_a_file_that_is_damaged_within(path):
    data = path.read_bytes()
    path.write_bytes(data[:4096].ljust(len(data), b"\xff"))
    with closing(open_store(str(path))) as store, pytest.raises(PicalintError, match="damaged"):
        list(store.with_idns([A]))
