"""Any field comes back as it was, or is reported, whatever markers its text holds."""

import io
from collections import Counter
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from picalint import check_text
from picalint.formats.reader import Reader
from picalint.formats.writers import PlusField, plain_line
from picalint.profiles.loader import load_profile
from picalint.project.config import parse_config
from picalint.project.resolver import Options, Project
from picalint.rules import BUILT_IN_RULES
from picalint.run.converting import Conversion
from tests.support import A, B

MARKERS = [
    " : ", " / ", " ; ", " = ", ", ", ";", "/1", "*", "!", f"!{A}!", "$", "$$", "$a", "$n", "ƒ",
    "ƒt", "#", "f#", "|f|", "|", "%%", "$T01", "{", "}", "[", "]", " <", ">", " @ ", "@", "++", " ",
    "&amp;", "]]>", '"', "\t", "Ebbe", "Flut", "1962", "ä", "海",
]  # fmt: skip
values = st.lists(st.sampled_from(MARKERS), min_size=1, max_size=4).map("".join)
each_catalogue = pytest.mark.parametrize("catalogue", ["zdb", "k10plus", "gnd"])


@cache
def settings_of(catalogue, rules):
    config = parse_config({"profile": catalogue, "select": list(rules)}, BUILT_IN_RULES)
    return Project(None, config, Options(), BUILT_IN_RULES).settings


def convert(data, target, catalogue, rules=()):
    """Returns what is written, and what is said. If nothing is said, the exit status is 0."""
    out, said = io.BytesIO(), []
    conversion = Conversion(out, target, said.append)
    conversion.add("a", Reader(io.BytesIO(data)), settings_of(catalogue, rules))
    conversion.close()
    return out.getvalue(), said + list(conversion.system_fields)


@cache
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
    return draw(filled(*draw(st.sampled_from(title_fields(catalogue)))))


@st.composite
def filled(draw, tag, definition):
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


ZDB_COPY = ["201B{} $003-10-06$t22:00:47.000", "203@{} $0{}", "209A{} $a{}$x00", "209B{} $a{}$x32"]
K10PLUS_COPY = ["201B{} $003-10-06", "203@{} $0{}", "209A{} $a{}$x00", "237A{} $a{}"]
HEADINGS = ["$a13", "$a22$dSUB Hamburg <18>", "$a7$cPICA$dKiel $$"]


@st.composite
def records_with_holdings(draw, catalogue):
    """Copies often share a number, with or without a library's field between them."""
    lines = ["002@ $0Abxz" if catalogue == "zdb" else "002@ $0Aau", "021A $aSeewind"]
    for _ in range(draw(st.integers(1, 3))):
        if draw(st.booleans()):
            lines.append("101@ " + draw(st.sampled_from(HEADINGS)))
        if catalogue == "k10plus" and draw(st.booleans()):
            lines.append(f"145Z $aFach {len(lines)}")
        occurrence = draw(st.sampled_from(["/01", "/001"]))
        for _ in range(draw(st.integers(0, 2))):
            choices = st.sampled_from(ZDB_COPY if catalogue == "zdb" else K10PLUS_COPY)
            copy = [it.format(occurrence, len(lines)) for it in draw(st.sets(choices))]
            lines += sorted([*copy, f"208@{occurrence} $a23-12-02$bx"])
    return "".join(f"{line}\n" for line in lines).encode()


@pytest.mark.parametrize("catalogue", ["zdb", "k10plus"])
@settings(max_examples=100)
@given(data=st.data())
def test_each_copy_comes_back_with_its_fields_and_under_its_library(catalogue, data):
    plain = data.draw(records_with_holdings(catalogue))
    pica3, said = convert(plain, "pica3", catalogue)
    assert (convert(pica3, "pica-plain", catalogue), said) == ((plain, []), [])


@each_catalogue
@settings(max_examples=100)
@given(data=st.data())
def test_blanks_at_the_ends_of_lines_change_nothing(catalogue, data):
    pica3, said = convert(record_with(data.draw(fields(catalogue)), catalogue), "pica3", catalogue)
    if not said:
        padded = pica3.replace(b"\n", data.draw(st.sampled_from([b" \n", b"  \n", b" \t\n"])))
        fields_of = [convert(it, "pica-plain", catalogue)[0] for it in (pica3, padded)]
        assert fields_of[0] == fields_of[1] or pica3.endswith(tuple(ENDS_OF_MARKERS))


ENDS_OF_MARKERS = [f"{it}\n".encode() for it in ":/;=,@"]
HEADS = {
    "pica-plain": ["0100 {}", "0500 Abxz", "4000 Titel {}", "4030 Kiel", "7001 23-12-02 : x"],
    "pica3": ["002@ $0Abxz", "003@ $0{}", "021A $aTitel {}", "033A $pKiel", "208@/01 $a1$bx"],
}


@pytest.mark.parametrize("target", HEADS)
@pytest.mark.parametrize("kept", [(0,), (1,), (2,), (0, 2), (1, 2, 3), (0, 1, 2, 3, 4)])
@pytest.mark.parametrize("length", [4, 5])
def test_records_that_ran_together_are_never_mixed_in_silence(target, kept, length):
    first = [line.format(A) for line in HEADS[target][:length]]
    second = [HEADS[target][place].format(B) for place in kept]
    _, said = convert("\n".join(first + second).encode(), target, "zdb")
    assert said


def codes_in(data, catalogue):
    return Counter(it.code for it in check_text(data.decode(), config={"profile": catalogue}))


@each_catalogue
@settings(max_examples=100)
@given(data=st.data())
def test_what_is_written_without_a_word_has_no_new_finding(catalogue, data):
    plain = record_with(data.draw(fields(catalogue)), catalogue)
    pica3, said = convert(plain, "pica3", catalogue, ("ALL",))
    assert said or codes_in(pica3, catalogue) <= codes_in(plain, catalogue)
    back, said = convert(pica3, "pica-plain", catalogue, ("ALL",))
    assert said or codes_in(back, catalogue) <= codes_in(pica3, catalogue)
