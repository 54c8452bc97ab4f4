"""format-1.index is an index as users keep it, so it is never written anew.

It holds B (MARC 21), which links to A, and two titles in PICA3 of which one continues the other.
"""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from picalint.collection.store import FORMAT_VERSION, Key, open_store
from tests.support import A, B, C, idn, record

KEPT = Path(__file__).with_name("format-1.index")


def test_each_key_of_format_1_is_read():
    with closing(open_store(str(KEPT))) as store:
        values = {Key.IDN: B, Key.NUMBER: "2433247-1", Key.ISSN: "3000-0017", Key.TARGET: A}
        for key, value in values.items():
            assert [it.idn for it in store.records(store.ids_with(key, [value]))] == [B]
        assert [it.idn for it in store.records(store.ids_by_title("bühn", 5))] == [B]
        assert store.ids_with(Key.FORMER_IDN, [A, B, C]) == set()
        assert store.successors([C]) == {idn(4)}
        assert (store.date, store.profiles) == ("2026-03-01", {"zdb"})


@pytest.mark.parametrize(
    ("field", "codes"),
    [
        (f"4243 Erscheint auch als$nOnline-Ausgabe!{B}!", []),
        (f"4243 Erscheint auch als$nCD-ROM-Ausgabe!{B}!", ["LNK003"]),
        ("4243 Erscheint auch als$nOnline-Ausgabe$tBühne$X3000-0017", ["LNK001", "LNK010"]),
        (f"4242 Supplement!{C}!", ["LNK001", "LNK001"]),
    ],
)
def test_a_check_against_format_1(folder, field, codes):
    shutil.copy(KEPT, folder.path / "zdb.index")
    folder.write("a.pica3", record(A, field))
    assert folder.codes("a.pica3", "--reference", "zdb.index") == codes
    assert (folder.path / "zdb.index").read_bytes() == KEPT.read_bytes()


def test_other_tables_need_another_format_version(folder):
    def tables(path):
        with closing(sqlite3.connect(path)) as database:
            query = "SELECT sql FROM sqlite_master WHERE name NOT GLOB 'titles_*'"
            return set(database.execute(query))

    folder.write("a.pica3", record(A))
    folder.run("index", "a.pica3", "-o", "new.index")
    kept = shutil.copy(KEPT.with_name(f"format-{FORMAT_VERSION}.index"), folder.path)
    assert tables(folder.path / "new.index") == tables(kept)
