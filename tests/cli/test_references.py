import gzip
import json
import re
import shlex

import pytest

from tests.docs_support import blocks
from tests.marc_support import iso, marc, xml
from tests.support import A, B, C, idn, record

PLAIN = f"002@ $0Abxz\n003@ $0{B}\n021A $aBühne\n"
DUMPS = {
    "pica3": record(B, title="Bühne").encode(),
    "download": f"SET: S0 [1] TTL: 1  PPN: {B}  SEITE1 .\n\n0500 Abxz\n4000 Bühne\n".encode(
        "cp1252"
    ),
    "plain": PLAIN.encode(),
    "normalized": (PLAIN.replace("$", "\x1f").replace("\n", "\x1e") + "\n").encode(),
    "marc": iso(marc(B, title="Bu\u0308hne")),
    "marcxml": xml(marc(B, title="Bühne")),
    "marcxml in utf-16": xml(marc(B, title="Bühne")).decode().encode("utf-16"),
}
SUPPLEMENT = f"4242 Supplement!{B}!"


def indexed(project, *records):
    project.write("dump.mrc", iso(*records))
    assert project.run("index", "dump.mrc", "-o", "zdb.index").returncode == 0
    project.write("picalint.toml", 'reference = ["zdb.index"]')


def link(tag, label, target, note=""):
    return f"{tag} $i{label}{note and '$n' + note}$tTitel$w(DE-101){target}"


@pytest.mark.parametrize("form", DUMPS)
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_any_form_serves_as_it_is_and_indexed(folder, form, pack):
    folder.write("dump", pack(DUMPS[form]))
    folder.write("a.pica3", record(A, SUPPLEMENT))
    assert folder.run("index", "dump", "-o", "zdb.index").err == "Records in zdb.index: 1.\n"
    for name in ("dump", "zdb.index"):
        (finding,) = folder.findings("a.pica3", "--reference", name)
        assert (finding["code"], finding["fix"]) == ("LNK001", None)
        assert (
            f"In the catalogue: Add `4241 Supplement zu!{A}!` to record {B}" in finding["message"]
        )
        assert f'("Bühne" in {name}' in finding["message"]
        assert "Bühne" in folder.run("links", "a.pica3", "--reference", name).out


@pytest.mark.parametrize("named", [[], ["catalogue/dump.pica", "a.pica3"]])
def test_a_reference_is_never_reported_or_fixed(project, named):
    dump = PLAIN + "010@ $adeu \n"
    project.write("catalogue/dump.pica", dump)
    project.write("picalint.toml", 'reference = ["catalogue/dump.pica"]')
    project.write("a.pica3", record(A, SUPPLEMENT))
    assert project.places(*named, "--fix", "--unsafe-fixes") == ["LNK001 a.pica3:4"]
    assert project.read("catalogue/dump.pica") == dump


def test_a_local_record_stands_in_for_its_copy(project):
    indexed(project, marc(B), marc(C, link(770, "Supplement", A)))
    project.write("a.pica3", record(A, SUPPLEMENT))
    project.write("b.pica3", record(B, f"4241 Supplement zu!{A}!") + "\n" + record(C))
    assert project.codes() == project.codes("a.pica3") == []


def test_a_reference_that_links_here_expects_a_link_back(project):
    indexed(project, marc(B, link(776, "Erscheint auch als", A, "Druck-Ausgabe"), form="cr"))
    project.write("sub/a.pica3", record(A))
    assert project.codes(cwd="sub") == ["LNK001"]
    assert project.codes("--fix", "--unsafe-fixes") == []
    assert project.read("sub/a.pica3") == record(A, f"4243 Erscheint auch als$nOnline-Ausgabe!{B}!")


@pytest.mark.parametrize(
    ("fields", "others", "code", "words"),
    [
        (
            [f"4243 Erscheint auch als$nCD-ROM-Ausgabe!{B}!"],
            [marc(B, link(776, "Druckausg.", A), form="cr")],
            "LNK003",
            '0500 `Obvz` ("Seewind" in zdb.index, 20',
        ),
        (
            [f"4243 Erscheint auch als$nOnline-Ausgabe!{B}!"],
            [marc(B, link(776, "Erscheint auch als", A, "Mikroform-Ausgabe"), form="cr")],
            "LNK003",
            "In the catalogue: Write `Druck-Ausgabe`",
        ),
        (
            [f"4248 Parallele Sprachausgabe$nenglisch!{B}!"],
            [marc(B, "041 $aeng")],
            "LNK001",
            f"`4248 Parallele Sprachausgabe$n…!{A}!`",
        ),
        (
            [f"4248 Parallele Sprachausgabe$nenglisch!{B}!"],
            [marc(B, "041 $afre", link(776, "Dt. Ausg.", A))],
            "LNK004",
            "`fre`",
        ),
        (
            [f"4244 s#Gesplittet in!{B}!"],
            [marc(B, link(780, "Abgespalten von", A))],
            "LNK002",
            f"`4244 f#Teilweise Fortsetzung von!{A}!`",
        ),
        (["2110 2433247-1"], [marc(B, "016 $2DE-600$a2433247-1")], "LNK005", "2433247-1"),
        (
            [f"4244 s#Fortgesetzt durch!{B}!", f"4244 f#Fortsetzung von!{idn(4)}!"],
            [
                marc(B, link(780, "Vorg.", A), link(785, "Fortgesetzt durch", C)),
                marc(C),
                marc(idn(4), link(780, "Fortsetzung von", C), link(785, "Forts.", A)),
            ],
            "LNK006",
            "4 titles",
        ),
        (
            ["1100 2005", f"4244 s#Fortgesetzt durch!{B}!"],
            [marc(B, link(780, "Fortsetzung von", A), year="1950")],
            "LNK007",
            "1950",
        ),
        ([SUPPLEMENT], [marc(B, leader="00000nam a2200000 c 4500")], "LNK008", "`Aa`"),
        (["4242 Supplement$tFlut$X3000-0017"], [marc(B, "022 $a3000-0017")], "LNK010", B),
    ],
)
def test_each_link_rule_sees_the_reference(project, fields, others, code, words):
    indexed(project, *others)
    project.write("a.pica3", record(A, *fields))
    (finding,) = project.findings()
    assert (finding["code"], finding["path"]) == (code, "a.pica3")
    assert words in finding["message"]


