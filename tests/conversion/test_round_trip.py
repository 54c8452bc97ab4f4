"""Any field comes back as it was, or is reported, whatever markers its text holds."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from picalint.formats.streaming import Input
from picalint.formats.writers import PlusField, plain_line
from picalint.profiles.loader import load_profile
from picalint.run.converting import Conversion
from tests.support import A

MARKERS = [
    " : ", " / ", " ; ", " = ", ", ", ";", "/1", "*", "!", f"!{A}!", "$", "$$", "$a", "$n", "ƒ",
    "ƒt", "#", "f#", "|f|", "|", "%%", "$T01", "{", "}", "[", "]", " <", ">", " @ ", "@", "++", " ",
    "&amp;", "]]>", '"', "\t", "Ebbe", "Flut", "1962", "ä", "海",
]  # fmt: skip
values = st.lists(st.sampled_from(MARKERS), min_size=1, max_size=4).map("".join)
each_catalogue = pytest.mark.parametrize("catalogue", ["zdb", "k10plus", "gnd"])


def convert(data, target, catalogue):
    out, said = io.BytesIO(), []
    conversion = Conversion(out, target, said.append)
    conversion.add("a", Input(io.BytesIO(data)), lambda _: load_profile(catalogue))
    conversion.close()
    return out.getvalue(), said


def title_fields(catalogue):
    profile = load_profile(catalogue)
    return [
        (plus_tag, profile.fields[tag])
        for plus_tag, tag in sorted(profile.pica3_tags.items())
        if "002@" < plus_tag < "1" and tag != plus_tag and "$" not in plus_tag
    ]


def record_with(field, catalogue):
    record_type = "Tp1" if catalogue == "gnd" else "Abxz"
    return f"002@ $0{record_type}\n{plain_line(field)}\n".encode()


@st.composite
def fields(draw, catalogue):
    tag, definition = draw(st.sampled_from(title_fields(catalogue)))
    known = [it for it in definition.subfields.values() if it.code != "8"]
    chosen = draw(st.lists(st.sampled_from(known), min_size=1, max_size=4))
    if draw(st.booleans()):
        chosen.sort(key=known.index)
    return PlusField(tag, [(it.code, A if it.role == "link" else draw(values)) for it in chosen])


@each_catalogue
@given(data=st.data())
def test_through_pica3(catalogue, data):
    plain = record_with(data.draw(fields(catalogue)), catalogue)
    pica3, said = convert(plain, "pica3", catalogue)
    if not said:
        assert convert(pica3, "pica-plain", catalogue) == (plain, [])


@each_catalogue
def test_with_plain_words_nearly_every_subfield_comes_back(catalogue):
    """So that the property above can't hold by reporting everything."""
    plain = [
        record_with(PlusField(tag, [(it.code, A if it.role == "link" else "f")]), catalogue)
        for tag, definition in title_fields(catalogue)
        for it in definition.subfields.values()
        if it.markers
    ]
    pica3, _ = convert(b"\n".join(plain), "pica3", catalogue)
    back, _ = convert(pica3, "pica-plain", catalogue)
    assert len(set(back.strip().split(b"\n\n")) & {it.strip() for it in plain}) > 0.98 * len(plain)


@pytest.mark.parametrize("target", ["pica-normalized", "pica-binary", "pica-xml"])
@given(field=fields("zdb"))
def test_through_another_form_of_pica_plus(target, field):
    plain = record_with(field, "zdb")
    written, said = convert(plain, target, "zdb")
    assert (convert(written, "pica-plain", "zdb"), said) == ((plain, []), [])
