"""Records that stray blank lines have split."""

import io

import pytest

from picalint import check_text, fix_text
from picalint.formats import chunks
from picalint.formats.reader import Reader
from picalint.profiles.loader import load_profile
from tests.support import HEAD, A, B


def texts(text):
    return [it.text for it in Reader(text).transcripts(load_profile("zdb"))]


@pytest.mark.parametrize(
    "record",
    [
        "0500 Abxz\n\n4000 Ebbe",
        f"0100 {A}\n\n0500 Abxz\n\n\n4000 Ebbe\n\n4201 Lang\n\nund umbrochen\n\n4202 Ende",
        "0500 Abxz\n4000 Ebbe\n\n1100 1962",
        "002@ $0Abxz\n\n021A $aEbbe",
    ],
)
def test_pieces_that_complete_each_other_are_one_record(record):
    assert texts(f"{record}\n\n{record}\n") == [record, record]


@pytest.mark.parametrize(
    "pieces",
    [
        ["4000 Ebbe", "4201 Ohne Satzart"],
        ["0500 Abxz\n4000 Ebbe", "4000 Flut"],
        ["0500 Abxz", f"SET: S1 [1] TTL: 1 PPN: {B}\n4000 Flut"],
        ["0500 Abxz\n4000 Ebbe", "Text danach"],
        ["002@ $0Abxz\n021A $aEbbe", "011@ $a1962"],
    ],
)
def test_other_pieces_stay_apart(pieces):
    assert texts("\n\n".join(pieces)) == pieces


def test_no_chunk_ends_inside_a_split_record(monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_SIZE", 5000)
    records = [f"0500 Abxz\n\n4000 Titel {it} {'Meer ' * 100}" for it in range(400)]
    reader = Reader(io.BytesIO("\n\n".join(records).encode()))
    found = list(chunks.chunks_of(reader, load_profile("zdb")))
    assert len(found) > 10
    assert [it.text for chunk in found for _, it in chunk.records] == records


def test_the_finding_names_the_lines_even_after_a_fix_has_moved_them():
    text = f"{HEAD}# picalint: ignore[REL003]\n4201 Text\n\n0500 Abxz\n\n4000 Ebbe\n"
    before, (after,) = check_text(text)[-1], fix_text(text).findings
    assert (before.code, before.line) == ("REC001", 8)
    assert before.message.endswith("the fields of lines 6 to 8 belong together")
    assert after.message.endswith("the fields of lines 5 to 7 belong together")
