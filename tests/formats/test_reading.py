import codecs
import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from picalint import PicalintError, check_file, check_text, fix_file
from picalint.formats.splitting import LINE_LIMIT, RECORD_LIMIT
from picalint.records import identifiers
from tests.support import HEAD, A, codes, fixed

FAULTY = f"0500 Abxz\n4000 Küstenblätter\n4249 Nachtrag!{A}!  \n\n\n"
ENCODINGS = [
    ("utf-8", b""),
    ("utf-8", codecs.BOM_UTF8),
    ("cp1252", b""),
    ("utf-16-le", codecs.BOM_UTF16_LE),
    ("utf-16-be", codecs.BOM_UTF16_BE),
    ("utf-16-le", b""),
    ("utf-32-le", codecs.BOM_UTF32_LE),
]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("codec", "mark"), ENCODINGS)
def test_every_way_of_saving_gives_the_same_finding_and_survives_the_fix(folder, codec, mark, end):
    def saved(text):
        return mark + text.replace("\n", end).encode(codec)

    path = folder.write("a.pica3", saved(FAULTY))
    assert [(it.code, it.line, it.column) for it in check_file(path)] == [("REL003", 3, 6)]
    assert fix_file(path).fixed == 1
    assert path.read_bytes() == saved(FAULTY.replace("Nachtrag", "Ergänzung"))


@pytest.mark.parametrize(("codec", "mark"), ENCODINGS[:4])
def test_a_file_of_many_chunks_keeps_its_line_numbers(folder, codec, mark):
    sound = f"0500 Abxz\r\n4000 {'Küste ' * 100}\r\n\r\n"
    path = folder.write("a.pica3", mark + (sound * 2000 + FAULTY).encode(codec))
    assert [(it.code, it.line) for it in check_file(path)] == [("REL003", 6003)]


def test_one_bad_byte_spoils_no_other_umlaut_and_is_kept(folder):
    data = FAULTY.encode().replace(b"sten", b"st\xe4en")
    path = folder.write("a.pica3", data)
    assert [it.code for it in fix_file(path, unsafe=True).findings] == ["SYN006"]
    assert path.read_bytes() == data.replace(b"Nachtrag", "Ergänzung".encode())


def office_file():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("word/document.xml", HEAD)
    return data.getvalue()


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("00123nas a2200049 c 4500001001000000\x1e300000014\x1e\x1d", "MARC"),
        ("=LDR  00000nas a2200000 c 4500\n=245  00$aSeewind\n", "MARC"),
        ("001 300000014\n245 00 $a Seewind\n", "MARC"),
        ('<?xml version="1.0"?>\n<record/>\n', "XML"),
        ('[["leader", "", "0", "300000014"]]', "JSON"),
        (office_file(), "office"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(40), "office"),
        (b"%PDF-1.7\n", "PDF"),
        (bytes(range(256)) * 4000, "binary"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 7 else "",
)
def test_another_format_gets_one_finding_that_names_it(folder, content, kind):
    (finding,) = check_file(folder.write("a.pica3", content))
    assert finding.code == "SYN009"
    assert kind in finding.message


@pytest.mark.parametrize("text", ["", "\n\n", "  \r\n", "# only a comment\n"])
def test_a_file_without_records_is_sound(text):
    assert check_text(text) == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEAD + "4201 " + "a" * LINE_LIMIT, "line 3 is longer"),
        (HEAD + "4201 a\n" * (RECORD_LIMIT // 7), "record at line 1 is larger"),
    ],
    ids=["line", "record"],
)
def test_past_a_limit_comes_a_refusal(folder, text, cause):
    with pytest.raises(PicalintError, match=cause):
        check_text(text)
    with pytest.raises(PicalintError, match=f"a.pica3: .*{cause}"):
        check_file(folder.write("a.pica3", text))


@pytest.mark.parametrize(
    "run",
    ["!", "$", " ", "$$", "$t", "$t a", "$dx", "$kx", "$T01", "\xad", "a\u0308", "Ã¤", "1", ", "],
)
def test_a_long_run_below_the_limit_is_read(run):
    long = run * (LINE_LIMIT // 2 // len(run))
    assert "SYN001" not in codes(f"4243 Erscheint auch als$n{long}x\n4201 x{long}x")


def test_thousands_of_faults_in_one_line_are_few_findings_and_all_fixed():
    line = "4242 Supplement" + "$d" * 5000 + "$tEbbe"
    assert codes(line) == ["SYN004"] * 50
    assert fixed(line) == "4242 Supplement$tEbbe"


@given(st.text("0123456789", min_size=1, max_size=10))
def test_check_digits_follow_the_plain_formula(digits):
    total = sum(int(digit) * weight for weight, digit in enumerate(reversed(digits), 2))
    assert identifiers.idn_check_digit(digits) == "0123456789X"[(11 - total % 11) % 11]
    assert identifiers.zdb_check_digit(digits) == "0123456789X"[total % 11]
