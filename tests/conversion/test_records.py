"""What single records become, and what is said of the rest."""

import pytest

from picalint.conversion.records import convert_record
from picalint.formats.detect import format_of
from picalint.formats.line_formats import read_record
from picalint.profiles.loader import load_profile
from tests.support import A, B


def convert(text, target, catalogue="zdb"):
    converted = convert_record(read_record(text, load_profile(catalogue), format_of(text)), target)
    return converted.text.removesuffix("\n"), [loss.text.en for loss in converted.losses]


SAME = [
    ("zdb", "1500 /1ger/1eng", "010@ $ager$aeng"),
    ("zdb", "2010 3000-0017*", "005A $03000-0017"),
    ("zdb", "4000 Der @Bote : Zusatz / Amt", "021A $aDer @Bote$dZusatz$hAmt"),
    ("zdb", "4000 $T01$UCyrl%%Ветер", "021A $T01$UCyrl$aВетер"),
    ("zdb", "4030 Kiel ; Wien : Verlag", "033A $pKiel$pWien$nVerlag"),
    ("zdb", "4201 Preis 5 $$ : Ja! f#", "037A $aPreis 5 $$ : Ja! f#"),
    ("zdb", f"4244 f#Fortsetzung von!{A}!Ebbe", f"039E $bf$aFortsetzung von$9{A}$8Ebbe"),
    ("zdb", f"5101 !{A}!", f"041A/01 $9{A}"),
    ("zdb", "7002 23-12-02 : x\n7109 Wp 98", "208@/02 $a23-12-02$bx\n209A/02 $aWp 98$x09"),
    ("zdb", "7001 1 : x\n7120 $j1994$6 ", "208@/01 $a1$bx\n231@/01 $j1994$6 "),
    ("zdb", "2000 kart. : DM 12.00", "004A $fkart. : DM 12.00"),
    ("k10plus", "1500 ger$aeng", "010@ $ager$aeng"),
    ("k10plus", "3000 Ebbe, Anna$BVerfasserIn$4aut", "028A $dAnna$aEbbe$BVerfasserIn$4aut"),
    ("k10plus", "4000 Eins : zwei$dZusatz", "021A $aEins : zwei$dZusatz"),
    ("k10plus", f"4244 |f|Fortsetzung von!{A}!", f"039E $bf$iFortsetzung von$9{A}"),
    ("k10plus", "E001 19-10-18 : z\n7800 123", "203@/001 $0123\n208@/001 $a19-10-18$bz"),
    ("k10plus", "5500 Tides |x|History", "044A $aTides$xHistory"),
    (
        "zdb",
        "[ILN: 13]\n7001 23-12-02 : x\n[ILN: 22] SUB Hamburg\n7001 24-12-02 : x\n7800 1",
        "101@ $a13\n208@/01 $a23-12-02$bx\n101@ $a22$dSUB Hamburg\n"
        "203@/01 $01\n208@/01 $a24-12-02$bx",
    ),
    ("gnd", "005 Tp1\n100 Ebbe, Anna$cvon", "002@ $0Tp1\n028A $dAnna$cvon$aEbbe"),
    ("gnd", "005 Ts1\n065 2.1;4.2", "002@ $0Ts1\n042A $a2.1$a4.2"),
    ("gnd", f"005 Tb1\n551 !{A}!Kiel$4orta", f"002@ $0Tb1\n065R $9{A}$8Kiel$4orta"),
]


@pytest.mark.parametrize(("catalogue", "pica3", "plain"), SAME)
def test_both_ways(catalogue, pica3, plain):
    assert convert(pica3, "pica-plain", catalogue) == (plain, [])
    assert convert(plain, "pica3", catalogue) == (pica3, [])


@pytest.mark.parametrize(
    ("catalogue", "plus", "pica3"),
    [
        ("k10plus", f"013D ƒ9{A}Atlas$gKarteƒy2018", f"1131 !{A}!Atlas$gKarte$y2018"),
        # With one more digit, each of these numbers would have a right check digit too.
        ("k10plus", "045Q/01 ƒ918157138283.48$jHandel", "5301 !181571382!83.48$jHandel"),
        ("k10plus", "045Q/01 ƒ910642044571.83$jWohnen", "5301 !106420445!71.83$jWohnen"),
        ("k10plus", "013D ƒ91815713828Atlas", "1131 !1815713828!Atlas"),
        ("k10plus", f"044K $9{A}$MTgv1$aTropen$0gnd/4060997-2", f"5550 !{A}!Tropen"),
        (
            "k10plus",
            f"044K $9{A}$VTpv1$7gnd/1$3{A}$AEbbe$DAnna$E1869$ADE-101",
            f"5550 !{A}!Ebbe, Anna$ADE-101",
        ),
        ("k10plus", f"044K $9{A}$VTsv1$7gnd/1$aTropen$ADE-101", f"5550 !{A}!Tropen$ADE-101"),
        ("k10plus", f"029G $9{A}$VTbv1$AAmt$BVerlag$4pbl", f"3150 !{A}!Amt$BVerlag$4pbl"),
        ("k10plus", f"036F $X16$9{A}$RAdv$VTbv1$AAmt$aEbbe$pKiel$l16", f"4180 #16#!{A}!Ebbe$l16"),
        ("zdb", f"039C $aIndex$9{A}$gAbvz$7Tb1$aAmt$4aut$YEbbe$6Kiel", f"4242 Index!{A}!Ebbe"),
        ("zdb", f"029F $9{A}$0123-4$tga$aAmt", f"3110 !{A}!Amt"),
        ("zdb", f"041A $9{A}$7Tp1$dAnna$aEbbe$7Tu1$tFlut", f"5100 !{A}!Flut"),
        (
            "zdb",
            f"028A $9{A}$7Tp1$E1964$dAnna$aEbbe$BVerfasser$4aut$Ei$Hdnb$D2021-02-19",
            f"3000 !{A}!Ebbe, Anna$BVerfasser$4aut$Ei$Hdnb$D2021-02-19",
        ),
    ],
)
def test_an_expansion_is_parted_from_the_link_and_the_fields_own_subfields(catalogue, plus, pica3):
    assert convert(plus, "pica3", catalogue) == (pica3, [])


