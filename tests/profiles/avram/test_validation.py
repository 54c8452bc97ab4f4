"""Each validation rule of the Avram specification, on PICA+ records."""

import json

import pytest

from picalint import check_text


def one(**keys):
    """Return fields that have one subfield, `099X $a`."""
    return {"099X": {"subfields": {"a": keys}}}


POSITIONS = one(positions={"00": {"codes": {"p": {}, "ü": {}}}, "01-2": {"pattern": "^[0-9]+$"}})
OPTIONAL = one(positions={"0": {"codes": "bits"}, "1": {"pattern": "^x?$"}, "2": {"label": "free"}})
FLAGS = one(positions={"0-2": {"flags": "bits"}, "3-6": {"flags": {"ab": {}, "cd": {}}}})
OLD_CODE = one(codes={"neu": {}, "alt": {"deprecated": True}})
RANGE = {"028C/00-11": {"required": True}, "099X": {}}
ORDER = {"099X": {"subfields": {"a": {"order": 1, "repeatable": True}, "b": {"order": 2}, "c": {}}}}
SHELFMARK = {"required": True, "subfields": {"a": {"required": True, "pattern": "^[A-Z]"}}}
HOLDINGS = {"099X": {}, "101@": {}, "145B": {"required": True}, "209A/$x00-09": SHELFMARK}
LIBRARY = "099X $a1\n101@ $a20\n145B $ax\n"
COPY = "209A/01 $aA 1$x00\n"
NOTE = {"002@": {}, "037A": {"subfields": {"a": {"required": True}, "b": {}}}}
SUBJECTS = {"002@": {}, "041A/00-99": {"pica3": "5100-5199", "subfields": {"a": {}}}}
LINK = {"099X": {"subfields": {"9": {"pattern": "^1"}}}}


@pytest.mark.parametrize(
    ("fields", "record", "expected"),
    [
        (POSITIONS, "099X $ap12 and more", []),
        (POSITIONS, "099X $au\u030812", []),
        (POSITIONS, "099X $aq12", ["FLD004"]),
        (POSITIONS, "099X $ap1x", ["FLD006"]),
        (POSITIONS, "099X $ap1", ["FLD006"]),
        (OPTIONAL, "099X $a1", []),
        (OPTIONAL, "099X $a1y", ["FLD006"]),
        (FLAGS, "099X $a010cdab", []),
        (FLAGS, "099X $a0x0abbc", ["FLD004", "FLD004"]),
        (one(codes={}), "099X $ax", ["FLD004"]),
        (one(pattern=r"^\p{Lu}"), "099X $aöde", ["FLD006"]),
        ({"099X": {"deprecated": True}}, "099X $ax", ["REC006"]),
        ({"099X": {"deprecated": False}}, "099X $ax", []),
        ({"099X": {}, "209B": {"deprecated": True}}, "099X $ax\n209B/01 $ax", ["REC006"]),
        (one(deprecated=True), "099X $ax", ["FLD009"]),
        (OLD_CODE, "099X $aalt", ["FLD009"]),
        (OLD_CODE, "099X $aneu", []),
        (one(**{"codes": "bits", "deprecated-codes": {"2": {}}}), "099X $a2", ["FLD009"]),
        ({"099X": {"subfields": {}}}, "099X $ax", ["FLD001"]),
        (RANGE, "028C $ax", []),
        (RANGE, "028C/11 $ax", []),
        (RANGE, "099X $ax", ["REC001"]),
        (RANGE, "028C/01 $ax\n028C/02 $ax", ["REC003"]),
        (RANGE, "028C/01 $ax\n028C/12 $ax", ["REC005"]),
        (ORDER, "099X $cx$ax$bx", []),
        (ORDER, "099X $bx$cx$ax", ["FLD010"]),
        (ORDER, "099X $ax$bx$ax", []),
        (HOLDINGS, "099X $a1", []),
        (HOLDINGS, LIBRARY + COPY + "209A/02 $aA 2$x09\n101@ $a21\n145B $ax\n" + COPY, []),
        (HOLDINGS, LIBRARY + COPY + "101@ $a21\n" + COPY, ["REC001"]),
        (HOLDINGS, LIBRARY + "145B $ay\n" + COPY, ["REC003"]),
        (HOLDINGS, LIBRARY + COPY + "208@/02 $a01-01-20$bz", ["REC001"]),
        (HOLDINGS, LIBRARY + COPY + COPY, ["REC003"]),
        (HOLDINGS, LIBRARY + COPY + "209A/01 $aA 2$x01", ["REC003"]),
        (HOLDINGS, LIBRARY + COPY + "209A/01 $aA 2$x10", ["REC005"]),
        (HOLDINGS, LIBRARY + COPY + "237A/01 $ax", ["REC005"]),
        (HOLDINGS, LIBRARY + "209A/01 $aklein$x00", ["FLD006"]),
        (HOLDINGS, LIBRARY + "209A/01 $aA 1$qx$x00", ["FLD001"]),
        (HOLDINGS, LIBRARY + "209A/01 $x00", ["FLD003"]),
        ({"200A": {}}, "200A/001 $a1\n200A/001 $a2", ["REC003"]),
        (SUBJECTS, "002@ $0Aau\n041A $ax\n041A/01 $ay", []),
        (SUBJECTS, "002@ $0Aau\n041A/01 $ax\n041A/01 $ay", ["REC003"]),
        ({"099X": {}}, "099X $ax\n101@ $a20\n237A/01 $ax", []),
        (NOTE, "002@ $0Abxz\n037A $ax$qx", ["FLD001"]),
        (NOTE, "002@ $0Abxz\n037A $ax$ax", ["FLD002"]),
        (NOTE, "002@ $0Abxz\n037A $bx", ["FLD003"]),
        (LINK, "099X $9300000014", ["FLD006"]),
        ({"099X": {"repeatable": 1, "subfields": []}}, "099X $ax\n099X $bx", []),
        ({"099X": {"repeatable": 0}}, "099X $ax\n099X $bx", ["REC003"]),
    ],
)
def test_a_record_gets_the_findings_that_avram_asks_for(tmp_path, fields, record, expected):
    schema = {"fields": fields, "codelists": {"bits": {"codes": {"0": {}, "1": {}}}}}
    path = tmp_path / "house.json"
    path.write_text(json.dumps(schema), encoding="utf-8")
    assert [it.code for it in check_text(record, config={"schema": str(path)})] == expected


def test_a_position_is_marked_exactly(project):
    project.write("picalint.toml", 'schema = "house.json"')
    project.write("house.json", json.dumps({"fields": POSITIONS}))
    (finding,) = project.findings("-", stdin="099X $ap1x4\n")
    assert (finding["column"], finding["end_column"]) == (9, 11)


def test_what_is_not_applied_is_named_once(project):
    fields = {
        "098X": {"rules": ["https://example.org/rule"], "requried": True, "_own": 1},
        "099X": {"rules": ["another"], "subfields": {"a": {"codes": "https://example.org/codes"}}},
    }
    project.write("picalint.toml", 'schema = "house.json"')
    project.write("house.json", json.dumps({"title": "Ours", "records": 2, "fields": fields}))
    for name in ("a.pica3", "sub/b.pica3"):
        project.write(name, "099X $ax\n")
    result = project.run("check")
    assert result.returncode == 0
    for part in ("`records` (", "`rules` (first at `fields > 098X", "`requried`", "org/codes`"):
        assert result.err.count(part) == 1
    assert "_own" not in result.err
    assert "title" not in result.err
