from tests.support import HEAD, A, B, codes, record

BOOK = "0500 Aau\n1500 ger\n4000 Knotenkunde$deine Einführung\n"
PERSON = "005 Tp1\n100 Muster, Erika\n"
OTHER = "0500 Aau\n1500 /1ger\n4000 Knotenkunde : eine Einführung\n4711 Hausfeld\n"


def test_each_file_has_its_own_catalogue_and_the_summary_names_it(project):
    for name, text in {"a.pica3": HEAD, "b.txt": BOOK, "c.txt": BOOK, "d.dnl": PERSON}.items():
        project.write(name, text)
    assert project.run("check").out == (
        "Catalogues: K10plus (2 files), GND (1 file), ZDB (1 file).\n"
        "Checked 4 files: no findings.\n"
        "Records: 4 checked.\n"
    )
    assert "Katalog: K10plus." in project.run("check", "-", "--lang", "de", stdin=BOOK).out


def test_a_named_profile_goes_before_the_content(project):
    project.write("b.pica3", BOOK)
    project.write("picalint.toml", 'profile = "zdb"')
    assert project.codes() == ["REC004"]
    assert "Catalogue" not in project.run("check").out
    assert project.codes("--profile", "auto") == []


def test_links_never_cross_catalogues(project):
    project.write("a.pica3", record(A, f"4242 Supplement!{B}!"))
    project.write("b.pica3", f"0100 {A}\n{BOOK}\n0100 {B}\n{BOOK}")
    assert project.codes() == []


def test_an_unknown_catalogue_is_said_once_for_each_file(project):
    project.write("a.pica3", "# bought in 2020\n\n" + "\n".join([OTHER] * 9000))
    project.write("b.pica3", OTHER + "4241 Beilage zu!300000015!\n")
    assert project.places() == ["REC010 a.pica3:3", "REC010 b.pica3:1", "ID002 b.pica3:5"]
    assert project.places("b.pica3", "--ignore", "ID") == ["REC010 b.pica3:1"]


def test_the_api_detects_the_catalogue_too():
    assert codes(BOOK) == []
    assert codes(OTHER) == ["REC010"]
    assert codes("# picalint: ignore-file[REC010]\n" + OTHER) == []
