"""Paths and patterns as they are typed on Windows."""

import pytest

from tests.support import HEAD, A, not_on_windows, only_on_windows

FAULTY = HEAD + f"4241 Beilage zu!{A}!\n"
DRAFT = "Entwürfe/alt [2024]/a.pica3"
IGNORES_CASE = only_on_windows("letter case counts in this system's names")


@pytest.fixture
def drafts(project):
    project.write(DRAFT, FAULTY)
    project.write("neu/b.pica3", FAULTY)
    return project


def paths(folder, *arguments, **options):
    return [finding["path"] for finding in folder.findings(*arguments, **options)]


@pytest.mark.parametrize(
    "pattern",
    [
        r"Entwürfe\alt*",
        r".\Entwürfe",
        "Entwürfe\\",
        r"Entwürfe\*\*.pica3",
        r"**\a.pica3",
        r"Entwürfe\alt [2024]",
        r"Entwürfe/alt \[2024\]",
        "[ac].pica3",
        "Entwu\u0308rfe",
        pytest.param(r"ENTWÜRFE\Alt*", marks=IGNORES_CASE),
        pytest.param("A.PICA3", marks=IGNORES_CASE),
    ],
)
def test_an_excluded_file_is_not_fixed(drafts, pattern):
    assert drafts.run("check", "--fix", "--exclude", pattern).returncode == 0
    drafts.write("picalint.toml", f"exclude = ['{pattern}']")
    assert drafts.run("check", "--fix").returncode == 0
    assert drafts.run("check", "--fix", "--force-exclude", DRAFT).returncode == 0
    assert drafts.read(DRAFT) == FAULTY
    assert "Supplement" in drafts.read("neu/b.pica3")


def test_the_other_keys_read_patterns_the_same_way(drafts):
    drafts.write("picalint.toml", "[per-file-ignores]\n'Entwürfe\\*\\*' = ['REL003']")
    assert paths(drafts) == ["neu/b.pica3"]
    drafts.write("picalint.toml", "include = ['neu\\*.pica3']")
    assert paths(drafts) == ["neu/b.pica3"]


def test_exclude_takes_a_whole_path_or_a_way_up(drafts):
    for pattern in (drafts.path / "Entwürfe", drafts.path / "Ent*" / "alt [2024]", r"..\Entwürfe"):
        assert paths(drafts, "..", "--exclude", pattern, cwd="neu") == ["b.pica3"]
    top_of_the_disk = "/" + drafts.path.parts[1]
    assert len(paths(drafts, "--exclude", top_of_the_disk)) == 2


@IGNORES_CASE
def test_gitignore_ignores_case_as_git_does_there(drafts):
    drafts.write(".gitignore", "entwürfe/\n")
    assert paths(drafts) == ["neu/b.pica3"]


@not_on_windows("letter case doesn't count in names there")
def test_letter_case_counts_where_names_differ_by_it(drafts):
    assert len(paths(drafts, "--exclude", "NEU")) == 2


def test_brackets_in_a_path_with_wildcards_are_first_taken_for_a_name(drafts):
    drafts.write("Entwürfe/alt 2/c.pica3", FAULTY)
    assert paths(drafts, "Entwürfe/alt [2024]/*.pica3") == [DRAFT]
    assert paths(drafts, "Entwürfe/alt [123]/*.pica3") == ["Entwürfe/alt 2/c.pica3"]


@only_on_windows("it is how Windows splits a command line")
def test_a_quoted_folder_may_end_in_a_backslash(drafts):
    assert paths(drafts, 'Entwürfe\\alt [2024]"') == [DRAFT]


@IGNORES_CASE
def test_a_file_named_in_another_case_is_no_duplicate_of_itself(project):
    project.write("Sub/a.pica3", f"0100 {A}\n{HEAD}")
    assert project.codes("SUB\\A.PICA3", str(project.path / "sub" / "a.pica3").upper()) == []
