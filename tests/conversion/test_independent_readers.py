"""What picalint writes, read by pica-data and by Python's own XML parser."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.support import A, B, needs

PICA3 = f"""\
0100 {A}
0500 Abxz
4000 Bühne & <Preise> : 5 $$ pro Heft / 海
4242 Supplement$tIn $$ und $$a$dKiel
5101 !{B}!Küste
7001 23-12-02 : x
7100 Wp 98

0500 Obxz
4000 $T01$UCyrl%%Ветер
"""
RECORDS = [
    [
        ["002@", "", "0", "Abxz"],
        ["003@", "", "0", A],
        ["021A", "", "a", "Bühne & <Preise>", "d", "5 $ pro Heft", "h", "海"],
        ["039C", "", "a", "Supplement", "t", "In $ und $a", "d", "Kiel"],
        ["041A", "01", "9", B, "8", "Küste"],
        ["208@", "01", "a", "23-12-02", "b", "x"],
        ["209A", "01", "a", "Wp 98", "x", "00"],
    ],
    [["002@", "", "0", "Obxz"], ["021A", "", "T", "01", "U", "Cyrl", "a", "Ветер"]],
]


def written(folder, target):
    result = folder.run("convert", "-", "--to", target, stdin=PICA3)
    assert (result.returncode, result.err) == (0, "")
    return result.stdout


@needs("node")
@pytest.mark.parametrize("form", ["plain", "normalized"])
def test_pica_data_reads_it(folder, form):
    script = Path(__file__).parent / "independent" / "read.js"
    result = folder.call("node", script, form, stdin=written(folder, f"pica-{form}"))
    assert result.returncode == 0, result.err
    assert json.loads(result.out) == RECORDS


@needs("node")
def test_pica_json_is_what_pica_data_makes_of_the_same_records(folder):
    """PICA JSON is that library's own model of a record, one of which stands on each line."""
    script = Path(__file__).parent / "independent" / "read.js"
    result = folder.call("node", script, "plain", stdin=written(folder, "pica-plain"))
    lines = written(folder, "pica-json").decode().splitlines()
    assert list(map(json.loads, lines)) == json.loads(result.out) == RECORDS


@needs("node")
def test_pica_data_reads_the_fields_of_the_import_format(folder):
    """It lacks that format, whose fields differ from normalized ones only in their frame."""
    before, *records = written(folder, "pica-import").split(b"\x1d\n")
    normalized = b""
    for record in records:
        lines = record.removesuffix(b"\n").split(b"\n")
        assert all(line.startswith(b"\x1e") for line in lines)
        normalized += b"".join(line[1:] + b"\x1e" for line in lines) + b"\n"
    script = Path(__file__).parent / "independent" / "read.js"
    result = folder.call("node", script, "normalized", stdin=normalized)
    assert (before, json.loads(result.out)) == (b"", RECORDS)


def test_an_xml_parser_reads_it(folder):
    def as_list(field):
        subfields = field.findall("{*}subfield")
        pairs = (part for it in subfields for part in (it.get("code"), it.text))
        return [field.get("tag"), field.get("occurrence", ""), *pairs]

    root = ElementTree.fromstring(written(folder, "pica-xml"))
    assert root.tag == "{info:srw/schema/5/picaXML-v1.0}collection"
    assert [list(map(as_list, it.findall("{*}datafield"))) for it in root] == RECORDS
