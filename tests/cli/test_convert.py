"""`picalint convert`: its files, its exit status, and what it says."""

import gzip
import json

import pytest

from tests.support import A, B

PICA3 = f"0100 {A}\n0500 Abxz\n4000 Bühne : 5 $$\n\n0100 {B}\n0500 Obxz\n4000 Flut\n"
PLAIN = f"002@ $0Abxz\n003@ $0{A}\n021A $aBühne$d5 $$\n\n002@ $0Obxz\n003@ $0{B}\n021A $aFlut\n"


@pytest.mark.parametrize("name", ["out", "out.gz"])
@pytest.mark.parametrize("form", ["pica-plain", "pica-normalized", "pica-binary", "pica-xml"])
def test_there_and_back(folder, form, name):
    folder.write("a.pica3", PICA3)
    assert folder.run("convert", "a.pica3", "--to", form, "--output-file", name).returncode == 0
    assert (folder.path / name).read_bytes().startswith(b"\x1f\x8b") == name.endswith(".gz")
    back = folder.run("convert", name, "--to", "pica3")
    assert (back.returncode, back.out, back.err) == (0, PICA3, "")


def test_files_of_several_forms_become_one(folder):
    folder.write("a.pica3", PICA3)
    folder.write("b.pp.gz", gzip.compress(PLAIN.encode()))
    assert folder.run("convert", "--to", "pica-plain").out == f"{PLAIN}\n{PLAIN}"


def test_a_loss_is_named_by_record_and_field_and_the_rest_is_written(folder):
    folder.write("a.pp", PLAIN + "099Z $aEbbe\n")
    result = folder.run("convert", "a.pp", "--to", "pica3", "--output-file", "b.pica3")
    assert result.returncode == 1
    assert f"a.pp:8: record 2 ({B}): `099Z $aEbbe` is left out" in result.err
    assert folder.read("b.pica3") == PICA3


def test_after_damage_the_output_file_stays_as_it_was(folder):
    normalized = folder.run("convert", "-", "--to", "pica-normalized", stdin=PLAIN).stdout
    folder.write("a.dat", normalized[:-5])
    folder.write("b.pica3", "earlier")
    result = folder.run("convert", "a.dat", "--to", "pica3", "--output-file", "b.pica3")
    assert result.returncode == 2
    assert "a.dat: record 2 (line 2): is cut off" in result.err
    assert folder.read("b.pica3") == "earlier"
    assert sorted(it.name for it in folder.path.iterdir()) == ["a.dat", "b.pica3"]


def test_an_input_is_never_overwritten(folder):
    folder.write("a.pp", PLAIN)
    result = folder.run("convert", "a.pp", "--to", "pica3", "--output-file", "a.pp")
    assert (result.returncode, folder.read("a.pp")) == (2, PLAIN)


def test_a_schema_gives_tags_and_markers(folder):
    def field(tag, pica3, **markers):
        subfields = {code: {"code": code, "pica3": it} for code, it in markers.items()}
        return {"tag": tag, "pica3": pica3, "subfields": subfields}

    fields = {
        "002@": field("002@", "0500", **{"0": "..."}),
        "021A": field("021A", "4000", a="...", h="_/_"),
        "047Z": field("047Z", "4799", a="...", b="$b", c="[...]"),
    }
    folder.write("house.json", json.dumps({"fields": fields}))
    folder.write("picalint.toml", 'schema = "house.json"\n')
    pica3 = "0500 Aa\n4000 Ebbe : Flut / Amt\n4799 [alt]Regal$b7\n"
    plain = "002@ $0Aa\n021A $aEbbe : Flut$hAmt\n047Z $calt$aRegal$b7\n"
    for given, form, expected in ((pica3, "pica-plain", plain), (plain, "pica3", pica3)):
        folder.write("a.pica", given)
        result = folder.run("convert", "a.pica", "--to", form)
        assert (result.returncode, result.out, result.err) == (0, expected, "")


def test_system_fields_are_named_once(folder):
    copy = "101@ $a{0}\n201U/01 $0utf8\n208@/01 $a23-12-02$bx\n"
    holdings = "".join(copy.format(number) for number in range(1, 21))
    result = folder.run("convert", "-", "--to", "pica3", stdin=PLAIN + holdings)
    assert result.returncode == 1
    assert result.err == "System fields have no PICA3 tag, and are left out: 201U (20).\n"
    assert result.out.count("[ILN: ") == result.out.count("7001 23-12-02 : x") == 20


def test_copies_with_one_number_stay_apart_and_get_a_note(folder):
    pica3 = "0500 Aau\n4000 T\nE001 19-10-18 : z\n7100 $aA 1\nE001 20-10-18 : z\n7100 $aA 2\n"
    there = folder.run("convert", "-", "--to", "pica-plain", stdin=pica3)
    assert (there.returncode, "[ILN: 22]" in there.err) == (0, True)
    assert folder.run("convert", "-", "--to", "pica3", stdin=there.out).out == pica3


def test_a_finding_that_only_the_new_format_has_is_named(folder):
    folder.write("a.pp", "002@ $0Abxz\n021A $aSeewind\n033A $pKiel :\n")
    assert folder.codes("a.pp") == []
    result = folder.run("convert", "a.pp", "--to", "pica3")
    assert result.returncode == 1
    assert "a.pp:3: record 1: `033A $pKiel :` is converted, but then gets a finding" in result.err
