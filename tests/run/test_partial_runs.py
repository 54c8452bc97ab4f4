"""Checking one file, from any folder, finds what the full run finds about it."""

import pytest

from picalint import check_file
from tests.support import HEAD, A, B, record

LINKING = record(A, f"4242 Supplement!{B}!")
HOOK = "--force-exclude"


@pytest.fixture
def pair(folder):
    folder.write("one/a.pica3", LINKING)
    folder.write("two/deep/b.pica3", record(B))
    return folder


@pytest.mark.parametrize(
    "markers",
    [
        ["picalint.toml", "two/picalint.toml"],
        ["picalint.toml", "one/.picalint.toml", "two/picalint.toml", "two/deep/picalint.toml"],
        [".git/HEAD", "one/picalint.toml", "two/picalint.toml"],
    ],
)
def test_nested_configurations_share_one_collection(pair, markers):
    for name in markers:
        pair.write(name)
    assert pair.places() == ["LNK001 one/a.pica3:4"]
    assert pair.places(HOOK, "one/a.pica3") == ["LNK001 one/a.pica3:4"]
    assert pair.places(HOOK, "two/deep/b.pica3") == ["LNK001 two/deep/b.pica3:1"]
    assert pair.places(cwd="two/deep") == ["LNK001 b.pica3:1"]
    assert pair.codes("--stdin-filename", "two/deep/b.pica3", stdin=record(B)) == ["LNK001"]
    assert [it.code for it in check_file(pair.path / "two/deep/b.pica3")] == ["LNK001"]


def test_a_configuration_given_by_name_sees_the_repository(pair):
    pair.write(".git/HEAD")
    pair.write("ci/strict.toml")
    for paths in ([], ["one/a.pica3"], ["two"]):
        assert pair.codes("--config", "ci/strict.toml", *paths) == ["LNK001"]


@pytest.mark.parametrize(
    ("at_link", "at_target", "status"),
    [
        ("", 'ignore = ["LNK"]', 1),
        ("", 'per-file-ignores = { "*.pica3" = ["LNK001"] }', 1),
        ("", 'severity = { LNK001 = "info" }', 1),
        ("", 'fail-on = "error"', 1),
        ('ignore = ["LNK"]', "", 0),
        ('severity = { LNK001 = "info" }', "", 0),
        ('fail-on = "error"', "", 0),
    ],
)
def test_the_configuration_at_the_link_decides_at_both_ends(pair, at_link, at_target, status):
    pair.write("picalint.toml", at_link)
    pair.write("two/picalint.toml", at_target)
    for path in (".", "one/a.pica3", "two/deep/b.pica3"):
        assert pair.run("check", path).returncode == status


@pytest.mark.parametrize(
    ("name", "content"),
    [("picalint.toml", 'exclude = ["two"]'), (".gitignore", "two/"), ("two/deep/.git", "x")],
)
def test_an_excluded_project_or_another_repository_stands_alone(pair, name, content):
    pair.write("picalint.toml")
    pair.write(name, content)
    pair.write("two/deep/picalint.toml")
    assert pair.codes(cwd="two/deep") == []


def test_the_hook_skips_what_an_outer_configuration_excludes(project):
    project.write("picalint.toml", 'exclude = ["drafts"]')
    project.write("drafts/picalint.toml")
    project.write("drafts/a.pica3", HEAD + "no field\n")
    assert project.codes() == project.codes(HOOK, "drafts/a.pica3") == []
    assert project.codes(HOOK, "a.pica3", cwd="drafts") == ["SYN001"]


def test_a_broken_configuration_elsewhere_is_named_and_stops_only_the_full_run(pair):
    pair.write(".git/HEAD")
    pair.write("two/picalint.toml", "select = [")
    result = pair.run("check", "one")
    assert (result.returncode, "Left out of the link check" in result.err) == (0, True)
    assert pair.run("check").returncode == 2


async def test_the_server_sees_the_same_collection(pair):
    from tests.lsp.editor import Editor

    pair.write("picalint.toml")
    pair.write("two/picalint.toml", 'ignore = ["LNK"]')
    editor = Editor(pair)
    await editor.start()
    try:
        editor.open("two/deep/b.pica3", record(B))
        (diagnostic,) = await editor.shows("two/deep/b.pica3", "LNK001")
        assert diagnostic.message.endswith("a.pica3:4)")
    finally:
        await editor.stop()


@pytest.mark.parametrize(
    "options",
    [
        ["--select", ""],
        ["--select", " , "],
        ["--select=", "--extend-select="],
        ["--ignore", "ALL"],
        ["--select", "REL003", "--ignore", "REL003"],
        ["--write-baseline", ""],
    ],
)
def test_options_that_would_do_nothing_are_refused(pair, options):
    result = pair.run("check", "--exit-zero", *options)
    assert (result.returncode, result.out) == (2, "")
    assert options[0].rstrip("=") in result.err


def test_an_empty_list_that_hides_nothing_is_accepted(pair):
    assert pair.codes("--ignore", "", "--extend-select", "", "--exclude", "") == ["LNK001"]
    assert pair.codes("--select", "", "--extend-select", "LNK") == ["LNK001"]


@pytest.mark.parametrize("content", ["select = []", 'ignore = ["ALL"]'])
def test_a_configuration_may_select_nothing_and_gets_a_note(pair, content):
    pair.write("picalint.toml", content)
    result = pair.run("check")
    assert (result.returncode, result.err) == (0, "No rule is selected.\n")
