import json

import pytest

from tests.support import A, B, C, record

OLD = record(A, f"4241 Beilage zu!{C}!--Abxz--: Fördebote", f"4242 Supplement!{B}!")
VERSION_1 = f"""{{
  "version": 1,
  "findings": [
    {{"record": "{A}", "code": "LNK001", "field": "4242 Supplement!{B}!"}},
    {{"record": "{A}", "code": "REL003", "field": "4241 Beilage zu!{C}!"}}
  ]
}}
"""


@pytest.fixture
def adopted(project):
    project.write("a.pica3", OLD)
    project.write("b.pica3", record(B))
    project.write("picalint.toml", 'baseline = "known.json"')
    project.write("known.json", VERSION_1)
    return project


def test_the_file_is_sorted_readable_and_versioned(adopted):
    (adopted.path / "known.json").unlink()
    assert adopted.run("check", "--write-baseline", "known.json").returncode == 0
    assert adopted.read("known.json") == VERSION_1


def test_it_survives_moved_records_new_expansions_and_either_end_of_a_link(adopted):
    (adopted.path / "a.pica3").unlink()
    moved = record(C).replace(C, "300000049") + "\n" + OLD.replace("Fördebote", "Bote")
    adopted.write("sub/z.pica3", moved.replace("\n", "\r\n").encode("utf-16"))
    for arguments in ([], ["b.pica3"], ["sub"]):
        result = adopted.run("check", *arguments)
        assert (result.returncode, result.err) == (0, "")
    assert "The baseline hides 2 findings" in result.out


def test_a_new_finding_still_fails(adopted):
    adopted.write("a.pica3", OLD + f"4241 Beilage zu!{C}!\n")
    assert adopted.codes() == ["REL003", "REL018"]


def test_entries_that_are_no_longer_needed_are_named_only_if_that_is_sure(adopted):
    adopted.write("a.pica3", OLD.replace("Beilage", "Supplement"))
    result = adopted.run("check")
    assert result.returncode == 0
    assert "1 finding no longer needed" in result.err
    assert adopted.run("check", "b.pica3").err == ""
    assert adopted.run("check", "--select", "LNK").err == ""


def test_writing_from_some_files_keeps_the_entries_of_the_others(adopted):
    adopted.write("c.pica3", "0500 Abxz\n4000 Neu\n4342 x\n")
    adopted.run("check", "c.pica3", "--write-baseline", "known.json")
    assert len(json.loads(adopted.read("known.json"))["findings"]) == 3


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (VERSION_1[:60], "damaged"),
        ("[]", "damaged"),
        ('{"version": 1, "findings": [{"record": 1, "code": 2, "field": 3}]}', "damaged"),
        ('{"version": 2}', "newer picalint"),
        (OLD, "no picalint baseline"),
    ],
)
def test_any_other_file_is_refused_and_not_overwritten(adopted, content, cause):
    adopted.write("known.json", content)
    for arguments in ([], ["--write-baseline", "known.json"]):
        result = adopted.run("check", *arguments)
        assert result.returncode == 2
        assert cause in result.err
    assert adopted.read("known.json") == content
