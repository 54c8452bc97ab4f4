"""The formats that the rules see as PICA Plain, through the real command."""

import gzip
import json

import pytest

from picalint import check_text, fix_text
from tests.support import A

FIELDS = [
    ["002@", None, "0", "Abxz"],
    ["021A", "", "a", 'Küste "für" 5 $'],
    ["039B", None, "a", "Beilage zu", "9", A],
    ["047A", "03", "e", "DE-101"],
]
PLAIN = f'002@ $0Abxz\n021A $aKüste "für" 5 $$\n039B $aBeilage zu$9{A}\n047A/03 $eDE-101\n'


def marked(start, sign, gap, end):
    """Write the fields with `start` before each, and `sign` and `gap` around each code."""
    lines = []
    for tag, occurrence, *rest in FIELDS:
        pairs = zip(rest[::2], rest[1::2], strict=True)
        content = gap.join(f"{sign}{code}{gap}{value}" for code, value in pairs)
        lines.append(f"{start}{tag}{'/' + occurrence if occurrence else ''} {content}{end}")
    return "".join(lines)


def as_xml(prefix):
    text = f'<{prefix}record xmlns:p="info:srw/schema/5/picaXML-v1.0">\n'
    for tag, occurrence, *rest in FIELDS:
        text += f'<{prefix}datafield {prefix}tag="{tag}" {prefix}occurrence="{occurrence or ""}">'
        for code, value in zip(rest[::2], rest[1::2], strict=True):
            text += f'<{prefix}subfield {prefix}code="{code}">{value}</{prefix}subfield>'
        text += f"</{prefix}datafield>\n"
    return f"{text}</{prefix}record>\n"


IMPORT = "\x1d\n" + marked("\x1e", "\x1f", "", "\n")
OPENED = marked("\x1e", "\x1f", "", "")
JSON = json.dumps(FIELDS)
FILES = {
    "import.nrm": "##TitleSequenceNumber 1\n\n" + IMPORT,
    "import-on-windows.nrm": IMPORT.replace("\n", "\r\n"),
    "import-without-record-line.dat": IMPORT.replace("\x1d\n", "\x1d"),
    "import-as-described.txt": IMPORT.replace("\x1d", "\x1e"),
    "leader.dat": f"{A}             {OPENED}\x1e\n",
    "leader-like-marc.dat": f"00123nam  2200000   4500{OPENED}\x1d",
    "opened.dat": f"\x1d{OPENED}\x1d\n",
    "opened-without-end.dat": f"\x1d{OPENED}",
    "record.json": JSON,
    "lines.ndjson": json.dumps(FIELDS, ensure_ascii=False) + "\n",
    "array.json": json.dumps([FIELDS], indent=4),
    "catmandu.jsonl": json.dumps({"_id": A, "record": FIELDS}),
    "annotated.json": json.dumps([[*field, " "] for field in FIELDS]),
    "annotated.pp": "".join(f"  {line}\n" for line in PLAIN.splitlines()),
    "print.txt": marked("", "$", " ", "\n") + "\n",
    "prefixed.xml": as_xml("p:"),
}
each_file = pytest.mark.parametrize("name", FILES)


@each_file
def test_a_file_is_found_and_its_finding_marks_the_right_characters(project, name):
    project.write(name, FILES[name])
    (finding,) = project.findings("--select", "REL")
    line = FILES[name].split("\n")[finding["line"] - 1]
    assert finding["code"] == "REL003"
    assert line[finding["column"] - 1 : finding["end_column"] - 1] == "Beilage zu"


@each_file
def test_the_values_are_read_exactly(folder, name):
    result = folder.run("convert", "-", "--to", "pica-plain", stdin=FILES[name])
    assert (result.out, result.err, result.returncode) == (PLAIN, "", 0)


@each_file
def test_no_fix_changes_the_file(project, name):
    project.write(name, FILES[name])
    assert "findings only" in project.run("check", "--fix", "--unsafe-fixes", name).err
    assert project.read(name) == FILES[name]
    result = fix_text(FILES[name], unsafe=True)
    assert (result.text, result.fixed) == (FILES[name], 0)
    assert "REL003" in [finding.code for finding in result.findings]


def test_powershell_writes_what_pica_prints_as_utf_16(project):
    project.write("a.txt", FILES["print.txt"].replace("\n", "\r\n").encode("utf-16"))
    assert project.places("--select", "REL") == ["REL003 a.txt:3"]


def test_a_place_after_json_escapes_is_exact():
    text = json.dumps([FIELDS[0], ["021A", None, "a", 'Kü\\"ste😀\u200b']])
    (finding,) = check_text(text)
    assert (finding.code, finding.column) == ("SYN006", text.index("\\u200b") + 1)


XML = as_xml("")


