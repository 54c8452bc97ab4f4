import re
from importlib import import_module

import pytest

from picalint.cli.arguments import COMMANDS
from picalint.cli.parser import help_text, parse
from tests.support import HEAD

GERMAN = {"LANG": "de_DE.UTF-8"}
ENGLISH_WORDS = r"(?<![\w-])(usage|options|positional|arguments|show|the|default|FILE|PATH)\b"


@pytest.mark.parametrize("command", [None, *COMMANDS])
def test_the_german_help_has_no_english_and_the_same_options(command):
    english, german = help_text(command, "en"), help_text(command, "de")
    assert english.startswith("usage: picalint")
    assert german.startswith("Aufruf: picalint")
    assert re.findall(ENGLISH_WORDS, german) == []
    assert re.findall(r"(?m)^  -[\w-]+", german) == re.findall(r"(?m)^  -[\w-]+", english)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_has_its_own_german_help(command):
    declared = import_module(f"picalint.cli.{command}").Arguments.declared()
    helps = [flag.help for flag in declared.values()]
    assert [text for text in helps if not text.de or text.de == text.en] == []


@pytest.mark.parametrize(
    ("arguments", "env", "config", "start"),
    [
        ("--help", {}, "", "usage"),
        ("--help", GERMAN, "", "Aufruf"),
        ("--help --lang de", {}, "", "Aufruf"),
        ("--lang de check -h", {}, "", "Aufruf"),
        ("check --help --lang=en", GERMAN, "", "usage"),
        ("links --help", {}, 'lang = "de"', "Aufruf"),
        ("links --help --isolated", {}, 'lang = "de"', "usage"),
        ("rule --help", GERMAN, "broken", "Aufruf"),
    ],
)
def test_the_help_speaks_the_language_that_a_run_would(folder, arguments, env, config, start):
    folder.write("picalint.toml", config)
    result = folder.run(*arguments.split(), env=env)
    assert (result.returncode, result.out.partition(":")[0], result.err) == (0, start, "")


@pytest.mark.parametrize(
    ("arguments", "english", "german"),
    [
        ("check --fixx", "did you mean `--fix`?", "unbekannte Argumente: --fixx; ist `--fix` ge"),
        ("chek", "did you mean `check`?", "Argument BEFEHL: 'chek' gibt es nicht (zur Wahl"),
        ("check --output-format jsn", "invalid choice: 'jsn'", "ist `json` gemeint?"),
        ("check --select", "expected one argument", "Argument --select: ein Wert fehlt"),
        ("check --fix=ja", "ignored explicit argument", "nimmt keinen Wert, auch nicht 'ja'"),
        ("check -j 0", "must be a number from 1", "Argument -j/--jobs: muss eine Zahl ab 1 sein"),
        ("check --write-baseline=", "must name a file", "muss eine Datei nennen"),
        ("check --isolated --config a", "not allowed with", "--config: passt nicht zu --isolated"),
        ("export", "required: --to", "picalint export: Fehler: es fehlt: --to\nSiehe `picalint"),
        ("rule a b\x1b", "arguments: b<U+001B>", "Argumente: b<U+001B>"),
        ("", "usage: picalint", "Aufruf: picalint"),
    ],
)
def test_a_usage_error_speaks_both_languages(folder, arguments, english, german):
    for env, words in (({}, english), (GERMAN, german)):
        result = folder.run(*arguments.split(), env=env)
        assert (result.returncode, result.out) == (2, "")
        assert words in result.err


def test_the_language_may_stand_before_the_command(project):
    project.write("a.pica3", HEAD)
    assert "geprüft" in project.run("--lang", "de", "check").out


def test_options_arrive_as_typed_values():
    _, given = parse(["check", "rule", "--select", "REL, LNK", "--select=SYN", "-j2", "-q"])
    assert (given.paths, given.select) == (["rule"], ["REL", "LNK", "SYN"])
    assert (given.jobs, given.quiet, given.fix, given.ignore) == (2, True, False, None)
