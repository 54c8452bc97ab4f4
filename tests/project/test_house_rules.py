"""House rules, from their configuration to every place where a rule shows."""

import csv
import io
import json
import tomllib

import jsonschema
import pytest

from picalint import check_file, check_text
from picalint.project.house_rules import KEYS
from tests.docs_support import blocks
from tests.support import HEAD, ROOT

NO_NOTES = '[rules.HAUS001]\nmessage = "No notes"\nfield = "4700"\nforbidden = true\n'
FAULTY = HEAD + "4700 intern\n"
RECIPES = blocks("docs/house-rules.md", "toml")[1:]
JSON_SCHEMA = json.loads(
    (ROOT / "vscode-extension/schemas/picalint.schema.json").read_text(encoding="utf-8")
)


@pytest.mark.parametrize("recipe", RECIPES, ids=range(10))
def test_a_recipe_finds_its_wrong_example_in_both_formats(project, recipe):
    config = tomllib.loads(recipe)
    jsonschema.validate(config, JSON_SCHEMA)
    ((code, rule),) = config["rules"].items()
    project.write("picalint.toml", recipe)
    assert project.run("rule", code).returncode == 0
    profile = ("--profile", rule.get("catalogue", "zdb"))
    for example, expected in ((rule["wrong"], [code]), (rule["right"], [])):
        plain = project.run("convert", "-", "--to", "pica-plain", *profile, stdin=example)
        assert plain.returncode == 0, plain.err
        for text in (example, plain.out):
            assert project.codes("-", "--select", code, *profile, stdin=text) == expected


def test_the_docs_and_the_json_schema_have_every_key():
    page = (ROOT / "docs/house-rules.md").read_text(encoding="utf-8")
    assert [key for key in KEYS if f"`{key}" not in page] == []
    assert set(JSON_SCHEMA["definitions"]["house-rule"]["properties"]) == set(KEYS)


@pytest.mark.parametrize(
    ("keys", "text", "marked"),
    [
        ({"field": "4030$n", "pattern": "^A"}, "4030 Kiel : Fördeverlag", "Fördeverlag"),
        ({"field": "033A", "forbidden": True}, "4030 Kiel", "4030"),
        ({"field": "4030$n", "required": True}, "4030 Kiel", "Kiel"),
        ({"field": "4030", "required": True, "when": {"4025": ""}}, "4025 Band 1-", "Band 1-"),
    ],
)
def test_the_api_takes_them_and_marks_the_fault(keys, text, marked):
    rule = keys | {"message": {"de": "So {nicht}", "en": "Not {so}"}, "severity": "error"}
    (finding,) = check_text(HEAD + text, config={"rules": {"HAUS001": rule}, "lang": "de"})
    assert (finding.line, finding.message, finding.severity) == (3, "So {nicht}", "error")
    assert text[finding.column - 1 : finding.end_column - 1] == marked


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("HAUS001", "haus1", "`rules.haus1`: a house rule's code"),
        ("HAUS001", "REC900", "the prefix `REC` is taken"),
        ('"4700"', '"4070$q"', "`rules.HAUS001.field`: ZDB has no"),
        ('"4700"', '"0050"', "has no field `0050`; did you mean `0500`?"),
        ('"4700"', '"Titel"', "`rules.HAUS001.field`: `Titel` is no path"),
        ('field = "4700"', "", "the key `field` is missing"),
        ('message = "No notes"', "", "the key `message` is missing"),
        ('"No notes"', '{ fr = "Non" }', "`rules.HAUS001.message`"),
        ("forbidden = true", "repeatable = true", "the rule checks nothing"),
        ("forbidden = true", "forbiden = true", "did you mean `forbidden`"),
        ("true", '"yes"', "`rules.HAUS001.forbidden`: must be `true`"),
        ("true", "true\nrequired = true", "`forbidden` doesn't go with `required`"),
        ("true", 'true\npattern = "(a"', "`rules.HAUS001.pattern`: `(a` is no valid"),
        ("true", 'true\npattern = "\\bWort"', "in single quotes"),
        ("true", 'true\nwhen = { "4000" = "(a+)+" }', "`rules.HAUS001.when`: the pattern"),
        ("true", 'true\nunless = { "4999" = "" }', "`rules.HAUS001.unless`: ZDB has no field"),
        ("true", 'true\ncatalogue = "gnd"', "GND has no field `4700`"),
        ("true", 'true\ncodes = "none.txt"', "none.txt: can't be read"),
        ("true", 'true\ncodes = "."', "must be an ordinary file"),
        ("true", "true\ncodes = []", "lists no code"),
        ("true", 'true\ncodes = ["a\\nb"]', "is no code"),
        ("true", 'true\nname = "missing-field"', "`missing-field` is taken"),
    ],
)
def test_a_bad_rule_is_an_error_that_names_the_place(project, old, new, message):
    project.write("picalint.toml", NO_NOTES.replace(old, new))
    result = project.run("check", "-", stdin=FAULTY)
    assert result.returncode == 2
    assert "picalint.toml: `rules." in result.err
    assert message in result.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_list_lies_beside_the_configuration_in_any_encoding(project, encoding):
    rule = NO_NOTES.replace("forbidden = true", 'codes = "lists/places.lst"')
    project.write("picalint.toml", rule.replace("4700", "4030"))
    project.write("lists/places.lst", "Lübeck\r\nKöln\r\n".encode(encoding))
    path = project.write("sub/a.pica3", HEAD + "4030 Lübeck ; Köln ; Kiel : Seeverlag\n")
    assert [(it["code"], it["column"]) for it in project.findings(cwd="sub")] == [("HAUS001", 22)]
    assert [it.code for it in check_file(path)] == ["HAUS001"]


