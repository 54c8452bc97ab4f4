import pytest

from picalint.profiles.detection import UNKNOWN, detect_catalogue

# `|` stands for a line end.
CASES = {
    "zdb": [
        "",
        "0500 Abxz|4000 Seewind",
        "0500 Abx|4000 Seewind",
        "0500 Abv|1500 /1ger|4000 Seewind",
        "0500 Aaxz|4000 Seewind",
        "0500 Xyz|4000 Seewind",
        "0500 Abxz|1500 ger|4000 Seewind$hVerein",
        "0500 Abvz|1500 ger|4000 Seewind",
        "0500 Abxz|4030 Kiel$nFörde|4030 Bonn$nRhein|4030 Ulm$nDonau",
        "0500 Abxz|1500 /1ger||0500 Aa|1500 /1ger",
        "0500 Abxz|1500 ger|2010 3000-0017|4000 Seewind$hVerein|4030 Kiel$nFörde",
        "0500 Aau|1500 ger|4000 Knotenkunde$deine Einführung||0500 Abxz|4000 Seewind",
        "1500 ger",
        "1500 ger|4000 Seewind$hVerein",
        "100 Muster, Erika",
        "002@ $0Abvz|039B $aSupplement zu$9300000014",
        "002@ $0Abv|039B $aSupplement zu$9300000014",
    ],
    "k10plus": [
        "0500 Aau|4000 Knotenkunde",
        "0500 Aau|1500 /1ger|4000 Knotenkunde$deine Einführung",
        "0500 Abv|1500 ger|4000 Seewind",
        "0500 Abvz|1500 ger|4000 Seewind$dZeitschrift",
        "1500 ger|4000 Knotenkunde$deine Einführung|4030 Kiel$nFörde",
        "002@ ƒ0Abv|039E ƒbfƒiFortsetzung vonƒ9300000014",
        "002@ $0Abvz|007G $iZDB$0123-4",
        "002@ $0Advz|003O $aOCoLC$0123|007G $cZDB$01234",
        "002@\t$0Aau|021A\t$aKnotenkunde",
    ],
    "gnd": [
        "005 Tp1|100 Muster, Erika",
        "005 Tx1",
        "005 Tp1|100 Muster, Erika||005 Tp1|100 Muster, Max||0500 Abxz",
        "008 piz|011 f|100 Muster, Erika",
        "002@ $0Tg1|065A $aKiel",
    ],
    "dnb": [
        "0500 Oa|1500 /1ger|4000 Knotenkunde",
        "002@ $0Aa|007I $So$0123",
    ],
    UNKNOWN: [
        "0500 Aau|1500 /1ger|4000 Knotenkunde : eine Einführung",
        "0500 Xy|1500 ger|4000 Knotenkunde$deine Einführung||" * 5,
        "002@ $0Tkv|045A $a31.00",
    ],
}


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("catalogue", "lines"), [(name, it) for name, cases in CASES.items() for it in cases]
)
def test_the_catalogue_is_told_from_all_evidence(catalogue, lines, line_end):
    assert detect_catalogue(lines.replace("|", line_end)) == catalogue
