import io
import shutil

import pymarc
import pytest

from picalint.profiles.loader import load_profile
from tests.support import A, B, record

TITLE = 'Der @"Bote" <&> [1]=$$5'
FIELDS = [
    "4241 Enthalten in!995344744!",
    f"4242"
    f" Supplement$n2005-$lHafenamt$t{TITLE}$dKiel$dLübeck"
    "$eFördeverlag$f1990-$hBände$BOst$X3000-0017",
    f"4243 Erscheint auch als$nOnline-Ausgabe!{B}!--Obxz--Amt$gKiel: Seewind",
    f"4244 f#Abgespalten von!{B}!",
    f"4244 s#!{B}!",
    "4249 $T01$ULatn%%Index$tUkazatel",
    "4249 $T01$UCyrl%%Index$tУказатель",
]
OLD = [f"4244 z#1940 - 1941!{B}!", "4244 s#{Später u.d.T.: Flut}", f"4245 2012=265 von!{B}!"]


def export(project, to, *fields, title="Die @Ku\u0308ste : Blätter / Hafenamt"):
    project.write("a.pica3", record(A, *fields, title=title))
    return project.run("export", "--to", to)


def marc_fields(result):
    (marc,) = pymarc.parse_xml_to_array(io.BytesIO(result.stdout), strict=True)
    return [str(field) for field in marc.fields]


def test_pica_plus_as_it_is_stored(project):
    result = export(project, "pica-plain", *FIELDS, *OLD)
    assert (result.returncode, result.err) == (0, "")
    assert result.out.splitlines() == [
        f"003@ $0{A}",
        "021A $aDie @Ku\u0308ste",
        "039B $aEnthalten in$9995344744",
        "039C $a" + FIELDS[1][5:],
        f"039D $aErscheint auch als$nOnline-Ausgabe$9{B}",
        f"039E $bf$aAbgespalten von$9{B}",
        f"039E $bs$9{B}",
        f"039E $bz$a1940 - 1941$9{B}",
        "039E $bs$rSpäter u.d.T.: Flut",
        f"039S $a2012=265 von$9{B}",
        "039Z $T01$ULatn$aIndex$tUkazatel",
        "039Z $T01$UCyrl$aIndex$tУказатель",
    ]


def test_marc_21_with_indicators_places_and_twins(project):
    result = export(project, "marcxml", *FIELDS)
    assert (result.returncode, result.err) == (0, "")
    assert marc_fields(result) == [
        f"=001  {A}",
        "=003  DE-101",
        "=245  04$aDie Ku\u0308ste",
        '=770  08$iSupplement$n2005-$aHafenamt$tDer "Bote" <&> [1]=$5'
        "$dKiel ; Lübeck : Fördeverlag, 1990-$hBände$bOst$x3000-0017",
        "=773  08$iEnthalten in$w(DE-101)995344744",
        f"=776  08$iErscheint auch als$nOnline-Ausgabe$w(DE-101){B}",
        f"=780  07$iAbgespalten von$w(DE-101){B}",
        f"=785  00$w(DE-101){B}",
        "=787  08$6880-01$iIndex$tUkazatel",
        "=880  08$6787-01/Cyrl$iIndex$tУказатель",
    ]


def test_each_label_of_4244_has_its_own_indicator():
    labels = load_profile("zdb").relationships["4244"].labels.values()
    assert sorted(it.marc + it.indicators for it in labels) == [
        f"{tag}0{indicator}" for tag in ("780", "785") for indicator in range(8)
    ]


@pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="needs yaz")
def test_yaz_reads_the_marcxml(project):
    project.write("out.xml", export(project, "marcxml", *FIELDS).stdout)
    result = project.call("yaz-marcdump", "-i", "marcxml", "out.xml")
    assert (result.returncode, result.err) == (0, "")
    assert "880 08 $6 787-01/Cyrl $i Index $t Указатель" in result.out


@pytest.mark.parametrize(
    "field",
    [
        *OLD,
        f"4244 s#Als Forts. gilt!{B}!",
        f"4244 s#Fortsetzung von!{B}!",
        "4242 Supplement",
        "4242 Supplement!IDN!",
        "4242 Supplement$tEbbe$tFlut",
        "4242 Supplement$tEbbe$qx",
        "4242 Supplement$tEb\x01be",
        f"4242 Supplement$tEbbe!{B}!",
        "4242 Supplement$tEbbe und\nFlut",
    ],
)
def test_a_field_that_cannot_be_mapped_is_named(project, field):
    result = export(project, "marcxml", field, FIELDS[0])
    assert result.returncode == 1
    assert f"`{field[:12]}" in result.err
    assert [it[:4] for it in marc_fields(result)] == ["=001", "=003", "=245", "=773"]


def test_another_format_is_an_error_and_the_help_names_the_limit(project):
    project.write("a.pica3", "=LDR  00000nas a2200000 c 4500\n")
    result = project.run("export", "--to", "pica-plain")
    assert (result.returncode, "MARC" in result.err) == (2, True)
    assert "no converter of whole records" in " ".join(project.run("export", "-h").out.split())


@pytest.mark.parametrize(
    ("titles", "expected"),
    [
        (["$T01$UCyrl%%Вестник"], ["=245  00$aВестник"]),
        (
            ["$T01$UCyrl%%Вестник", "$T01$UGrek%%Δελτίο"],
            ["=245  00$6880-01$aВестник", "=880  00$6245-01/Grek$aΔελτίο"],
        ),
        (
            ["$T01$UCyrl%%Вестник", "$T01$ULatn%%Vestnik"],
            ["=245  00$6880-01$aVestnik", "=880  00$6245-01/Cyrl$aВестник"],
        ),
    ],
)
def test_a_title_in_any_script_gives_one_245(project, titles, expected):
    result = export(project, "marcxml", *(f"4000 {it}" for it in titles[1:]), title=titles[0])
    assert marc_fields(result)[2:] == expected


@pytest.mark.parametrize("command", [["export", "--to", "marcxml"], ["links"]])
def test_jobs_is_accepted_and_changes_nothing(project, command):
    project.write("a.pica3", record(A, *FIELDS))
    result = project.run(*command, "--jobs", "2")
    assert (result.returncode, result.out) == (0, project.run(*command).out)
