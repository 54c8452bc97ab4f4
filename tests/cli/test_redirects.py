"""Links to merged records, and links of K10plus, against an index and the catalogues online."""

import pytest

from tests.marc_support import iso, marc
from tests.sru_support import reply, sru_server
from tests.support import A, B, C, idn, record

LINK_BACK = f"772 $iSupplement zu$w(DE-101){A}"
WINNER = marc(C, f"889 $w(DE-101){B}", LINK_BACK, title="Flut")
BOOK = f"0100 {A}\n0500 Aau\n1500 ger\n4000 Knotenkunde$deine Einführung\n"


def k10plus(ppn, record_type, *fields):
    lines = [f"002@ $0{record_type}", f"003@ $0{ppn}", "010@ $ager", "021A $aKnoten", *fields]
    return "\n".join([*sorted(lines), "101@ $a20", "209A $aSIGNATUR"])


@pytest.fixture
def online(project):
    def run(server, *arguments):
        cache = {"PICALINT_CACHE_DIR": str(project.path / "cache")}
        options = "--output-format", "concise", "--online", "--sru-url", server.url
        return project.run("check", *options, *arguments, env=cache)

    return run


def test_a_marc_dump_tells_the_new_record(project):
    project.write("dump.mrc", iso(WINNER))
    project.run("index", "dump.mrc", "-o", "zdb.index")
    project.write("a.pica3", record(A, f"4242 Supplement!{B}!"))
    (finding,) = project.findings("--reference", "zdb.index", "--extend-select", "LNK009")
    assert (finding["code"], '"Flut" in zdb.index' in finding["message"]) == ("LNK017", True)
    assert project.codes("--reference", "zdb.index", "--fix", "--unsafe-fixes") == []
    assert project.read("a.pica3") == record(A, f"4242 Supplement!{C}!")


def test_an_index_of_the_gnd_serves_titles(project):
    project.write("gnd.ref", f"005 Tb1\n010 zu\n110 Hafenverein\n682 !{C}!\n797 {B}\n")
    project.run("index", "gnd.ref", "-o", "gnd.index")
    project.write("a.pica3", record(A, f"3110 !{B}!$BHerausgebendes Organ$4isb"))
    assert project.codes("--reference", "gnd.index") == ["LNK017"]
    assert project.run("check", "--reference", "gnd.index").err == ""


def test_the_zdb_answers_with_the_winner(project, online):
    project.write("a.pica3", record(A, f"4242 Supplement!{B}!", f"4249 Index!{idn(9)}!"))
    with sru_server(WINNER) as server:
        result = online(server)
        assert [line.split()[1] for line in result.out.splitlines()[:2]] == ["LNK017", "LNK011"]
        assert "could not be asked" not in result.err
        online(server, "--fix", "--unsafe-fixes")
    assert f"4242 Supplement!{C}!" in project.read("a.pica3")


def test_k10plus_is_asked_about_its_own_links(project, online):
    links = [
        f"3010 !{idn(7)}!$BHerausgeberIn$4edt",
        f"4180 !{C}!$lBand 3",
        f"4242 Supplement!{idn(9)}!",
        f"4243 Erscheint auch als$nOnline-Ausgabe!{B}!",
    ]
    project.write("a.pica3", BOOK + "\n".join(links) + "\n")
    with sru_server(k10plus(B, "Sau"), k10plus(idn(8), "Adv", f"003D $0{C}")) as server:
        result = online(server)
    assert [it.split()[1] for it in result.out.splitlines()[:3]] == ["LNK017", "LNK011", "LNK003"]
    (request,) = server.requests
    assert request["query"] == f"pica.ppn={B} or pica.ppn={C} or pica.ppn={idn(9)}"
    assert request["recordSchema"] == "picaxml"
    assert b"SIGNATUR" not in (project.path / "cache" / "sru-1.sqlite").read_bytes()


def test_each_catalogue_gets_its_own_answer_for_one_number(project, online):
    link = f"4243 Erscheint auch als$nOnline-Ausgabe!{B}!"
    project.write("book.pica3", f"{BOOK}{link}\n")
    project.write("serial.pica3", record(A, link))
    with sru_server(k10plus(B, "Oau")) as server:
        first, second = online(server).out, online(server).out
    assert first == second
    assert (first.count("LNK"), first.startswith("serial.pica3:4")) == (1, True)
    assert len(server.requests) == 2


def test_a_k10plus_record_that_was_not_asked_for_is_a_failure(project, online):
    project.write("a.pica3", f"{BOOK}4242 Supplement!{B}!\n")
    with sru_server() as server:
        server.fault = lambda handler, body: handler.send(reply(1, [k10plus(C, "Aau")]))
        result = online(server)
    assert (result.returncode, f"{C}, which was not asked for" in result.err) == (0, True)
