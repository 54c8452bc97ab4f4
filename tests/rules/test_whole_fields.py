"""Single lines of any field: one slip gives one finding, and odd but sound lines give none."""

import pytest

from picalint import check_text, fix_text
from tests.support import A

HEADS = {
    "zdb": ["0500 Abxz", "4000 Seewind"],
    "k10plus": ["0500 Aau", "4000 Seewind"],
    "gnd": ["005 Tp1", "100 Deich, Hauke"],
}
# Each with the line after all fixes, if one is offered.
SLIPS = {
    "zdb": [
        ("1100 9146", "FLD006", None),
        ("1100 1951$b9162", "FLD006", None),
        ("1100 1976$b1962", "REC008", None),
        ("1505 §erda", "FLD003", "1505 $erda"),
        ("2111 3000010-4", "ID005", None),
        ("2240 ZDB::3000001-4", "FLD003", "2240 ZDB:3000001-4"),
        (f"3110 {A}$BVerfasser$4aut", "ID001", f"3110 !{A}!$BVerfasser$4aut"),
        ("3110 !!$BVerfasser$4aut", "ID001", None),
        ("3110 !300000041!$BVerfasser$4aut", "ID002", None),
        (f"3110 !{A}!$BVerfasser4aut", "FLD003", f"3110 !{A}!$BVerfasser$4aut"),
        (f"3110 !{A}!Verein [Tb1]$Qisb", "FLD001", f"3110 !{A}!Verein [Tb1]$4isb"),
        ("4000 Seewind :", "SYN003", None),
        ("4030 Kiel: Verlag", "FLD003", "4030 Kiel : Verlag"),
        ("4030 Kiel$pBremen : Verlag", "FLD001", "4030 Kiel ; Bremen : Verlag"),
        ("4030 Kiel : Verlag$h1990-1995ze", "FLD003", "4030 Kiel : Verlag$h1990-1995$ze"),
        ("4030 Kiel : Verlag$h", "SYN003", "4030 Kiel : Verlag"),
        ("4030 ++ : Verlag", "SYN003", None),
    ],
    "k10plus": [
        ("1100 0218", "FLD006", None),
        ("1505 rda", "FLD003", "1505 $erda"),
        ("1505 erda", "FLD003", "1505 $erda"),
        ("1505 deu$erda", "FLD004", "1505 ger$erda"),
        ("4030 Kiel : Verlag", "FLD003", "4030 Kiel$nVerlag"),
        ("4040 Kiel4uvp", "FLD003", "4040 Kiel$4uvp"),
        (f"4180 #4#!{A}!Reihe ; ZDB-ID: 3000001-4$D4", "FLD001", None),
    ],
    "gnd": [
        ("377 eng;deu", "FLD004", "377 eng;ger"),
        ("400 Haien, Hauke§4pseu", "FLD003", "400 Haien, Hauke$4pseu"),
        ("548 1843$b9117$4datl", "FLD006", None),
        ("548 61.08.1958$4datx", "FLD006", None),
        ("548 1917$b1843$4datl", "FLD008", None),
        ("551 !30000009x!$4ortw", "ID001", "551 !30000009X!$4ortw"),
    ],
}
SOUND = {
    "zdb": [
        "1100 0000",
        "4000 C++ : Journal für C ++",
        "4000 Hurra!!! : 1000! Ideen",
        "4030 Kiel : :grafik",
        "4030 Kiel : Lenz&zehn",
        "4085 =u https://example.org/?a=1&z=x",
    ],
    "k10plus": [
        "1100 19XX",
        "1100 0850",
        "3260 $a Wind",
        f"5550 !{A}!Deich, Hauke ; ID: gnd/{A}$aSeewind",
        "5500  |a|Sailing |x|History",
    ],
    "gnd": [
        "548 v63$b14$4datl",
        "548 XX.05.0747$b28.01.0814$4datx",
        "551 !30000009x!Kiel$4ortw",
    ],
}


def record_with(catalogue, line):
    others = [it for it in HEADS[catalogue] if it.split()[0] != line.split()[0]]
    return "".join(f"{it}\n" for it in sorted([*others, line]))


def each(table):
    return [(catalogue, row) for catalogue, rows in table.items() for row in rows]


@pytest.mark.parametrize(("catalogue", "slip"), each(SLIPS), ids=str)
def test_a_slip_gives_one_finding(catalogue, slip):
    line, code, mended = slip
    # A line that claims RDA makes its record lack the fields that RDA requires.
    text, config = record_with(catalogue, line), {"profile": catalogue, "ignore": ["REC002"]}
    assert [it.code for it in check_text(text, config=config)] == [code]
    assert fix_text(text, unsafe=True, config=config).text == record_with(catalogue, mended or line)


@pytest.mark.parametrize(("catalogue", "line"), each(SOUND))
def test_a_sound_line_gives_none(catalogue, line):
    assert not check_text(record_with(catalogue, line), config={"profile": catalogue})
