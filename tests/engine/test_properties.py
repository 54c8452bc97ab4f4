import unicodedata

from hypothesis import given
from hypothesis import strategies as st

from picalint import check_text
from picalint.formats.splitting import split_chunks, split_records, with_line_feeds
from tests.properties import CONFIGS, PIECES, check_all
from tests.support import ROOT

EXAMPLES = "\n".join(it.read_text("utf-8") for it in sorted(ROOT.glob("examples/records/*")))
pieces = st.lists(st.sampled_from(PIECES), max_size=25).map("".join)
configs = st.sampled_from(CONFIGS)


@given(st.text(), configs)
def test_any_text(text, config):
    check_all(text, config)


@given(pieces, configs)
def test_text_made_of_pieces_of_records(text, config):
    check_all("0100 300000014\n0500 Abxz\n4000 Seewind" + text, config)


@given(st.integers(0, len(EXAMPLES)), st.integers(0, 5), st.sampled_from(PIECES), configs)
def test_damaged_records(start, length, piece, config):
    check_all(EXAMPLES[:start] + piece + EXAMPLES[start + length :], config)


@given(st.lists(pieces, max_size=6))
def test_chunks_cut_no_record(parts):
    parts = [with_line_feeds(part) for part in parts]
    chunks = split_chunks(parts)
    records = [record for line, chunk in chunks for record in split_records(chunk, line)]
    assert records == list(split_records("".join(parts)))


@given(st.sampled_from(["\n", "\r\n", "\r", " \n", "\t\r\n"]), st.sampled_from(["NFC", "NFD"]))
def test_line_ends_and_normal_form_change_no_finding(end, form):
    def found(text):
        return [(it.line, it.code, it.message) for it in check_text(text)]

    assert found(unicodedata.normalize(form, EXAMPLES.replace("\n", end))) == found(EXAMPLES)