@pytest.mark.parametrize(
    ("text", "target", "written", "said"),
    [
        ("099Z $aEbbe", "pica3", "", "has no PICA3 tag"),
        ("0999 Ebbe", "pica-plain", "", "has no PICA+ tag"),
        ("021A $aEins : zwei", "pica3", "4000 Eins : zwei", "reads as `$aEins$dzwei`"),
        ("037A $aEbbe$QFlut", "pica3", "4201 Ebbe$QFlut", "keeps `$Q`"),
        (f"029F $9{A}$7Tb1$aAmt$4isb$QFlut", "pica3", f"3110 !{A}!Amt$4isb$QFlut", "keeps `$Q`"),
        (f"4242 Supplement!{A}", "pica-plain", f"039C $aSupplement$9{A}", "malformed marker"),
        ("4000 Ca$h flow", "pica-plain", "021A $aCa$h flow", "malformed marker"),
        (
            f"4242 Index!{A}!, !{B}!",
            "pica-plain",
            f"039C $aIndex$9{A}$8, !{B}!",
            "malformed marker",
        ),
        ("4000 Ebbe\nund Flut", "pica-plain", "021A $aEbbe", "is not a field"),
        ("021A $aEbbe\n045Q/1 $aFlut", "pica3", "4000 Ebbe", "is not a field"),
        ("# Notiz\n4000 Ebbe", "pica-plain", "021A $aEbbe", "only a record's fields"),
        ("4000 Ebbe\n4025 ", "pica-plain", "021A $aEbbe", "is empty"),
        ("203@/01 $0123", "pica3", "", "starts a copy"),
        ("021A $aEbbe\x1fFlut", "pica-normalized", "", "U+001F"),
        ("017A $ala;ra", "pica3", "0600 la;ra", "reads as `$ala$ara`"),
        ("021A $aEbbe ", "pica3", "4000 Ebbe ", "loses the blank"),
        ("041A ƒ9102946493653.00", "pica3", "5100 !102946493!653.00", "or 1029464936"),
        ("[0023] Kiel", "pica-plain", "101@ $d[0023] Kiel", "names no ILN"),
        ("7001 1 : x\n4201 Ebbe", "pica-plain", "037A $aEbbe\n208@/01 $a1$bx", "moved up"),
        ("021A $aEbbe\x01", "pica-xml", "", "U+0001"),
        ("021A $aEbb\udce9", "pica-plain", "", "another encoding"),
        ("0500 Abxz\n4000 Ebbe\n0500 Obxz\n4000 Flut", "pica-plain", "", "blank line is missing"),
    ],
)
def test_what_does_not_come_through_is_said(text, target, written, said):
    converted, (loss,) = convert(text, target)
    assert converted == written
    assert said in loss


@pytest.mark.parametrize(
    ("pica3", "plain"),
    [
        (f"4241 Supplement zu!{A}! ", f"039B $aSupplement zu$9{A}"),
        ("1500 /1ger \n4000 Seewind \t", "010@ $ager\n021A $aSeewind"),
        ("7001 23-12-02 :  ", "208@/01 $a23-12-02"),
        ("[ILN: 22 ELN: 0018 ] Hamburg ", "101@ $a22$dHamburg"),
    ],
)
def test_what_only_the_screen_shows_stays_out_of_the_values(pica3, plain):
    assert convert(pica3, "pica-plain") == (plain, [])


@pytest.mark.parametrize(
    "plain",
    [
        "203@/01 $01\n203@/02 $02\n208@/01 $aa$bx\n208@/02 $ab$bx",
        "208@/01 $aa$bx\n203@/01 $01\n208@/02 $ab$bx\n203@/02 $02",
    ],
)
def test_the_fields_of_a_copy_are_gathered_in_any_order(plain):
    assert convert(plain, "pica3") == ("7001 a : x\n7800 1\n7002 b : x\n7800 2", [])


def test_the_header_of_a_download_gives_the_fields_that_it_stands_for():
    download = (
        f"SET: S9 [197] TTL: 1          PPN: {B}                           SEITE1 .\n\n"
        "Eingabe: 1250:29-09-12 Änderung: 1241:02-10-12 14:42:48 Status: 1250:30-09-12\n\n005 Tu1"
    )
    fields = ["001A $01250:29-09-12", "001B $01241:02-10-12$t14:42:48.000", "001D $01250:30-09-12"]
    expected = "\n".join([*fields, "002@ $0Tu1", f"003@ $0{B}"])
    assert convert(download, "pica-plain", "gnd") == (expected, [])