def test_text_becomes_a_link_by_its_issn(project):
    indexed(project, marc(B, "022 $a3000-0017", link(772, "Beil. zu", A), title="Flut"))
    project.write("a.pica3", record(A, "4242 Supplement$tFlut$X3000-0017"))
    assert project.codes("--fix", "--unsafe-fixes") == []
    assert project.read("a.pica3") == record(A, SUPPLEMENT)


@pytest.mark.parametrize("label", ["Vorg.:", "", "Abgespaltet von", "1981,21=3183 von"])
@pytest.mark.parametrize("conventions", ["040 $a1241", "040 $erda"])
def test_old_labels_answer_a_link_and_ask_for_none(project, label, conventions):
    indexed(project, *(marc(it, conventions, link(780, label, A)) for it in (B, C)))
    project.write("a.pica3", record(A, f"4244 s#Gesplittet in!{B}!"))
    assert project.codes() == []


def test_a_copy_without_an_idn_is_no_duplicate(project):
    indexed(project, marc(B, "016 $2DE-600$a2433247-1"))
    project.write("a.pica3", "0500 Abxz\n2110 2433247-1\n4000 Seewind\n")
    assert project.codes() == []


def test_comments_and_baselines_accept_a_finding(project):
    indexed(project, marc(B), marc(C, link(770, "Supplement", A)))
    project.write("a.pica3", record(A, SUPPLEMENT))
    assert project.codes() == ["LNK001", "LNK001"]
    project.run("check", "--write-baseline", "baseline.json")
    assert project.codes("--baseline", "baseline.json") == []
    project.write("a.pica3", "# picalint: ignore-file[LNK001]\n" + record(A, SUPPLEMENT))
    assert project.codes() == []


def test_standard_input_is_checked_against_it(project):
    indexed(project, marc(B))
    assert project.codes("-", stdin=record(A, SUPPLEMENT)) == ["LNK001"]


def test_links_tells_whether_the_catalogue_links_back(project):
    indexed(project, marc(B, link(772, "Beil. zu", A), title="Ebbe"), marc(C, title="Flut"))
    project.write("a.pica3", record(A, SUPPLEMENT, f"4249 Index!{C}!"))
    rows = json.loads(project.run("links", "--format", "json").out)
    found = [(it["target_title"], it["status"]) for it in rows]
    assert found == [("Ebbe", "reciprocal"), ("Flut", "one-sided")]
    assert "Flut" in project.run("links", "--format", "mermaid", "--record", C).out


def test_another_catalogue_s_records_are_not_asked(folder):
    folder.write("dump.pp", PLAIN)
    folder.run("index", "dump.pp", "--profile", "k10plus", "-o", "k10plus.index")
    folder.write("a.pica3", record(A, SUPPLEMENT))
    result = folder.run("check", "a.pica3", "--reference", "k10plus.index")
    assert result.returncode == 0
    assert "from k10plus, but the files are from zdb" in result.err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "can't be read"),
        (b"", "holds no record"),
        (b"Dear reader,\n", "holds no record"),
        (b"SQLite format 3\0" + bytes(200), "no index of picalint"),
        (gzip.compress(b"SQLite format 3\0", mtime=0), "unpack it"),
    ],
)
def test_a_reference_that_is_none_fails_the_check(folder, content, cause):
    if content is not None:
        folder.write("zdb.index", content)
    folder.write("a.pica3", record(A))
    result = folder.run("check", "a.pica3", "--reference", "zdb.index")
    assert result.returncode == 2
    assert re.search(f"reference.*zdb.index: .*{cause}", result.err)


def test_the_manual_leads_from_a_dump_to_a_gate(folder):
    def run(line, **options):
        return folder.run(*shlex.split(line.partition("picalint ")[2], comments=True), **options)

    page = "docs/references.md"
    index, check, links, fetch, gate = "".join(blocks(page, "sh")).splitlines()
    dump = gzip.compress(DUMPS["marc"])
    folder.write("zdb_dnbmarc_20260301.mrc.gz", dump)
    folder.write("new.pica3", record(A, SUPPLEMENT))
    assert run(index).returncode == 0
    assert "LNK001" in run(check).out
    assert "Bühne" in run(links).out
    folder.write("picalint.toml", blocks(page, "toml")[0])
    (folder.path / "zdb.index").unlink()
    assert run(gate).returncode == 2
    assert run(fetch, stdin=dump).returncode == 0
    result = run(gate)
    assert (result.returncode, "LNK001" in result.out) == (1, True)
