import os
import sqlite3
from contextlib import closing

import pytest

from picalint.collection.store import Key, open_store
from picalint.collection.store_writer import SourceFile, writing_store
from picalint.collection.summary import summarise
from picalint.errors import PicalintError
from picalint.formats.line_formats import read_record
from picalint.formats.pica3 import PICA3
from picalint.profiles.loader import load_profile
from tests.support import A, B, C, idn, record

ORIGIN = SourceFile("dump.pica3", "zdb", "2026-03-01")
ENTRIES = [
    record(A, "2010 3000-0017*", f"4244 s#Fortgesetzt durch!{B}!", title="Die Bühne der Welt"),
    record(B, title="Bu\u0308hne"),
    record(C, f"4244 f#Fortsetzung von!{B}!"),
]


def write(path, entries=ENTRIES):
    with writing_store(str(path)) as writer:
        for text in entries:
            summary = summarise(read_record(text, load_profile("zdb"), PICA3), "", 1)
            writer.add(ORIGIN, summary, summary.title)
    return path


@pytest.fixture
def path(tmp_path):
    return write(tmp_path / "Kataloge ä #1 100%" / "zdb.index")


def test_records_are_found_by_each_key(path):
    with closing(open_store(str(path))) as store:
        assert [it.text for it in store.records(range(1200))] == ENTRIES
        assert store.ids_with(Key.IDN, map(idn, range(2, 9))) == {2, 3}
        assert store.ids_with(Key.TARGET, [B]) == {1, 3}
        assert store.ids_with(Key.TARGET, [B], limit=1) == {1}
        assert store.ids_with(Key.ISSN, ["3000-0017"]) == {1}
        assert store.successors([A, B]) == {B, C}
        assert store.date == "2026-03-01"
    assert os.listdir(path.parent) == ["zdb.index"]


def test_the_last_record_with_an_idn_counts(path):
    write(path, [*ENTRIES, record(A)])
    with closing(open_store(str(path))) as store:
        assert store.ids_with(Key.IDN, [A]) == {4}
        assert store.ids_with(Key.TARGET, [B]) == {3}


@pytest.mark.parametrize(
    ("typed", "found"),
    [("BÜH", [2, 1]), ("wel buhne", [1]), ("hne", []), ('" OR * NEAR(', []), ("'; --", [])],
)
def test_title_words(path, typed, found):
    with closing(open_store(str(path))) as store:
        assert store.ids_by_title(typed, 10) == found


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
        store.ids_with(Key.IDN, [A])
