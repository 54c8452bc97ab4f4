"""Every command takes every form of PICA+, whatever the file is called."""

import gzip
import re

import pytest

from tests.support import A, B, C

PLAIN = f"""\
002@ $0Abxz
003@ $0{A}
010@ $adeu
021A $aSeewind für 5 $$
039C $aSupplement$9{B}
039Z $aIndex$9{C}$gTb1$KAmt$tga$gAbvz$YRegister

002@ $0Abxz
003@ $0{B}
021A $aEbbe
"""
DOWNLOAD = re.sub(r"\$(\w)", r"ƒ\1", PLAIN).replace("$$", "$")
FORMS = ["plain", "download", "8-bit", "normalized", "binary", "xml"]
FORMS += [f"{it}.gz" for it in ("plain", "normalized", "xml")]


@pytest.fixture(params=FORMS)
def content(request, project):
    form, _, packing = request.param.partition(".")
    if form in ("download", "8-bit"):
        data = DOWNLOAD.encode("utf-8" if form == "download" else "cp1252")
    else:
        data = project.run("convert", "-", "--to", f"pica-{form}", stdin=PLAIN).stdout
    data = gzip.compress(data) if packing else data
    project.write("a.txt", data)
    return data


def test_findings_name_the_tag_as_the_file_has_it(project, content):
    expected = [("REC007", "010@", A), ("LNK001", "039C", A)]
    for found in (project.findings(), project.findings("-", stdin=content)):
        assert [(it["code"], it["tag"], it["idn"]) for it in found] == expected


def test_the_full_format_shows_the_field(project, content):
    assert re.search(r"\| 010@ [$ƒ]adeu\n +\| {8}\^\^\^\n", project.run("check").out)


def test_a_file_is_fixed_or_left_alone(project, content):
    has_lines = content.startswith(b"002@") and b"\x1f" not in content
    result = project.run("check", "--fix")
    expected = content.replace(b"deu", b"ger") if has_lines else content
    assert (project.path / "a.txt").read_bytes() == expected
    assert ("get findings only" in result.err) != has_lines


def test_a_baseline_hides_its_findings(project, content):
    project.run("check", "--write-baseline", "known.json")
    assert project.codes("--baseline", "known.json") == []


def test_the_hooks_take_it(project, content):
    assert project.codes("--force-exclude", "--only-records", "a.txt") == ["REC007", "LNK001"]


def test_links_name_their_targets(project, content):
    supplement, index = project.run("links").out.splitlines()[1:]
    assert re.search(rf"Seewind für 5 \$ +039C Supplement +{B} +Ebbe \[one-sided\]", supplement)
    assert re.search(f"{C} +Register$", index)


def test_export_leaves_out_the_targets_data(project, content):
    result = project.run("export", "--to", "pica-plain")
    assert result.returncode == 0
    assert f"021A $aSeewind für 5 $$\n039C $aSupplement$9{B}\n039Z $aIndex$9{C}\n" in result.out


def test_what_precedes_damage_is_checked(project):
    normalized = project.run("convert", "-", "--to", "pica-normalized", stdin=PLAIN).stdout
    project.write("a.dat", normalized[:-5])
    result = project.run("check")
    assert (result.returncode, "REC007" in result.out) == (2, True)
    assert "a.dat: record 2 (line 2): is cut off" in result.err


@pytest.mark.parametrize(
    ("field", "wording"),
    [
        ("011@ $a1962$b1976$b1977", "Last year (`$b`) may stand only once in field 011@"),
        ("039E $bs$rSpäter: Flut", "Free text in `$r` is from before RDA"),
        ("039C ƒaSupplementƒtTarifƒ25", "has no subfield `$2`; it takes"),
    ],
)
def test_messages_speak_of_subfields_and_not_of_markers(project, field, wording):
    head = "002@ $0Abxz\n021A $aEbbe\n"
    project.write("a.pp", (head.replace("$", "ƒ") if "ƒ" in field else head) + field)
    assert wording in project.findings()[0]["message"]
