"""A catalogue is a folder of data: these tests add one, and check the tables that ship."""

import json
import shutil
import sys

import pytest

from picalint.profiles.folders import catalogue_names
from picalint.profiles.loader import PROFILE_NAMES, load_profile
from tests.support import ROOT, codes

HARBOUR = {
    "profile.toml": """\
title = { en = "Harbour", de = "Hafen" }
rank = 10
record-type = { example = "Hx", shortest = 2, longest = 2, mark = "", only-after = {} }
""",
    "fields.tsv": (
        "0500\t002@\trole=type\tSatzart\n\t0\t…\t\tis=record-type\tSatzart\n"
        "4000\t021A\trole=title\tTitel\n\ta\t…\t\tis=title\tTitel\n"
        "4444\t044A\t\tSchiff\n\ta\t…\t\tcodes=ships\tArt\n"
    ),
    "codes.tsv": "ships\tk\tKutter\tCutter\n",
    "record-types.tsv": "1\t\tForm\tForm\n1\tH\tHafen\tHarbour\n2\t\tArt\tKind\n2\tx\tX\tX\n",
    "signs.tsv": "0500\tH[a-z]$\t20\n",
}
WITH_OTHER_DATA = """\
import sys
from picalint.profiles import data_files
data_files._FOLDER = "data"
from picalint.cli.main import main
sys.exit(main())
"""


def test_a_new_folder_is_a_catalogue_without_any_python(project):
    shutil.copytree(ROOT / "picalint/profiles/data", project.path / "data")
    for name, text in HARBOUR.items():
        project.write(f"data/harbour/{name}", text)
    project.write("a.pica3", "0500 Hx\n4000 Seewind\n4444 q\n4030 Kiel\n\n0500 Hy\n4000 Ebbe\n")
    command = [sys.executable, "-c", WITH_OTHER_DATA, "check", "a.pica3"]
    assert "Catalogue: Harbour." in project.call(*command).out
    named = project.call(*command, "--profile", "harbour", "--output-format", "json")
    assert [it["code"] for it in json.loads(named.out)] == ["FLD004", "REC005", "REC004"]


def test_users_may_name_every_catalogue_but_the_unknown_one():
    assert PROFILE_NAMES == ("zdb", "k10plus", "gnd", "dnb")


@pytest.mark.parametrize("name", PROFILE_NAMES)
def test_the_example_of_a_record_type_is_valid(name):
    types = load_profile(name).record_types
    assert types.is_valid(types.example)


@pytest.mark.parametrize("name", catalogue_names())
def test_no_two_title_fields_share_a_pica_plus_tag(name):
    profile = load_profile(name)
    tags = [it for tag, it in profile.plus_tags.items() if not profile.fields[tag].holdings]
    assert sorted(tags) == sorted(set(tags))


def test_a_field_that_the_dnb_defines_anew_keeps_its_role_and_subfields():
    zdb, dnb = load_profile("zdb"), load_profile("dnb")
    for tag, definition in zdb.fields.items():
        # The DNB's digitised books keep their size, so its 4062 says nothing about the form.
        assert dnb.fields[tag].role == ("" if tag == "4062" else definition.role), tag
        assert dnb.fields[tag].subfields.keys() >= definition.subfields.keys(), tag


def test_like_copies_subfields_and_replaces_some():
    fields = load_profile("dnb").fields
    contributor, performer = fields["3010"].subfields, fields["3050"].subfields
    assert list(performer) == list(contributor)
    assert (contributor["B"].term_for, performer["B"].term_for) == ("4", "")


def test_the_configuration_names_the_dnb():
    book = "0500 Aa\n4000 Knotenkunde\n4004 *Bd. 2.*Stiche\n"
    assert codes(book, profile="dnb") == []
    assert codes(book, profile="k10plus") == ["REC005"]
