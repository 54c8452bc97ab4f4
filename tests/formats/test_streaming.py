import gzip
import io
import tracemalloc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from picalint.errors import PicalintError
from picalint.formats import writers
from picalint.formats.detect import FileFormat
from picalint.formats.reader import Reader
from picalint.formats.source_map import Damage, Transcript
from picalint.formats.writers import PlusField
from tests.formats.mangling import MARKS, SAMPLES, check_reading, mangled

WRITERS = {
    "plain": writers.PLAIN,
    "normalized": writers.NORMALIZED,
    "binary": writers.BINARY,
    "xml": writers.XML,
    "import": writers.IMPORT,
    "json": writers.JSON,
}
each_format = pytest.mark.parametrize("format", WRITERS)
TRANSCRIBED = [name for name in WRITERS if name != "plain"]


def record(number):
    return [
        PlusField("003@", [("0", str(number))]),
        PlusField("021A", [("a", "Bühne & 5 $ <neu>"), ("d", "Zusatz")]),
        PlusField("047A/03", [("e", "DE-101")]),
    ]


def plain(fields):
    return "\n".join(map(writers.plain_line, fields))


def written(format, records):
    writer = WRITERS[format]
    body = writer.between_records.join(map(writer.record, records))
    return (writer.file_start + body + writer.file_end).encode()


def three(format):
    return written(format, map(record, (1, 2, 3)))


class Trickle(io.RawIOBase):
    """A pipe that gives a few bytes at a time."""

    def __init__(self, data, step):
        self.data, self.step = io.BytesIO(data), step

    def read(self, size=-1):
        return self.data.read(self.step)


def read(data):
    items = list(Reader(io.BytesIO(data) if isinstance(data, bytes) else data).transcripts())
    return (
        [it for it in items if isinstance(it, Transcript)],
        [it.text.en for it in items if isinstance(it, Damage)],
    )


def numbers(records):
    return [it.number for it in records]


@each_format
@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: Trickle(data, 1)])
def test_every_format_gives_the_same_records(format, pack):
    records, damage = read(pack(three(format)))
    assert [it.text for it in records] == [plain(record(it)) for it in (1, 2, 3)]
    assert (numbers(records), damage) == ([1, 2, 3], [])


@each_format
def test_records_may_straddle_blocks(format):
    data = written(format, map(record, range(2000)))
    records, damage = read(Trickle(data, 37))
    assert [it.text for it in records] == [plain(record(it)) for it in range(2000)]
    assert not damage


@pytest.mark.parametrize("format", TRANSCRIBED)
@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_a_place_in_the_transcript_is_found_in_the_file(format, line_end):
    def fields(number):
        title = f"Bühne{number} & 5 $ Preis{number} <neu{number}>"
        return [
            PlusField("021A", [("a", title), ("d", f"Zusatz{number}")]),
            PlusField("047A/03", [("e", f"Quelle{number}")]),
        ]

    data = written(format, map(fields, (1, 2, 3))).replace(b"\n", line_end)
    records, damage = read(data)
    assert (numbers(records), damage) == ([1, 2, 3], [])
    for transcript in records:
        for start in ("Bühne", "Preis", "neu", "Zusatz", "Quelle"):
            word = f"{start}{transcript.number}"
            *above, before = data.decode().partition(word)[0].split("\n")
            place = transcript.place_of(transcript.text.index(word))
            assert place == (len(above) + 1, len(before) + 1)


def test_picaplus_xml_inside_an_sru_reply():
    data = b"""<searchRetrieveResponse><records><record><recordData>
    <p:record xmlns:p="http://www.oclcpica.org/xmlns/ppxml-1.0"><p:global>
    <p:tag id="003@" occ=""><p:subf id="0">1</p:subf></p:tag></p:global>
    <p:owner iln="1"><p:copy occ="1"><p:tag id="201B" occ="1"><p:subf id="0">x</p:subf></p:tag>
    </p:copy></p:owner></p:record></recordData></record></records></searchRetrieveResponse>"""
    for count in (1, 2):  # Harvesters append one reply to another.
        records, damage = read((b'<?xml version="1.0"?>\n' + data + b"\n") * count)
        assert ([it.text for it in records], damage) == (["003@ $01\n201B/01 $0x"] * count, [])


def test_xml_records_without_a_root():
    records, damage = read("".join(writers.XML.record(record(it)) for it in range(3)).encode())
    assert (numbers(records), damage) == ([1, 2, 3], [])


@pytest.mark.parametrize("codec", ["utf-16", "iso-8859-1", "utf-8-sig"])
def test_xml_in_other_encodings(codec):
    text = three("xml").decode().replace("UTF-8", codec.removesuffix("-sig"))
    records, damage = read(text.encode(codec))
    assert (records[0].text, damage) == (plain(record(1)), [])


@pytest.mark.parametrize("format", TRANSCRIBED)
def test_a_cut_off_record_is_named(format):
    data = three(format)
    records, [damage] = read(data[: data.rindex(b"Zusatz")])
    assert numbers(records) == [1, 2]
    assert damage.startswith("record 3 ")
    assert "cut off" in damage


