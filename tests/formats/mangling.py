"""Records in each transcribed format, and what must hold however they are damaged."""

import io

from picalint import PicalintError, check_text, fix_text
from picalint.formats.reader import Reader
from picalint.formats.source_map import Damage

_RECORDS = {
    "normalized": "002@ \x1f0Abxz\x1e005A \x1f03000-0018\x1e021A \x1faKüste für 5 $\x1e\n",
    "leader": "300000014    \x1e002@ \x1f0Abxz\x1e005A \x1f03000-0018\x1e021A \x1faKüste\x1d",
    "import": "# Nr.\n\x1d\n\x1e002@ \x1f0Abxz\n\x1e005A \x1f03000-0018\n\x1e021A \x1faKüste\n",
    "json": '[["002@",null,"0","Abxz"],["005A","","0","3000-0018"],\n'
    '["021A",null,"a","K\\u00fcste"]]\n',
    "annotated": "  002@ $0Abxz\n- 005A $03000-0017\n+ 005A $03000-0018\n  021A $aKüste\n\n",
    "print": "002@ $0 Abxz\n005A $0 3000-0018\n021A $a Küste $d für 5 $\n\n",
    "xml": '<record><datafield tag="002@"><subfield code="0">Abxz</subfield></datafield>\n'
    "</record>\n",
}
SAMPLES = [text.encode() * 3 for text in _RECORDS.values()]
MARKS = [
    b"", b"\x1d", b"\x1e", b"\x1f", b"\n", b"\n\n", b"\r", b"$", b" $a ", b"\xff", b"\0", b"#",
    b"<", b"&", b"<record>", b"</record>", b"<!--", b"<![CDATA[", b"&#10;", b"</datafield>",
    b"<subf>", b"<tag>", b"[", b"]", b"[[", b"]]", b"{", b'"', b",", b"\\", b"\\n", b"\\ud800",
    b"null", b"true", b"1e9", b'"_id":', b',"-"', b"\n+ ", b"\n- ",
]  # fmt: skip


def mangled(data, changes):
    for at, length, mark in changes:
        start = at % (len(data) or 1)
        data = data[:start] + mark + data[start + length :]
    return data


def check_reading(data):
    """Reading gives records or messages, findings lie in the file, and no fix changes it."""
    reader = Reader(io.BytesIO(data))
    if not reader.format.is_transcribed:
        return
    items = list(reader.transcripts())
    assert [it.number for it in items] == sorted(it.number for it in items)
    records = [it for it in items if not isinstance(it, Damage)]
    assert len({it.number for it in records}) == len(records)
    for damage in (it for it in items if isinstance(it, Damage)):
        assert damage.text.en.startswith(f"record {damage.number}")
        assert damage.text.de.isprintable() or not damage.text.de.isascii()
    if reader.format.is_for_programs:
        lines = [line for it in records for line in it.text.split("\n")]
        assert all(line[:3].isdigit() or line.startswith("#") for line in lines)
    if reader.content.is_gzipped or reader.encoding.codec != "utf-8":
        return
    text = data.decode("utf-8", "surrogateescape")
    try:
        findings = check_text(text)
    except PicalintError:
        assert len(records) < len(items)
        return
    last_line = text.count("\n") + text.count("\r") + 1
    for finding in findings:
        assert 1 <= finding.line <= last_line
        assert 1 <= finding.column <= finding.end_column
    assert fix_text(text, unsafe=True).text == text
