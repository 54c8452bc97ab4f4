"""CI services count paths from the root of the repository."""

import json
import re

import pytest

from tests.support import A, B, record

PATH = r"[\w./\\:-]*\b[ab]\.pica3"
FROM_ROOT = {"data/one/a.pica3", "data/two/b.pica3"}


@pytest.fixture
def repository(folder):
    folder.write("repo/data/picalint.toml")
    folder.write("repo/data/one/a.pica3", record(A, f"4242 Supplement!{B}!"))
    folder.write("repo/data/two/b.pica3", record(B))
    return folder


def report(folder, name, *paths, **options):
    return folder.run("check", "--output-format", name, *paths, **options).out


def paths_in(text):
    return {it.rpartition("::")[2] for it in re.findall(PATH, text)}


@pytest.mark.parametrize("name", ["github", "gitlab", "sarif"])
def test_the_report_is_the_same_wherever_the_command_runs(repository, name):
    repository.write("repo/.git", "gitdir: elsewhere")
    expected = report(repository, name, cwd="repo")
    assert paths_in(expected) == FROM_ROOT
    assert report(repository, name, cwd="repo/data/one") == expected
    assert report(repository, name, "..", cwd="repo/data/two") == expected
    assert report(repository, name, "repo") == expected
    assert report(repository, name, repository.path / "repo/data/one/a.pica3") == expected


def test_a_submodule_is_a_part_of_the_repository_in_which_the_command_runs(repository):
    repository.write("repo/.git/HEAD")
    repository.write("repo/data/.git", "gitdir: ../.git/modules/data")
    assert paths_in(report(repository, "github", cwd="repo")) == FROM_ROOT


@pytest.mark.parametrize("variable", ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"])
def test_without_git_the_service_names_the_root(repository, variable):
    env = {variable: str(repository.path / "repo")}
    assert paths_in(report(repository, "gitlab", cwd="repo/data/one", env=env)) == FROM_ROOT


def test_other_formats_count_from_the_working_folder(repository):
    repository.write("repo/.git/HEAD")
    (finding,) = json.loads(report(repository, "json", cwd="repo/data/one"))
    assert finding["path"] == "a.pica3"
