"""REC011 and the other findings on what the tables lack, where a case can't express them."""

import json

import pytest

from picalint import check_text
from tests.support import idn

STAMPS = "001A $01240:04-09-13\n001B $01240:05-09-13$t10:00:00.000\n"
SERIAL = STAMPS + "002@ $0Abvz\n021A $aSeewind\n"


def test_a_gap_is_said_once_whatever_the_chunks_and_workers(project):
    filler = "037A $a" + "Küste " * 2000 + "voraus\n"
    records = [f"{SERIAL}003@ $0{idn(at)}\n{filler}049X $aneu\n" for at in range(1400)]
    project.write("a.pp", "\n".join(records) + "049Y $aganz neu\n")
    for jobs in ("1", "2"):
        found = project.findings("--jobs", jobs)
        assert [(it["code"], it["tag"], it["idn"]) for it in found] == [
            ("REC011", "049X", idn(0)),
            ("REC011", "049Y", idn(1399)),
        ]


def test_a_gap_fails_no_gate_even_where_infos_are_left_out(project):
    project.write("a.pp", SERIAL + "049X $aneu\n")
    assert project.run("check").returncode == 0
    assert project.codes("--min-severity", "warning") == []


def test_a_schema_stays_strict(project):
    fields = {"001A": {}, "001B": {}, "002@": {}, "021A": {}}
    project.write("house.json", json.dumps({"fields": fields}))
    project.write("picalint.toml", 'schema = "house.json"')
    project.write("a.pp", SERIAL + "049X $aneu\n")
    assert project.codes() == ["REC005"]


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("049X $aneu", "Field 049X is not"),
        ("031@ $a1$Qneu", "Subfield `$Q` of 031@ is not"),
        ("045U $e999", "The code `999` in 045U `$e` is not"),
    ],
)
def test_the_message_names_the_gap(line, start):
    (finding,) = check_text(SERIAL + line)
    assert finding.message.startswith(start)
    assert finding.fix is None


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("XA-UK", "The country code is `XA-GB`, not `XA-UK`"),
        ("XA-ED", "`XA-ED` is not in the list of countries; did you mean `XA-DE`?"),
        ("XA-DW", "`XA-DW` is not in the list of countries"),
    ],
)
def test_no_unrelated_country_is_suggested(typed, message):
    (finding,) = check_text(f"0500 Abxz\n1700 /1{typed}\n4000 Seewind")
    assert finding.message == message


def test_a_comment_for_the_unknown_field_also_silences_its_gap():
    assert check_text(SERIAL + "# picalint: ignore[REC005]\n049X $aneu\n") == []