@pytest.mark.parametrize(
    ("sound", "damaged", "cause"),
    [
        (IMPORT, IMPORT.replace("\x1e021A", "021A"), "is not a PICA+ field"),
        (IMPORT, IMPORT.replace("Küste", "Kü\nste"), "is not a PICA+ field"),
        (IMPORT, IMPORT.replace("021A", "21A"), "is not a PICA+ field"),
        (JSON, JSON.replace('"021A",', '"021A"'), "broken JSON at column"),
        (JSON, JSON[:-1], "is cut off"),
        (JSON, JSON[1:], "is not a record of PICA JSON"),
        (JSON, JSON.replace('"021A"', '"4000"'), "is not a PICA+ field"),
        (JSON, JSON.replace(', "DE-101"', ""), "`047A/03 $e` is not a PICA+ field"),
        (JSON, JSON.replace('"Abxz"', '["Abxz"]'), "is not an array of fields"),
        (f"{OPENED}\x1e\n", f"ste{OPENED[12:]}\x1e\n", "`ste` is not a PICA+ field"),
        (f"{OPENED}\x1e\n", f"001A 1250{OPENED}\x1e\n", "`001A 1250` is not a PICA+ field"),
        (XML, XML.replace("datafield", "datafeld"), "`<datafeld> 002@` is not a field"),
        (XML, XML.replace("</record>", "Rest</record>"), "`Rest` is not a field"),
        (XML, XML.replace("</record>", "<n><b>Rest</b></n></record>"), "`<n>` is not a field"),
        (XML, XML.replace("</record>", '<subfield code="a"/></record>'), "`<subfield>` is not"),
    ],
    ids=lambda value: value[:25] if value.isprintable() and value[0] != "[" else "",
)
def test_damage_is_named_with_its_record_and_costs_no_other(folder, sound, damaged, cause):
    given = "\n".join([sound, damaged, sound])
    result = folder.run("convert", "-", "--to", "pica-plain", stdin=given)
    assert result.returncode == 2
    assert cause in result.err
    assert all(": record 2 (line " in line for line in result.err.splitlines())
    assert result.out.startswith(PLAIN)
    assert result.out.endswith(PLAIN)


def test_an_array_that_is_cut_between_two_records_is_named(folder):
    result = folder.run("convert", "-", "--to", "pica-plain", stdin=f"[{JSON},\n")
    assert (result.out, result.returncode) == (PLAIN, 2)
    assert "record 2 (line 1): the JSON is cut off" in result.err


def test_what_wraps_a_record_in_xml_is_no_damage(folder):
    header = "<header><identifier>1</identifier></header>"
    given = XML.replace("\n<", f"{header}<metadata><", 1).replace(
        "</rec", "</metadata><n>1</n></rec"
    )
    result = folder.run("convert", "-", "--to", "pica-plain", stdin=given)
    assert (result.out, result.returncode) == (PLAIN, 0)


@pytest.mark.parametrize(
    ("given", "written", "cause"),
    [
        (f"  003@ $0{A}\n- 021A $aAlt\n+ 021A $aNeu\n", f"003@ $0{A}\n021A $aNeu\n", "patch"),
        ('[["021A","","a","Alt","-"],["021A","","a","Neu","+"]]', "021A $aNeu\n", "patch"),
        ("001A \x1f01:01-01-01\x1f:2\x1e\n", "001A $01:01-01-01\n", "loses its subfield `$:`"),
        ("002@ $0Abxz\n\n021A $aEbbe\n", "002@ $0Abxz\n021A $aEbbe\n", "follows a blank line"),
    ],
)
def test_convert_says_what_reading_changed(folder, given, written, cause):
    result = folder.run("convert", "-", "--to", "pica-plain", stdin=given)
    assert (result.out, result.returncode) == (written, 1)
    assert cause in result.err


PACKED = gzip.compress(PLAIN.encode())


@pytest.mark.parametrize(
    ("name", "data", "status"),
    [
        ("a.pp.gz", PACKED[:-6] + b"xx" + PACKED[-4:], 2),
        ("a.gz", PACKED[:-20], 2),
        ("a.txt.gz", PACKED[:12], 2),
        ("a.dat.gz", PACKED[:3] + b"\xff" + PACKED[4:], 2),
        ("a.dat.gz", b"\0\0" + PACKED[2:], 1),
        ("a.dat.gz", b"<html><body>Not found</body></html>", 1),
        ("a.tar.gz", PACKED[:12], 0),
        ("notes.txt.gz", gzip.compress(b"Some prose.\n" * 9)[:-3], 0),
        ("._a.pica3", b"\0\5\x16\7\0\2\0\0Mac OS X", 0),
        ("~$a.pica3", b"\5Erika\0\0", 0),
        ("package.json", b'{"fields": [["002@", null, "0", "Abxz"]]}', 0),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_the_hook_and_a_search_agree_on_which_files_count(project, name, data, status):
    project.write(name, data)
    assert project.run("check", "--only-records", name).returncode == status
    assert project.run("check").returncode == status
