import json
import tomllib

import jsonschema
import pytest

from picalint.profiles.loader import PROFILE_NAMES, load_profile
from picalint.project.config import Config
from tests.support import HEAD, ROOT, A

FAULTY = HEAD + f"4241 Beilage zu!{A}!\n"
SCHEMA = json.loads((ROOT / "vscode-extension/schemas/picalint.schema.json").read_text("utf-8"))
BAD = [
    ('selekt = ["REL"]', "did you mean `select`"),
    ('select = "REL"', "`select`: must be a list"),
    ('profile = "k10"', "did you mean `k10plus`"),
    ('fail-on = "warn"', "did you mean `warning`"),
    ('severity = { REL003 = "fatal" }', "unknown value `fatal`"),
    ('unicode-form = "nfc"', "did you mean `NFC`"),
    ('extra-labels = { 4240 = ["x"] }', "relationship field `4240`"),
    ('extra-fields = ["42"]', "no tag such as"),
    ("baseline = 1", "must be text"),
    ("per-file-ignores = []", "must be a table"),
]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("picalint.toml", 'ignore = ["REL003"]'),
        (".picalint.toml", '\ufeffignore = ["non-preferred-label"]\r\n'),
        ("picalint.toml", 'ignore = ["REL"]'.encode("utf-16")),
        ("pyproject.toml", '[tool.picalint]\nignore = ["REL003"]'),
        ("picalint.toml", '[per-file-ignores]\n"old/*" = ["REL003"]'),
    ],
)
def test_each_kind_of_file_configures(folder, name, content):
    folder.write("old/a.pica3", FAULTY)
    folder.write(name, content)
    assert folder.codes() == []
    assert folder.codes("--isolated") == ["REL003"]


def test_the_nearest_configuration_applies_to_each_file(folder):
    folder.write("picalint.toml", 'ignore = ["REL003"]')
    folder.write("strict/picalint.toml")
    folder.write("tool/pyproject.toml", "[project]\nname = 'other'")
    for name in ("a.pica3", "strict/deep/a.pica3", "tool/a.pica3"):
        folder.write(name, FAULTY)
    assert folder.places() == ["REL003 strict/deep/a.pica3:3"]
    assert len(folder.places("--config", "strict/picalint.toml")) == 3
    assert len(folder.places("--select", "REL003")) == 3


def test_severity_and_threshold_decide_the_exit_status(folder):
    folder.write("a.pica3", FAULTY)
    folder.write("picalint.toml", 'fail-on = "error"\nseverity = { REL003 = "warning" }')
    assert folder.findings()[0]["severity"] == "warning"
    assert folder.run("check").returncode == 0
    assert folder.run("check", "--fail-on", "warning").returncode == 1
    assert folder.run("check", "--fail-on", "info", "--exit-zero").returncode == 0


def test_the_language_is_the_option_else_the_key_else_the_locale(folder):
    def is_german(*arguments, locale):
        return "ersetzt" in folder.findings(*arguments, env={"LANG": locale})[0]["message"]

    folder.write("a.pica3", FAULTY)
    assert is_german(locale="de_AT.UTF-8")
    assert not is_german(locale="fr_FR.UTF-8")
    folder.write("picalint.toml", 'lang = "en"')
    assert not is_german(locale="de_AT.UTF-8")
    assert is_german("--lang", "de", locale="C")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        *BAD,
        ('ignore = ["REL0003"]', "did you mean `REL003`"),
        ('extra-carriers = ["a\\nb"]', "plain words"),
        ("select = [", "no valid TOML"),
        (b"\x00\xff\xfe", "no valid TOML"),
    ],
)
def test_bad_configuration_names_the_file_and_the_cause(folder, content, cause):
    folder.write("picalint.toml", content)
    result = folder.run("check")
    assert result.returncode == 2
    assert "picalint.toml: " in result.err
    assert cause in result.err


def test_the_schema_is_in_step_with_the_configuration():
    keys = SCHEMA["properties"]
    assert set(keys) == {name.replace("_", "-") for name in Config._fields}
    assert keys["profile"]["enum"] == ["auto", *PROFILE_NAMES]
    tags = [tag for tag, spec in load_profile("zdb").relationships.items() if spec.labels]
    assert keys["extra-labels"]["propertyNames"]["enum"] == tags
    validator = jsonschema.Draft7Validator(SCHEMA)
    assert [text for text, _ in BAD if validator.is_valid(tomllib.loads(text))] == []
