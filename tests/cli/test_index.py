import gzip
import os
import time

import pytest

from tests.marc_support import DELETED, iso, marc, xml
from tests.support import A, B, C, record


def index(folder, dump):
    path = folder.write("dump.mrc", dump)
    downloaded = time.mktime((2025, 6, 30, 12, 0, 0, 0, 0, -1))
    os.utime(path, (downloaded, downloaded))
    assert folder.run("index", "dump.mrc", "-o", "zdb.index").returncode == 0


@pytest.mark.parametrize(
    ("dump", "date"),
    [
        (iso(marc(B, "005 20250302120000.0"), marc(C, "005 20240101120000.0")), "2025-03-02"),
        (xml(marc(B, "005 20250302120000.0"), marc(C, "005 29990101120000.0")), "2025-03-02"),
        (iso(marc(B, "005 unknown")), "2025-06-30"),
        (record(B), "2025-06-30"),
    ],
    ids=["newest change", "a change to come", "no change", "pica3"],
)
def test_a_message_gives_the_date_of_the_dump(folder, dump, date):
    index(folder, dump)
    folder.write("a.pica3", record(A, f"4242 Supplement!{B}!"))
    (finding,) = folder.findings("a.pica3", "--reference", "zdb.index")
    assert finding["message"].endswith(f" in zdb.index, {date})")


@pytest.mark.parametrize(
    ("update", "codes"),
    [
        ([marc(B, leader=DELETED)], []),
        ([marc(B, leader=DELETED), marc(B, f"770 $iSupplement$w(DE-101){A}")], ["LNK001"]),
        ([marc(A, leader=DELETED)], ["LNK001"]),
    ],
)
def test_an_update_deletes_a_record(folder, update, codes):
    folder.write("dump.mrc", iso(marc(B, f"770 $iSupplement$w(DE-101){A}"), marc(C)))
    folder.write("update.mrc", iso(*update))
    said = folder.run("index", "dump.mrc", "update.mrc", "-o", "zdb.index").err
    assert f"update.mrc: record 1: {update[0]['001'].data} is marked as deleted" in said
    assert f"Records in zdb.index: {1 + len(codes)}." in said
    folder.write("a.pica3", record(A))
    assert folder.codes("a.pica3", "--reference", "zdb.index") == codes


def test_a_web_page_is_no_dump(folder):
    result = folder.run("index", "-", "-o", "zdb.index", stdin="<html><p>Not found</p></html>")
    assert (result.returncode, os.listdir(folder.path)) == (2, [])
    assert "not PICA3, PICA+ or MARC 21" in result.err


def test_bad_records_are_counted_and_named(folder):
    folder.write("a.mrc", iso(marc(A)) + b"rubbish\x1d" + iso(marc(B)))
    folder.write("b.pica3", "\n".join(["4000 Ebbe\n", record("12"), record(B), record(C) * 2]))
    result = folder.run("index", "a.mrc", "b.pica3", "-o", "zdb.index")
    assert result.returncode == 0
    assert result.err.splitlines() == [
        "a.mrc: record 2: damaged MARC record (no leader)",
        "b.pica3: record 1 (line 1): has no IDN",
        "b.pica3: record 2 (line 3): `12` is no IDN",
        "b.pica3: record 4 (line 11): two records run together",
        "Records in zdb.index: 2.",
        "Replaced by a later record with the same IDN: 1.",
        "Left out as bad: 4.",
    ]


def normalized(idn, title=b"\x1faFlut"):
    return b"002@ \x1f0Abxz\x1e003@ \x1f0%b\x1e021A %b\x1e\n" % (idn.encode(), title)


def pica_xml(idn, more=b""):
    field = b'<datafield tag="003@"><subfield code="0">%b</subfield></datafield>' % idn.encode()
    return b"<record>%b%b</record>\n" % (field, more)


@pytest.mark.parametrize(
    "dump",
    [
        iso(marc(A))[9:] + iso(marc(B)),
        xml(marc(A), marc(B)).replace(b"<record>", b"", 1),
        normalized(A, b"\x1faFl\xfct") + normalized(B),
        normalized(A, b"Fl\xfct") + normalized(B),
        pica_xml(A, b'<datafield tag="?">\xff</datafield>') + pica_xml(B),
        b"<collection>\n<&\n%b</collection>" % pica_xml(B),
    ],
    ids=["marc", "marcxml", "bytes", "bytes and field", "pica-xml", "between records"],
)
def test_a_damaged_first_record_is_left_out_whole_and_counted_once(folder, dump):
    folder.write("dump", dump)
    named, *counts = folder.run("index", "dump", "-o", "zdb.index").err.splitlines()
    assert named.startswith("dump: record 1")
    assert counts == ["Records in zdb.index: 1.", "Left out as bad: 1."]


@pytest.mark.parametrize("one", [iso(marc(B)), record(B).encode()], ids=["marc", "pica3"])
def test_a_broken_download_leaves_the_old_index(project, one):
    index(project, iso(marc(A)))
    before = (project.path / "zdb.index").read_bytes()
    data = gzip.compress((one + b"\n") * 5000)[:-20]
    result = project.run("index", "-", "-o", "zdb.index", stdin=data)
    assert result.returncode == 2
    assert (project.path / "zdb.index").read_bytes() == before
    assert sorted(os.listdir(project.path)) == ["dump.mrc", "picalint.toml", "zdb.index"]


def test_neither_a_dump_nor_an_index_is_overwritten_by_a_slip(project):
    index(project, iso(marc(A)))
    project.write("a.pica3", record(B))
    project.write("picalint.toml", 'reference = ["zdb.index"]')
    assert "not overwritten" in project.run("index", "a.pica3", "-o", "dump.mrc").err
    assert "not overwritten" in project.run("check", "-o", "zdb.index").err
    assert "not a dump" in project.run("index", "zdb.index", "-o", "other.index").err