@each_format
@pytest.mark.parametrize(
    "harm", [lambda data: data[:-3000], lambda data: data[:-3000] + b"\xff" * 99]
)
def test_what_precedes_damage_in_gzip_is_read(format, harm):
    records, damage = read(harm(gzip.compress(written(format, map(record, range(5000))))))
    assert [it.text for it in records[:2000]] == [plain(record(it)) for it in range(2000)]
    assert "gzip" in damage[-1]


def test_gzip_files_that_were_joined():
    records, damage = read(gzip.compress(three("normalized")) * 2 + b"\0" * 10)
    assert (len(records), damage) == (6, [])


@pytest.mark.parametrize("format", ["normalized", "xml", "import", "json"])
def test_bad_bytes_are_named_and_the_record_is_read(format):
    data = written(format, [record(1), record("X"), record(3)]).replace(b"0X", b"0\xff")
    records, [damage] = read(data.replace(b">X<", b">\xff<").replace(b'"X"', b'"\xff"'))
    assert numbers(records) == [1, 2, 3]
    assert damage.startswith("record 2 ")


@pytest.mark.parametrize("broken", [b"a & b", b"<b>", b"</collection>", b"\x01", b"&nbsp;"])
def test_broken_xml_costs_one_record(broken):
    records, [damage] = read(three("xml").replace(b">2<", b">" + broken + b"<"))
    assert numbers(records) == [1, 3]
    assert damage.startswith("record 2 (line 17)")


@pytest.mark.parametrize("field", [b"4000 Titel", b"", b"# picalint: ignore", b"021A \x1f$x"])
def test_what_is_no_field_is_left_out(field):
    [kept], [damage] = read(b"003@ \x1f01\x1e" + field + b"\x1e021A \x1faTitel\x1e\n")
    assert kept.text == "003@ $01\n021A $aTitel"
    assert "is not a PICA+ field" in damage


def test_entities_are_neither_expanded_nor_fetched(tmp_path):
    (secret := tmp_path / "secret").write_text("SECRET")
    for declaration in ('"SECRET"', f'SYSTEM "{secret.as_uri()}"'):
        doctype = f"<!DOCTYPE collection [<!ENTITY e {declaration}>]>\n<collection".encode()
        data = three("xml").replace(b"<collection", doctype).replace(b">2<", b">&e;<")
        records, damage = read(data)
        assert numbers(records) == [1, 3]
        assert [it.partition(":")[0] for it in damage] == [
            "record 1 (line 2)",
            "record 2 (line 18)",
        ]
        assert all(it.endswith("entities, which are never expanded") for it in damage)
        assert "SECRET" not in str(records)


@pytest.mark.parametrize(
    ("start", "filler"),
    [
        (b"003@ \x1f01\x1e021A \x1fa", b"a"),
        (b"003@ \x1f01\x1e\n", b"\n"),
        (b"003@ $01\n021A $a", b"a"),
        (b"0500 Abxz\n4000 Titel\n", b"\n"),
        (b"\x1d\n\x1e003@ \x1f01\n", b"#" * 999 + b"\n"),
        (b'[["003@",null,"0","1"],', b"["),
        (b'<record><datafield tag="003@"><subfield code="0">', b"a"),
        (b'<record><datafield tag="003@">', b"<a>" + b"a" * 60),
        (b'<record><datafield tag="003@"/><!--', b"<record "),
    ],
)
def test_a_bomb_is_refused_in_little_memory(start, filler):
    bomb = gzip.compress(start) + gzip.compress(filler * ((1 << 20) // len(filler))) * 2000
    tracemalloc.start()
    _, damage = read(bomb)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "limit" in damage[-1]
    assert peak < 64 << 20


@pytest.mark.parametrize(
    ("head", "expected"),
    [
        (b"0500 Abxz\n4000 Titel\n003@ \x1f01\x1e\n", FileFormat.PICA3),
        (b"<project><record>1</record></project>", FileFormat.OTHER_XML),
        (b'<xsl:stylesheet ><record><datafield tag="003@">', FileFormat.OTHER_XML),
        (b'<record><datafield tag="245" ind1=" ">', FileFormat.MARC_XML),
        (b"02807nas a2200505 c 4500001001000000\x1e", FileFormat.MARC),
        (b'<collection xmlns="info:srw/schema/5/picaXML-v1.0"/>', FileFormat.XML),
        (b"tz\x1e021A \x1faTitel\x1e\n", FileFormat.NORMALIZED),
    ],
)
def test_telling_formats_apart(head, expected):
    assert Reader(io.BytesIO(head)).format is expected


def test_other_content_is_refused():
    with pytest.raises(PicalintError, match="PDF"):
        read(gzip.compress(b"%PDF-1.4"))


@settings(max_examples=200, deadline=None)
@given(
    st.sampled_from(SAMPLES),
    st.lists(st.tuples(st.integers(0, 1500), st.integers(0, 30), st.sampled_from(MARKS))),
    st.booleans(),
)
def test_mangled_input_gives_records_or_messages(sample, changes, is_packed):
    check_reading(mangled(gzip.compress(sample, mtime=0) if is_packed else sample, changes))
