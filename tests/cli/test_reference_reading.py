"""How references and unchecked neighbours are read, and what is said about their faults."""

import pytest

from tests.marc_support import DELETED, iso, marc
from tests.support import A, B, idn, record

SUPPLEMENT = record(A, f"4241 Supplement zu!{B}!")
BOOK = f"0100 {B}\n0500 Aau\n1500 ger\n4000 Knotenkunde$deine Einführung\n"
PERSON = f"005 Tp1\n100 Muster, Erika\n797 {B}\n"


@pytest.mark.parametrize("other", [BOOK, PERSON], ids=["k10plus", "gnd"])
@pytest.mark.parametrize("order", [("serial.ref", "other.ref"), ("other.ref", "serial.ref")])
def test_an_index_keeps_equal_numbers_of_two_catalogues_apart(project, other, order):
    project.write("serial.ref", record(B))
    project.write("other.ref", other)
    assert project.run("index", *order, "-o", "all.index").err == "Records in all.index: 2.\n"
    project.write("a.pica3", SUPPLEMENT)
    assert project.codes("--reference", "all.index") == ["LNK001"]


def test_a_deletion_in_the_zdb_leaves_other_catalogues_alone(project):
    project.write("book.ref", BOOK)
    project.write("update.mrc", iso(marc(B)) + iso(marc(B, leader=DELETED)))
    said = project.run("index", "book.ref", "update.mrc", "-o", "all.index").err
    assert "Records in all.index: 1." in said


@pytest.mark.parametrize(("setting", "options"), [('profile = "zdb"', []), ("", ["--profile=zdb"])])
def test_a_reference_is_read_with_the_chosen_profile(project, setting, options):
    project.write("picalint.toml", setting)
    project.write("a.pica3", SUPPLEMENT)
    project.write("b.ref", f"0100 {B}\n0500 Abv\n1500 ger\n4000 Ziel\n")
    assert project.codes("--reference", "b.ref", *options) == ["LNK001"]


def test_a_reference_is_read_in_the_chosen_encoding(project):
    project.write("a.pica3", SUPPLEMENT)
    project.write("b.ref", record(B, title="Журнал").encode("cp1251"))
    assert "Журнал" in project.run("check", "--reference", "b.ref", "--encoding", "cp1251").out


def test_a_damaged_neighbour_gets_one_note(project):
    damaged = (f"002@ \x1f0Abxz\x1e003@ \x1f0{idn(at)}\x1e?\x1e\n" for at in range(10, 160))
    project.write("neighbour.dat", "".join(damaged))
    project.write("a.pica3", record(A))
    result = project.run("check", "a.pica3")
    (note,) = result.err.splitlines()
    assert note.startswith("Left out of the link check: neighbour.dat: record 1")
    assert note.endswith("(the first of 150 faults)")
    assert result.returncode == 0


def test_a_second_catalogue_within_one_dump_replaces_nothing(project):
    serials = [record(B), *(record(idn(at)) for at in range(10, 20))]
    project.write("mixed.ref", "\n".join([*serials, BOOK]))
    assert "Replaced" not in project.run("index", "mixed.ref", "-o", "all.index").err
    project.write("a.pica3", SUPPLEMENT)
    assert project.codes("--reference", "all.index") == ["LNK001"]
