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
    assert adopted.read("known.json") == VERSION_1.replace(f'{B}!"', f'{B}!", "about": "{B}"')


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
        ('{"version": 1, "findings": [{"record": "", "code": ""}]}', "in entry 1, `field` is"),
        ('{"version": 1,\n<<<<<<< HEAD', "no valid JSON in line 2"),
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


def adopt(project, files):
    project.write("picalint.toml", 'baseline = "known.json"')
    for name, text in files.items():
        project.write(name, text)
    assert project.run("check", "--write-baseline", "known.json").returncode == 0
    assert project.codes() == []


def test_the_entry_for_one_missing_field_hides_no_other(project):
    rda = ["0501 Text$btxt", "0502 ohne Hilfsmittel zu benutzen$bn", "1100 1962", "1505 $erda"]
    rda += ["1500 /1ger", "1700 /1XA-DE"]
    adopt(project, {"a.pica3": record(A, *rda, "0503 Band$bnc")})
    project.write("a.pica3", record(A, *rda, "4030 Kiel : Förde"))
    [finding] = project.findings()
    assert "0503" in finding["message"]


@pytest.mark.parametrize("paths", [[], ["a.pica3"], ["b.pica3"]])
def test_the_entry_for_one_one_sided_link_hides_no_second(project, paths):
    first = f"4242 Supplement!{B}!"
    adopt(project, {"a.pica3": record(A, first), "b.pica3": record(B)})
    project.write("a.pica3", record(A, first, f"4244 s#Fortgesetzt durch!{B}!"))
    [finding] = project.findings(*paths)
    assert finding["code"] == "LNK001"
    assert "Fortsetzung von" in finding["message"]
    project.run("check", "--write-baseline", "known.json")
    assert project.codes(*paths) == []


def test_an_entry_is_not_passed_on_to_a_link_from_another_record(project):
    link = f"4242 Supplement!{B}!"
    adopt(project, {"a.pica3": record(A, link), "b.pica3": record(B)})
    project.write("a.pica3", record(C, link))
    assert project.codes("b.pica3") == ["LNK001"]


UNNUMBERED = f"0500 Abxz\n4000 Jahresbericht\n4241 Beilage zu!{C}!\n"


@pytest.mark.parametrize("other", [UNNUMBERED, UNNUMBERED.replace("Beilage", "Supplement")])
@pytest.mark.parametrize("options", [["a.pica3"], ["--exclude", "b.pica3"]])
def test_writing_from_one_file_keeps_the_same_title_in_another(project, other, options):
    adopt(project, {"a.pica3": other, "b.pica3": UNNUMBERED})
    before = project.read("known.json")
    assert project.run("check", *options).err == ""
    project.run("check", *options, "--write-baseline", "known.json")
    assert project.read("known.json") == before


def test_an_entry_without_a_file_is_kept_while_its_title_stands_in_an_unchecked_one(project):
    adopt(project, {"a.pica3": "0500 Abxz\n4000 Jahresbericht\n", "b.pica3": UNNUMBERED})
    project.write("known.json", project.read("known.json").replace(', "file": "b.pica3"', ""))
    project.run("check", "a.pica3", "--write-baseline", "known.json")
    assert project.codes() == []


def test_a_title_is_accepted_in_another_file_only_if_it_moved_there(project):
    adopt(project, {"b.pica3": UNNUMBERED})
    project.write("a.pica3", UNNUMBERED)
    assert project.places() == project.places("a.pica3") == ["REL003 a.pica3:3"]
    project.write("b.pica3", record(B))
    assert project.places() == []


def test_a_link_is_judged_by_one_baseline_from_both_ends(project):
    project.write("sub/picalint.toml", "")
    adopt(project, {"a.pica3": record(A, f"4242 Supplement!{B}!"), "sub/b.pica3": record(B)})
    assert project.codes("sub/b.pica3") == []
