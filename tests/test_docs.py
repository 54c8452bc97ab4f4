"""What the docs show is run, and what they list is compared with the code."""

import json
import re
import shlex
import shutil
import sys
import tomllib

import jsonschema
import pytest

from picalint import check_text
from picalint.engine.rule import Rule
from picalint.project.config import Config
from picalint.project.plugins import load_rules
from scripts.build_rule_reference import pages
from tests.docs_support import PAGES, blocks
from tests.support import ROOT, with_head, with_slashes

SESSIONS = [(page.name, block) for page in PAGES for block in blocks(page, "console")]


def test_the_rule_reference_is_current():
    for path, text in pages().items():
        assert path.read_text(encoding="utf-8") == text, "run `make docs`"


@pytest.mark.parametrize(
    "recipe", blocks("CONTRIBUTING.md", "python"), ids=["field", "record", "link"]
)
def test_a_contributor_s_recipe_makes_a_working_rule(recipe, monkeypatch):
    defined = {}
    exec(recipe, defined)
    (rule,) = [it for it in defined.values() if isinstance(it, Rule)]
    monkeypatch.setitem(load_rules()[0], rule.code, rule)
    config = {"select": [rule.code]}
    assert [it.code for it in check_text(with_head(rule.wrong), config=config)] == [rule.code]
    assert check_text(with_head(rule.right), config=config) == []


@pytest.mark.parametrize(("page", "session"), SESSIONS, ids=[name for name, _ in SESSIONS])
def test_a_console_session_prints_what_it_shows(project, page, session):
    shutil.copytree(ROOT / "examples" / "records", project.path / "examples" / "records")
    for step in re.split(r"(?m)^\$ ", session)[1:]:
        command, _, shown = step.partition("\n")
        result = project.call(*shlex.split(command))
        pattern = "(?s:.*)".join(map(re.escape, re.split(r"(?m)^\.\.\.\n", shown)))
        printed = with_slashes(result.out + result.err)
        assert re.fullmatch(pattern, printed), printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https:)([^)]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_configuration_page_is_whole_and_its_examples_hold():
    page = "docs/configuration.md"
    text = (ROOT / page).read_text(encoding="utf-8")
    assert [key for key in Config._fields if f"`{key.replace('_', '-')}`" not in text] == []
    config = tomllib.loads(blocks(page, "toml")[0])
    schema = (ROOT / "vscode-extension/schemas/picalint.schema.json").read_text(encoding="utf-8")
    jsonschema.validate(config, json.loads(schema))
    assert check_text("", config=config) == []
    assert check_text(blocks(page, "pica3")[0]) == []


def test_the_german_page_quotes_the_real_message():
    (finding,) = check_text(blocks("docs/einstieg.md", "pica3")[0], config={"lang": "de"})
    assert f"> {finding.message}\n" in (ROOT / "docs/einstieg.md").read_text(encoding="utf-8")


def test_the_api_example_runs(folder):
    result = folder.call(sys.executable, "-c", blocks("docs/api.md", "python")[0])
    assert (result.returncode, result.out[:9]) == (0, "3 REL003 ")


def test_the_examples_are_sound_and_faulty(folder):
    assert folder.codes(ROOT / "examples/records/sound.pica3", "--ignore", "LNK001") == []
    assert "REL003" in folder.codes(ROOT / "examples/records/faulty.pica3")
