import json
import sys

import pytest

from tests.plugin_support import install_plugin
from tests.support import HEAD, ROOT, A

FAULTY = HEAD + f"4241 Beilage zu!{A}!\n"


def test_the_example_plugin_installed(project):
    pip = [sys.executable, "-m", "pip", "install", "--no-build-isolation", "--no-index"]
    assert project.call(*pip, "--target", ".site", ROOT / "examples" / "plugin").returncode == 0
    env = {"PYTHONPATH": str(project.path / ".site")}
    project.write("a.pica3", "0500 Obxz\n4000 Ebbe\n\n" + HEAD + "4085 =u http://example.org/\n")
    assert project.codes(env=env) == ["HAUS002", "HAUS001"]
    assert project.codes("--select", "plain-http", "--profile", "k10plus", env=env) == ["HAUS001"]
    assert project.codes("--fix", "--unsafe-fixes", env=env) == ["HAUS002"]
    assert "https://example.org/" in project.read("a.pica3")
    assert "HAUS001 plain-http" in project.run("rule", env=env).out
    assert "Unser Portal" in project.run("rule", "HAUS001", "--lang", "de", env=env).out


def with_plugin(folder, source):
    env = install_plugin(folder)
    folder.write(".site/noisy.py", source.read_bytes())
    return env


@pytest.mark.parametrize("format", ["pica3", "pica-plain", "pica-normalized", "pica-xml"])
def test_the_example_plugin_finds_the_same_in_every_format(project, format):
    text = "0500 Obxz\n4000 Ebbe\n\n0500 Obxz\n4000 Flut\n4085 =u http://example.org/\n\n"
    text += HEAD + "7001 23-12-16 : x\n7100 Z 12\n7002 23-12-16 : x\n"
    project.write("a.pica", project.run("convert", "-", "--to", format, stdin=text).stdout)
    env = with_plugin(project, ROOT / "examples/plugin/house_rules.py")
    assert project.codes("a.pica", env=env) == ["HAUS002", "HAUS001", "HAUS003"]


def test_the_plugin_of_the_first_releases_works_unchanged(project):
    env = with_plugin(project, ROOT / "tests/stored/plugin.py")
    project.write("a.pica3", "0500 Obxz\n4000 Ebbe\n\n" + HEAD + "4085 =u http://example.org/\n")
    assert project.codes(env=env) == ["HAUS002", "HAUS001"]
    assert project.codes("--fix", "--unsafe-fixes", env=env) == ["HAUS002"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"body": "1 / 0"}, "ZeroDivisionError"),
        ({"body": "raise SystemExit"}, "SystemExit"),
        ({"body": "yield Problem(field, Span(0, 999), Text('a', 'b'))"}, "spans must lie"),
        ({"body": "yield 'text'"}, "ABC001"),
        ({"body": "def"}, "SyntaxError"),
        ({"code": "REL003"}, "REL003 is taken"),
        ({"code": "REL099"}, "REL099 is taken"),
    ],
)
def test_a_faulty_plugin_is_named_and_the_other_rules_go_on(project, changes, cause):
    project.write("a.pica3", FAULTY)
    result = project.run("check", "--output-format", "json", env=install_plugin(project, **changes))
    assert result.returncode == 2
    assert "plugin `loud`" in result.err
    assert cause in result.err
    assert [finding["code"] for finding in json.loads(result.out)] == ["REL003"]


def test_the_checked_folder_cannot_bring_a_plugin(project):
    project.write("a.pica3", HEAD)
    assert project.codes(env=install_plugin(project, into=".")) == ["ABC001"]
    assert project.codes() == []
    result = project.call(sys.executable, "-m", "picalint", "check")
    assert (result.returncode, result.err) == (0, "")