def test_the_other_keys_know_them(project):
    project.write("a.pica3", FAULTY)
    project.write("old/b.pica3", FAULTY)
    keys = 'select = ["HAUS"]\nseverity = { HAUS001 = "info" }\n'
    project.write("picalint.toml", keys + 'per-file-ignores = { "old/*" = ["HAUS"] }\n' + NO_NOTES)
    assert [(it["path"], it["severity"]) for it in project.findings()] == [("a.pica3", "info")]


def test_the_command_line_selects_those_of_a_subfolder(project):
    project.write("a.pica3", FAULTY)
    project.write("sub/a.pica3", FAULTY)
    project.write("sub/picalint.toml", NO_NOTES)
    assert project.places("--select", "HAUS001") == ["HAUS001 sub/a.pica3:3"]
    assert "HAUS001" in project.run("check", "--output-format", "sarif").out
    mistyped = project.run("check", "--select", "HAUS002")
    assert (mistyped.returncode, "did you mean `HAUS001`" in mistyped.err) == (2, True)
    assert "leave no rule" in project.run("check", "--select", "HAUS", "--ignore", "HAUS").err


def test_a_baseline_accepts_what_there_is(project):
    project.write("picalint.toml", NO_NOTES)
    project.write("a.pica3", FAULTY)
    project.run("check", "--write-baseline", "accepted.json")
    project.write("a.pica3", FAULTY + "4700 neu\n")
    assert project.places("--baseline", "accepted.json") == ["HAUS001 a.pica3:4"]


def test_workers_have_them(project):
    project.write("picalint.toml", NO_NOTES)
    sound = HEAD + f"4201 {'Ebbe und Flut ' * 100}.\n"
    project.write("a.pica3", "\n".join([FAULTY, *[sound] * 3000, FAULTY]))
    options = ("--jobs", "2", "--select", "HAUS", "--output-format", "json")
    found = json.loads(project.call("picalint", "check", *options).out)
    assert [it["code"] for it in found] == ["HAUS001"] * 2


def test_rule_explains_one_and_tries_its_examples(project):
    project.write("picalint.toml", NO_NOTES + 'wrong = "4700 intern"\nright = "4000 Seewind"')
    result = project.run("rule", "HAUS001")
    assert result.returncode == 0
    assert all(it in result.out for it in ("No notes", 'field = "4700"', "4700 intern"))
    assert "HAUS001" in project.run("rule").out
    project.write("other.toml", NO_NOTES + 'right = "4700 intern"\nwrong = "4000 Seewind"')
    result = project.run("rule", "--config", "other.toml")
    assert result.returncode == 2
    assert "HAUS001 doesn't report its example `wrong`" in result.err
    assert "HAUS001 reports its example `right`" in result.err


def test_rule_names_the_fault_that_hides_one(project):
    project.write("picalint.toml", NO_NOTES.replace("forbidden", "forbid"))
    assert "`forbid`" in project.run("rule", "HAUS001").err
    assert project.run("rule", "REC001").returncode == 0


def test_a_message_stays_text_in_every_report(project):
    message = r"=1+1 <b>[a](b)</b> {0} 100%\u001b[31m\n::error::x"
    example = 'wrong = "4700 ```"'
    project.write("picalint.toml", NO_NOTES.replace("No notes", message) + example)
    project.write("a.pica3", FAULTY)
    shown = "=1+1 <b>[a](b)</b> {0} 100%<U+001B>[31m ::error::x"

    def report(name):
        return project.run("check", "--output-format", name).out

    assert [it["message"] for it in project.findings()] == [shown]
    assert shown in report("full")
    assert len(report("github").splitlines()) == 1
    assert "<b>[a]" not in report("html")
    cells = [cell for row in csv.reader(io.StringIO(report("csv"))) for cell in row]
    assert [cell for cell in cells if "1+1" in cell and not cell.startswith("=")]
    (rule,) = json.loads(report("sarif"))["runs"][0]["tool"]["driver"]["rules"]
    assert r"\<b\>\[a\]\(b\)" in rule["help"]["markdown"]
    assert "````\n4700 ```\n````" in rule["help"]["markdown"]
