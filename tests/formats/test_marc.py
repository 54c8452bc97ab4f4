import re

import pytest

from picalint.formats.marc_to_plain import plain_records
from picalint.messages import Text
from tests.marc_support import iso, marc, xml
from tests.support import A, B, C


def read(data, size=1 << 20):
    blocks = [data[:100], *(data[at : at + size] for at in range(100, len(data), size))]
    return [it.en if isinstance(it, Text) else it.text for it in plain_records(blocks)]


def lines(*fields, **named):
    return read(iso(marc(A, *fields, **named)))[0].split("\n")


@pytest.mark.parametrize("write", [iso, xml])
@pytest.mark.parametrize("size", [7, 1 << 20])
def test_a_record_becomes_pica_plain(write, size):
    record = marc(
        A,
        "016 $2DE-600$a2433247-1",
        "022 $a3000-0017$y3000-0025",
        "040 $a1241$erda",
        "041 $ager$aeng$hfre",
        "650 $aNot needed",
        f"776 $iErscheint auch als$nOnline-Ausgabe$tBühne$w(DE-600)5-x$w(DE-101){B}",
        title="\x98Die\x9c Bu\u0308hne$bfür 5 ＄$pAusgabe Nord",
        form="cr||||",
    )
    assert read(write(record, record), size) == 2 * [
        f"001A $01241:18-11-99\n002@ $0Obvz\n003@ $0{A}\n005A $03000-0017\n006Z $02433247-1\n"
        "010@ $ager$aeng$cfre\n010E $erda\n011@ $a1990\n021A $aDie @Bühne$dfür 5 $$\n"
        f"021C $aAusgabe Nord\n039D $aErscheint auch als$nOnline-Ausgabe$9{B}"
    ]


@pytest.mark.parametrize(
    ("field", "line"),
    [
        (f"780 $iVorg.:$w(DE-101){B}", f"039E $bf$aVorg.:$9{B}"),
        (f"785 $w(DE-101){B}", f"039E $bs$9{B}"),
        (f"775 $iNachdruck von$w(DE-101){B}", f"039H $aNachdruck von$9{B}"),
        (f"776 $iReproduziert als$w(DE-101){B}", f"039I $aReproduziert als$9{B}"),
        ("772 $iSupplement zu$tA\nB$x3000-0017", "039B $aSupplement zu$tA B$X3000-0017"),
    ],
)
def test_relationships(field, line):
    assert lines(field)[-1] == line


@pytest.mark.parametrize(
    ("description", "carriers", "form"),
    [
        ("tu", ["hd"], "A"),
        ("co", [], "S"),
        ("", ["cr"], "O"),
        ("", ["hd", "he"], "E"),
        ("", ["nc", "cd"], "?"),
        ("", [], "?"),
    ],
)
def test_the_form_is_unknown_where_the_record_leaves_doubt(description, carriers, form):
    assert f"002@ $0{form}bvz" in lines(*(f"338 $b{it}" for it in carriers), form=description)


def test_a_book_is_no_zdb_record():
    assert "002@ $0Aa" in lines(leader="00000nam a2200000 c 4500")


def test_prefixed_xml():
    data = re.sub(rb"<(/?)", rb"<\1marc:", xml(marc(A))).replace(b"xmlns", b"xmlns:marc")
    assert read(data) == read(iso(marc(A)))


ISO, XML = iso(marc(B)), xml(marc(B)).split(b"\n")[1]


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (b"99999" + ISO[5:], "instead of 99999"),
        (ISO.replace(b"See", b"S\xff\xff"), "utf-8"),
        (b"rubbish\x1d", "no leader"),
        (iso(marc("")), "no IDN"),
        (ISO.replace(b"nas", b"ny "), "holdings"),
        (ISO.replace(b"DE-101", b"DE-627"), "another catalogue (DE-627)"),
        (XML.replace(b"See", b"\x01"), "not well-formed"),
        (XML.replace(b"See", b"&boom;"), "undefined entity"),
        (XML.removesuffix(b"</record>"), "cut off"),
    ],
)
def test_a_bad_record_costs_only_itself(bad, cause):
    write = xml if bad.startswith(b"<") else iso
    first, second, third = read(write(marc(A)) + bad + write(marc(C)))
    assert (A in first, cause in second, C in third) == (True, True, True)


@pytest.mark.parametrize("write", [iso, xml])
def test_a_file_that_is_cut_off(write):
    assert read(write(marc(A), marc(B))[:-40])[1] == "the MARC record is cut off"
