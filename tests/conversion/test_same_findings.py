"""A record gives the same findings in PICA3 and in PICA+."""

from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from picalint import check_text
from picalint.conversion.records import convert_record
from picalint.engine.rule import Phase
from picalint.formats.line_formats import read_record
from picalint.formats.pica3 import PICA3
from picalint.formats.plain import PLAIN
from picalint.formats.writers import PlusField, plain_line
from picalint.profiles.detection import detect_catalogue
from picalint.profiles.loader import load_profile
from picalint.rules import BUILT_IN_RULES
from tests.support import A, with_head

HEADS = {
    "zdb": {"002@": "$0Abxz", "021A": "$aSeewind"},
    "k10plus": {"002@": "$0Aau", "021A": "$aSeewind"},
    "gnd": {"002@": "$0Tp1", "028A": "$dErika$aMuster"},
}
VALUES = [
    "Ebbe", "Der@ Bote", "1962", "1876", "2106", "196", "ger", "deu", "XA-DE", "xa-de", "aut",
    "AUT", "Verfasser", "3000-0017", "3000-0071", "30000017", "3000001-4", "978-3-00-000001-1",
    "Supplement", "Beilage zu", "Erscheint auch als", "Online-Ausgabe,2010", "Englisch", "f",
    "https://example.org/", "example.org", "31.02.1990",
]  # fmt: skip
LINKS = [A, "300000041", "30000009x"]
SET_ASIDE = ("type", "created", "changed", "status-changed")


def codes_in(text, catalogue=None):
    """REC011 is left aside: only PICA+ shows that the catalogue has accepted a record."""
    found = check_text(text, config={"profile": catalogue} if catalogue else None)
    return sorted(it.code for it in found if it.code != "REC011")


@cache
def typed_fields(catalogue):
    profile = load_profile(catalogue)
    fields = [it for it in dict.fromkeys(profile.fields.values()) if it.tag != it.plus_tag]
    return [
        it for it in fields if it.plus_tag[0] == "0" and it.role not in SET_ASIDE and it.subfields
    ]


@st.composite
def records(draw, catalogue):
    """Each field has its first subfield, without which PICA3 would show a marker left over."""
    lines = dict(HEADS[catalogue])
    common = [it for it in typed_fields(catalogue) if it.role]
    for fields in (common, typed_fields(catalogue)):
        definition = draw(st.sampled_from(fields))
        known = [it for it in definition.subfields.values() if it.markers]
        chosen = draw(st.lists(st.sampled_from(known), max_size=3, unique_by=id)) if known else []
        subfields = []
        for it in known:
            follows_link = any(code == "9" for code, _ in subfields)
            if follows_link and not it.after_link:
                continue  # In PICA+, that would be the catalogue's copy of the target.
            if it in chosen or it is known[0] or not it.markers[0].before:
                sound = list(it.codes.codes)[:3] if it.codes else []
                choices = LINKS if it.role == "link" else sound * 5 + VALUES
                subfields.append((it.code, draw(st.sampled_from(choices))))
        lines[definition.plus_tag] = plain_line(PlusField("", subfields)).strip()
    return "\n".join(f"{tag} {content}" for tag, content in sorted(lines.items()))


@pytest.mark.parametrize("catalogue", HEADS)
@settings(max_examples=200)
@given(data=st.data())
def test_with_any_values(catalogue, data):
    plain = data.draw(records(catalogue))
    converted = convert_record(read_record(plain, load_profile(catalogue), PLAIN), "pica3")
    if not converted.losses:
        assert codes_in(converted.text, catalogue) == codes_in(plain, catalogue)


def test_with_the_example_of_each_rule():
    compared = []
    for rule in BUILT_IN_RULES.values():
        pica3 = with_head(rule.wrong)
        catalogue = detect_catalogue(pica3)
        if rule.phase < Phase.CONTENT or rule.config or "002@" in pica3 or catalogue not in HEADS:
            continue
        parts = [read_record(it, load_profile(catalogue), PICA3) for it in pica3.split("\n\n")]
        converted = [convert_record(it, "pica-plain") for it in parts]
        if not any(it.losses for it in converted):
            plain = "\n".join(it.text for it in converted)
            assert codes_in(plain, catalogue) == codes_in(pica3, catalogue), rule.code
            compared.append(rule.code)
    assert len(compared) > 50


def test_with_a_copy_that_has_no_shelf_mark():
    plain = "002@ $0Abxz\n021A $aSeewind\n208@/01 $a23-12-02$bx\n209A/01 $di$ln$x00"
    converted = convert_record(read_record(plain, load_profile("zdb"), PLAIN), "pica3")
    assert converted.text.endswith("7100  @ i % n\n")
    assert codes_in(converted.text) == codes_in(plain) == []
