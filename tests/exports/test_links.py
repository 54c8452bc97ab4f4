import csv
import io
import json
import shutil
from xml.etree import ElementTree

import pytest

from tests.support import A, B, C, record

ODD = 'Ebbe "&amp;" [Flut] <b>\\N `x` $$5'
FAR = "300000057"


@pytest.fixture
def family(project):
    project.write(
        "a.pica3",
        record(
            A,
            "4241 Enthalten in!995344744!",
            f"4242 Supplement$n2005-$t={ODD}",
            f"4243 Erscheint auch als$nOnline-Ausgabe!{B}!",
            f"4244 f#Fortsetzung von!{C}!",
            "4249 $T01$ULatn%%Index$tUkazatel",
            "4249 $T01$UCyrl%%Index$tУказатель",
        ),
    )
    online = record(
        B, f"4243 Erscheint auch als$nDruck-Ausgabe!{A}!", form="O", title="Seewind online"
    )
    other = record(
        "300000049", "4241 Enthalten in!995344744!", f"4241 Supplement zu!{FAR}!--Abxz--Amt: Fern"
    )
    project.write("b.pica3", "\n".join([online, record(C, title="Der @Fo\u0308rdebote"), other]))
    return project


def rows(project, *arguments):
    result = project.run("links", "--output-format", "json", *arguments)
    assert result.returncode == 0, result.err
    return json.loads(result.out)


def test_titles_and_links_back_come_from_the_whole_collection(family):
    assert [(it["target_title"], it["status"]) for it in rows(family, "a.pica3")] == [
        (None, "one-way"),
        ("=" + ODD.replace("$$", "$"), "text"),
        ("Seewind online", "reciprocal"),
        ("Der Fördebote", "one-sided"),
        ("Ukazatel", "text"),
        ("Указатель", "text"),
    ]
    assert rows(family)[-1]["target_title"] == "Fern"
    assert f"{C}  Der Fördebote [one-sided]" in family.run("links").out


@pytest.mark.parametrize(
    ("arguments", "tags"),
    [
        (["--label", "supplement"], ["4242", "4241"]),
        (["--label", "Supplement", "--phrase"], ["4242"]),
        (["--label", '"supplement zu"'], ["4241"]),
        (["--label", "Supp"], []),
        (["--label", "Fortsetz?"], ["4244"]),
        (["--note", "online-ausgabe"], ["4243"]),
        (["--title", "FO\u0308RDEBOTE"], ["4244"]),
        (["--title", "указатель", "--script", "cyrl"], ["4249"]),
        (["--record", FAR], ["4241", "4241"]),
        (["--record", C, "--label", "als"], ["4243", "4243"]),
    ],
)
def test_search(family, arguments, tags):
    assert [row["tag"] for row in rows(family, *arguments)] == tags


def test_an_unknown_record_is_an_error(family):
    assert family.run("links", "--record", "300000065").returncode == 2


def test_csv_keeps_a_title_as_text(family):
    text = family.run("links", "--output-format", "csv").stdout.decode("utf-8-sig")
    assert list(csv.DictReader(io.StringIO(text)))[1]["target_title"].startswith("'=Ebbe")


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_draws_the_family(family):
    source = family.run("links", "--record", A, "--output-format", "dot").stdout
    result = family.call("dot", "-Tsvg", stdin=source)
    assert (result.returncode, result.err) == (0, "")
    groups = ElementTree.fromstring(result.stdout).iterfind(".//{*}g[@class]")
    drawn = {
        group.findtext("{*}title"): " ".join(text.text for text in group.iterfind("{*}text"))
        for group in groups
    }
    assert drawn["n3"] == "=" + ODD.replace("$$", "$")
    assert drawn["n5"] == f"Der Fördebote {C}"
    assert {key: text for key, text in drawn.items() if "->" in key} == {
        "n1->n2": "Enthalten in",
        "n1->n3": "Supplement (2005-)",
        "n1->n4": "Erscheint auch als",
        "n5->n1": "Fortgesetzt durch one-sided",
        "n1->n6": "Index",
    }


def test_mermaid_escapes_titles_and_marks_one_sided_links(family):
    text = family.run("links", "--record", A, "--output-format", "mermaid").out
    assert 'n3[/"#61;Ebbe #34;#38;amp#59;#34; #91;Flut#93; #60;b#62;#92;N<br/>' in text
    assert text.count("Erscheint auch als") == 1
    assert 'n5 -.->|"Fortgesetzt durch<br/>one-sided"| n1' in text
    assert "linkStyle 3 " in text


def test_dollar_signs_make_no_formula_in_mermaid(project):
    project.write("a.pica3", record(A, "4242 Supplement$t$$$$$$5$$$$"))
    text = project.run("links", "--output-format", "mermaid").out
    assert (text.count("#36;"), "#36;#36;" in text) == (5, False)
