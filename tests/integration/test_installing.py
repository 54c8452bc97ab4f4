"""picalint as others get it: from a wheel, from a Git address, and through real pre-commit."""

import json
import shutil
import sys

import pytest
import yaml

from tests.docs_support import blocks
from tests.support import ROOT, A, B, C, Folder, needs, not_on_windows, record

ADDRESS = "https://example.org/picalint.git"
CONFIG = ".pre-commit-config.yaml"
PRE_COMMIT, GITHUB, SCANNING, GITLAB = blocks("docs/gates.md", "yaml")
FAULTY = record(A, f"4241 Beilage zu!{C}!")


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    """As it is in the working tree."""
    folder = Folder(tmp_path_factory.mktemp("source"))
    for name in ("picalint", "lsp"):
        shutil.copytree(ROOT / name, folder.path / name, ignore=shutil.ignore_patterns("__py*"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".pre-commit-hooks.yaml"):
        shutil.copy(ROOT / name, folder.path)
    return folder


@pytest.fixture(scope="module")
def source(package):
    package.call("git", "init", "--initial-branch=main")
    assert commit(package).returncode == 0
    return package


def commit(folder, **options):
    folder.call("git", "add", "--all")
    return folder.call("git", "commit", "--message=Records", **options)


def new_environment(folder):
    """One that has no picalint, with nothing else of the tests' environment on the PATH."""
    assert folder.call(sys.executable, "-m", "venv", ".venv").returncode == 0
    git = shutil.which("git").removesuffix("/git")
    return {"PATH": f"{folder.path}/.venv/bin:{git}:/usr/bin:/bin"}


def test_a_wheel_needs_no_other_package_to_check(package, folder):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder.path / "dist"]
    assert package.call(*build).returncode == 0
    (wheel,) = folder.path.glob("dist/*.whl")
    site = folder.path / ".site"
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", site]
    assert folder.call(*pip, wheel).returncode == 0
    assert {it.name for it in site.glob("[!b]*") if not it.suffix} == {"picalint", "picalint_lsp"}
    assert {it.stem for it in site.glob("bin/*")} == {"picalint", "picalint-lsp"}
    folder.write("a.pica3", FAULTY)
    without_site_packages, env = [sys.executable, "-S", "-m"], {"PYTHONPATH": str(site)}
    result = folder.call(*without_site_packages, "picalint", "check", env=env)
    assert (result.returncode, "REL003" in result.out) == (1, True)
    assert folder.call(*without_site_packages, "picalint_lsp", "--version", env=env).returncode == 0


@not_on_windows("they are scripts for Linux runners")
def test_the_ci_set_ups_of_the_docs(source, folder):
    workflows = [("github-workflows", GITHUB), ("github-workflows", SCANNING)]
    for schema, text in (*workflows, ("gitlab-ci", GITLAB)):
        path = folder.write(f"{schema}.yml", text)
        result = folder.call("check-jsonschema", "--builtin-schema", f"vendor.{schema}", path)
        assert result.returncode == 0, result.out
    env = new_environment(folder)
    folder.write("a.pica3", FAULTY)

    def run(commands):
        script = "\n".join(commands).replace(ADDRESS, source.path.as_uri())
        return folder.call("bash", "-ec", script, env=env)

    steps = yaml.safe_load(GITHUB)["jobs"]["check"]["steps"]
    result = run(step["run"] for step in steps if "run" in step)
    assert (result.returncode, "\n::error title=picalint REL003" in result.out) == (1, True)
    *_, scan, upload, gate = yaml.safe_load(SCANNING)["jobs"]["scan"]["steps"]
    assert (run([scan["run"]]).returncode, run([gate["run"]]).returncode) == (0, 1)
    assert "REL003" in folder.read(upload["with"]["sarif_file"])
    job = yaml.safe_load(GITLAB)["picalint"]
    assert run(job["script"]).returncode == 1
    report = json.loads(folder.read(job["artifacts"]["reports"]["codequality"]))
    assert [issue["check_name"] for issue in report] == ["REL003"]


@pytest.fixture(scope="module")
def env(tmp_path_factory):
    """One cache, so that pre-commit installs picalint once."""
    return {"PRE_COMMIT_HOME": str(tmp_path_factory.mktemp("cache"))}


@pytest.fixture
def repository(source, env, tmp_path):
    folder = Folder(tmp_path / "old")
    folder.write(CONFIG, PRE_COMMIT.replace(ADDRESS, source.path.as_posix()))
    folder.call("git", "init")
    for command in ("autoupdate", "install"):
        assert folder.call("pre-commit", command, env=env).returncode == 0
    return folder


def switch_to_fixing(repository):
    repository.write(CONFIG, repository.read(CONFIG).replace("id: picalint", "id: picalint-fix"))


@needs("git")
def test_both_hooks_take_text_files_by_their_content(repository, env):
    prose = "2024 was a good year.\n1500 records  were checked, and\n4000 remain.\n"
    others = {"requirements.txt": "rich\n", "notes.txt": prose, "pom.xml": "<project/>\n"}
    for name, text in others.items():
        repository.write(name, text)
    assert commit(repository, env=env).returncode == 0

    download = repository.write("Download.TXT", FAULTY.encode("utf-16"))
    repository.write("notes.txt", prose * 2)
    refused = commit(repository, env=env)
    assert (refused.returncode, "Download.TXT:4:6" in refused.err) == (1, True)
    assert "notes.txt" not in refused.err

    switch_to_fixing(repository)
    assert "files were modified" in commit(repository, env=env).err
    assert download.read_bytes() == FAULTY.replace("Beilage", "Supplement").encode("utf-16")
    assert repository.read("notes.txt") == prose * 2
    assert commit(repository, env=env).returncode == 0

    repository.write("picalint.toml", 'include = ["*.pica3"]')
    repository.write("Download.TXT", FAULTY)
    assert commit(repository, env=env).returncode == 0


@needs("git")
def test_pre_commit_guards_a_repository(repository, env):
    repository.write("picalint.toml", 'exclude = ["old"]')
    name = "Küsten Blätter.PICA3"
    path = repository.write(name, FAULTY.encode("utf-16"))
    repository.write("old/excluded.p3", "no field")
    refused = commit(repository, env=env)
    assert refused.returncode == 1
    assert f"{name}:4:6" in refused.err
    assert "excluded" not in refused.err

    switch_to_fixing(repository)
    assert "files were modified" in commit(repository, env=env).err
    assert path.read_bytes() == FAULTY.replace("Beilage", "Supplement").encode("utf-16")
    assert commit(repository, env=env).returncode == 0

    repository.write("target.dnl", record(C))
    refused = commit(repository, env=env)
    assert (refused.returncode, "LNK001" in refused.err, f"{name}:4" in refused.err) == (
        1,
        True,
        True,
    )

    repository.call("git", "commit", "--no-verify", "--message=Broken")
    repository.write("unrelated.pica", record(B))
    assert commit(repository, env=env).returncode == 0
