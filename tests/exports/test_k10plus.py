import io

import pymarc
import pytest

from tests.support import A, B

BOOK = f"0100 {A}\n0500 Aau\n1500 ger\n4000 Die @Knoten$deine Einführung\n"
FIELDS = (
    f"4241 Enthalten in!{B}!Seewind. - Kiel$x2018\n"
    "4243 Erscheint auch als$nOnline-Ausgabe$CISBN$69783000000003$CVD17$61:002\n"
    f"4244 |f|Vorangegangen ist!{B}!Flut$CZDB$628997864\n"
    "4248 Übersetzung von$lHolm, Eva$tKnots$g2nd edition\n"
    "4249 Begleitet von$aEin Heft\n"
)


def marc_of(project, text):
    result = project.run("export", "-", "--to", "marcxml", stdin=text)
    assert (result.returncode, result.err) == (0, "")
    return pymarc.parse_xml_to_array(io.BytesIO(result.stdout), strict=True)


def test_pica_plus_has_its_tags_and_codes(project):
    result = project.run("export", "-", "--to", "pica-plain", stdin=BOOK + FIELDS)
    assert (result.returncode, result.err) == (0, "")
    assert result.out.splitlines() == [
        f"003@ $0{A}",
        "021A $aDie @Knoten",
        f"039B $iEnthalten in$9{B}$x2018",
        "039D $iErscheint auch als$nOnline-Ausgabe$CISBN$69783000000003$CVD17$61:002",
        f"039E $bf$iVorangegangen ist$9{B}$CZDB$628997864",
        "039M $iÜbersetzung von$lHolm, Eva$tKnots$g2nd edition",
        "039N $iBegleitet von$aEin Heft",
    ]


def test_marc_has_its_organization_and_identifiers(project):
    (marc,) = marc_of(project, BOOK + FIELDS)
    assert [str(field) for field in marc.fields] == [
        f"=001  {A}",
        "=003  DE-627",
        "=245  04$aDie Knoten",
        f"=773  08$iEnthalten in$92018$w(DE-627){B}",
        "=775  08$iÜbersetzung von$aHolm, Eva$tKnots$b2nd edition",
        "=776  08$iErscheint auch als$nOnline-Ausgabe$z9783000000003$o(VD17)1:002",
        f"=780  00$iVorangegangen ist$w(DE-627){B}$w(DE-600)2899786-4",
        "=787  08$iBegleitet von$tEin Heft",
    ]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [("Aau", "am "), ("Obv", "as "), ("Asu", "aa "), ("AFu", "amb"), ("Bau\n0501 $bprm", "jm ")],
)
def test_the_leader_follows_the_type(project, lines, expected):
    (marc,) = marc_of(project, BOOK.replace("Aau", lines))
    assert marc.leader[6:8] + marc.leader[19] == expected


def test_a_scheme_without_its_identifier_is_not_dropped_in_silence(project):
    result = project.run("export", "-", "--to", "marcxml", stdin=BOOK + "4243 Print$tKnots$CDLC")
    assert result.returncode == 1
    assert "`$C` has no mapping" in result.err


def test_a_record_is_marked_with_its_own_catalogue_or_none(project):
    serial = f"0100 {A}\n0500 Abxz\n4000 Seewind\n"
    records = marc_of(project, "\n".join([serial, serial.replace("Abxz", "Abx"), BOOK]))
    assert [it["003"].data for it in records] == ["DE-101", "DE-101", "DE-627"]
    (other,) = marc_of(project, f"0100 {A}\n0500 Aau\n1500 /1ger\n4000 Knoten : Kunde\n")
    assert (other.get("003"), other.leader[7]) == (None, "m")
    (book,) = marc_of(project, f"0100 {A}\n0500 Aa\n1500 /1ger\n4000 Knoten\n")
    assert (book["003"].data, book.leader[7]) == ("DE-101", "m")
