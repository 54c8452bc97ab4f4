import gzip

import pytest

from picalint.formats.detect import holds_records
from picalint.project.content_detection import has_record_content
from tests.support import HEAD, A

PLAIN = f"002@ $0Abxz\n003@ $0{A}\n021A $aKüstenblätter\n"
DOWNLOAD = f"\r\nSET: S2 [1] TTL: 1   PPN: {A}   SEITE1 .\r\n\r\n" + PLAIN.replace("$", "ƒ")
RECORDS = {
    "ZDB": HEAD,
    "K10plus": "0500 Aau\n4000 Knotenkunde$deine Einführung\n",
    "GND": "005 Tp1\n100 Muster, Erika\n",
    "a wrong type": "0500 Xyz\n4000 Seewind\n",
    "comments first": "# from the reading room\n" * 20 + HEAD,
    "a damaged first line": "O500 Abxz\n1500 /1ger\n4000 Seewind\n",
    "a merge conflict": f"<<<<<<< HEAD\n{HEAD}=======\n{HEAD}>>>>>>> other\n",
    "one link": f"4241 Supplement zu!{A}!",
    "Plain": PLAIN,
    "download": DOWNLOAD,
    "normalized": PLAIN.replace("$", "\x1f").replace("\n", "\x1e") + "\n",
    "PICA XML": '<?xml version="1.0"?>\n<record><datafield occurrence="01" tag="002@">',
    "PicaPlus-xml": '<ppxml:record><ppxml:tag id="001@" occ="">',
}
OTHERS = {
    "empty": "",
    "requirements": "pathspec>=0.12\nrich\n",
    "prose": "2024 was a good year.\n1500 records were checked, and\n4000 remain.\n",
    "prose that quotes a record": "Type a record\nlike this one:\n\n" + HEAD + "Then save it.\n",
    "a timetable": "0500 Aufstehen\n0600 Tee\n1500 Tee\n",
    "postcodes": "1100 Wien\n4000 Basel\n4243 Dittingen\n",
    "IDNs": f"{A}\n{A}\n",
    "Puppet": "class nginx {\n  package { 'nginx': }\n}\n",
    "MARC lines": "001 123\n005 20150822\n100 1  $aMuster$4aut\n245 10 $aSeewind\n",
    "MARCXML": '<record><datafield tag="245" ind1="0" ind2="0">',
    "an export": f"003@ $0{A}\n021A $aSeewind\n039B $aSupplement zu$9{A}\n",
}


@pytest.fixture
def is_found(folder):
    return lambda data, name="a.txt": has_record_content(str(folder.write(name, data)))


@pytest.mark.parametrize("name", [*RECORDS, *OTHERS])
def test_records_are_told_from_other_text(name, is_found):
    text = (RECORDS | OTHERS)[name]
    data = text.encode()
    verdicts = {holds_records(text), is_found(data), is_found(gzip.compress(data))}
    assert verdicts == {name in RECORDS}


@pytest.mark.parametrize(
    "codec", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850", "mac-roman"]
)
def test_any_encoding_will_do(codec, is_found):
    assert is_found(HEAD.encode(codec))
    assert is_found(PLAIN.replace("$", "ƒ").encode(codec))
    assert not is_found(OTHERS["prose"].encode(codec))


def test_binary_data_and_a_broken_archive_are_no_records(is_found):
    assert not is_found(bytes(range(256)) * 9 + b"\0")
    assert not is_found(b"\x1f\x8bnonsense")
