"""The facts that the VS Code extension must repeat agree with their source."""

import json
import re

import yaml

from picalint import __version__
from picalint.profiles.loader import load_profile
from picalint.project.config import DEFAULT_INCLUDE
from scripts.bundle_server import ONLY_FOR_THE_COMMAND
from tests.support import ROOT

EXTENSION = ROOT / "vscode-extension"


def read(name):
    return json.loads((EXTENSION / name).read_text(encoding="utf-8"))


def test_version_profiles_and_file_extensions():
    manifest = read("package.json")
    contributes = manifest["contributes"]
    assert manifest["version"] == __version__
    profiles = {path.parent.name for path in ROOT.glob("picalint/profiles/data/*/fields.tsv")}
    assert set(contributes["configuration"]["properties"]["picalint.profile"]["enum"]) == {
        "auto",
        *profiles,
    }
    assert contributes["languages"][0]["extensions"] == [it[1:] for it in DEFAULT_INCLUDE]
    for hook in yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text(encoding="utf-8")):
        assert all(re.search(hook["files"], pattern.upper()) for pattern in DEFAULT_INCLUDE)


def test_the_grammar_knows_the_relationship_fields():
    begin = read("syntaxes/pica3.tmLanguage.json")["repository"]["relationship"]["begin"]
    assert re.findall(r"\d{4}", begin) == list(load_profile("zdb").relationships)


def test_every_text_has_its_german():
    used = set(re.findall(r'"%([\w.]+)%"', (EXTENSION / "package.json").read_text("utf-8")))
    assert used == set(read("package.nls.json")) == set(read("package.nls.de.json"))
    source = "".join(path.read_text("utf-8") for path in EXTENSION.glob("src/*.ts"))
    assert set(re.findall(r'l10n\.t\(\s*"([^"]+)"', source)) == set(
        read("l10n/bundle.l10n.de.json")
    )


def test_the_server_needs_nothing_that_its_bundle_leaves_out():
    left_out = re.compile(rf"^\s*(?:from|import) (?:{'|'.join(ONLY_FOR_THE_COMMAND)})\b", re.M)
    sources = [*ROOT.glob("picalint/**/*.py"), *ROOT.glob("lsp/**/*.py")]
    users = {path for path in sources if left_out.search(path.read_text("utf-8"))}
    # The command imports a report's module only when that format is asked for.
    users.remove(ROOT / "picalint" / "reports" / "xlsx.py")
    assert {path.parent for path in users} == {ROOT / "picalint" / "cli"}


def test_only_the_user_can_switch_the_catalogue_on():
    settings = read("package.json")["contributes"]["configuration"]["properties"]
    assert settings["picalint.online"]["default"] is False
    assert {settings[f"picalint.{key}"]["scope"] for key in ("online", "sruUrl")} == {"machine"}
