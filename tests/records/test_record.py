"""A record shows the same fields, values and holdings in every format."""

import pytest

from picalint import PicalintError
from picalint.formats.detect import format_of
from picalint.formats.line_formats import read_record
from picalint.profiles.loader import load_profile

PICA3 = """\
# Two libraries
0500 Aau
3000 !300000014!Muster, Rita$BVerfasserIn$4aut
4000 Ku\u0308ste$dfür 5 $$
6000 NAUTIK
E001 05-09-18 : z
7100 $fMagazin$aA 1
7101 $aA 1a
E002 06-09-18 : z
7100 $aA 2
6000 SEEFAHRT
E001 07-09-18 : z
7100 $aB 1"""
PLAIN = """\
# Two libraries
002@ $0Aau
028A $9300000014$8Muster, Rita$BVerfasserIn$4aut
021A $aKu\u0308ste$dfür 5 $$
145Z $aNAUTIK
208@/001 $a05-09-18$bz
209A/001 $fMagazin$aA 1$x00
209A/001 $aA 1a$x01
208@/002 $a06-09-18$bz
209A/002 $aA 2$x00
145Z $aSEEFAHRT
208@/001 $a07-09-18$bz
209A/001 $aB 1$x00"""


@pytest.fixture(params=[PICA3, PLAIN], ids=["pica3", "plain"])
def record(request):
    return read_record(request.param, load_profile("k10plus"), format_of(request.param))


@pytest.mark.parametrize(
    ("path", "values"),
    [
        ("4000$a", ["Küste"]),
        ("021A$d", ["für 5 $"]),
        ("4000", ["Küste"]),
        ("028A$9", ["300000014"]),
        ("3000$8", []),
        ("7100$a", ["A 1", "A 2", "B 1"]),
        ("209A$a", ["A 1", "A 1a", "A 2", "B 1"]),
        ("209A/$x01$a", ["A 1a"]),
        ("145Z/*$a", ["NAUTIK", "SEEFAHRT"]),
        ("4030$p", []),
    ],
)
def test_values_by_path(record, path, values):
    assert record.values(path) == values


def test_a_bad_path_is_named(record):
    with pytest.raises(PicalintError, match="`title` is no path"):
        record.values("title")


def test_copies_belong_to_their_libraries(record):
    copies = [
        (it.number, it.library.values("6000$a"), it.values("7100$a")) for it in record.holdings
    ]
    assert copies == [
        (1, ["NAUTIK"], ["A 1"]),
        (2, ["NAUTIK"], ["A 2"]),
        (1, ["SEEFAHRT"], ["B 1"]),
    ]


def test_fields_are_those_of_the_title_and_show_both_tags(record):
    tags = [(field.pica3_tag, field.plus_tag) for field in record.fields()]
    assert tags == [("0500", "002@"), ("3000", "028A"), ("4000", "021A")]
    assert [field.index for field in record.fields("021A", "0500")] == [1, 3]


def test_no_line_is_lost(record):
    assert "\n".join(line.raw for line in record.lines) == record.text
    assert [line.raw for line in record.comments] == ["# Two libraries"]
