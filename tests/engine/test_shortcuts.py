"""The shortcuts change no result."""

import random
import re
from unittest.mock import patch

import pytest

from picalint import Problem, api, check_text
from picalint.engine import shortcuts
from picalint.engine.field_checks import FieldChecker
from picalint.engine.plain_lines import plain_test
from picalint.formats.line_formats import LINE_FORMATS
from picalint.profiles.loader import load_profile
from picalint.rules import BUILT_IN_RULES
from tests.damage import damaged
from tests.support import ROOT, A, idn, record, with_head

TEXTS = [
    "Seewind", "Der @Wind", "Kiel", "1990", "2005", "12", "3", "Heft 1 (1990)-", "[Kiel]", "a:b",
    "3000-0017", "3000001-4", "978-3-16-148410-0", A, "https://example.org/a=b", "ger", "Band",
]  # fmt: skip
SLIPS = [
    *"$ƒ!@ *:;/=#%+|<>[](){}.,-_\"\xa0\xad\tx0é", "$$", "$a", "$4", " : ", " ; ", " / ", "++", "%%",
    "  ", " @", "!IDN!", f"!{A}!", "JJJJ", "...", "…", "???", "XXX", "$T01$ULatn%%", "\ufffd", "",
]  # fmt: skip
EXPANSIONS = ["", "--Abxz--: Seewind", "Verein [Tb1]", "études", "Verfasser", "Kiel$gStadt", "1. a"]


def value_for(subfield, chance):
    if subfield.role == "link":
        return idn(chance.randrange(1000))
    if chance.random() < 0.8 and subfield.codes:
        return chance.choice(list(subfield.codes.codes))
    if chance.random() < 0.8 and subfield.shape:
        return subfield.shape.example
    return chance.choice(TEXTS)


def line_for(tag, profile, format, chance):
    subfields = list(profile.fields[tag].subfields.values())
    line = format.own_tag(tag, profile) + " "
    for at, it in enumerate(subfields):
        if chance.random() < (0.8 if it.required or at == 0 else 1.5 / len(subfields)):
            line += format.write(it, value_for(it, chance))
            if it.role == "link":
                line += f"{format.sign}8" * format.is_plus + chance.choice(EXPANSIONS)
    if chance.random() < 0.5:
        at = chance.randint(line.index(" ") + 1, len(line))
        line = line[:at] + chance.choice(SLIPS) + line[at + chance.choice((0, 0, 1, 4)) :]
    return line


def results(lines, profile, format, uses_shortcuts):
    checks = [check for rule in BUILT_IN_RULES.values() for check in rule.field_checks]
    checker = FieldChecker(checks, profile, format, uses_shortcuts)
    return {
        line: [
            (rule.code, problem.span, problem.message, problem.repair)
            for rule, problem in checker.problems(line, tag)
        ]
        for line, tag in lines
    }


@pytest.mark.parametrize("format", LINE_FORMATS.values(), ids=LINE_FORMATS)
@pytest.mark.parametrize("catalogue", ["zdb", "k10plus", "gnd"])
def test_every_field_gives_the_same_without_shortcuts(catalogue, format, monkeypatch):
    profile, chance = load_profile(catalogue), random.Random(1)
    tags = sorted({it.tag for it in profile.fields.values() if it.subfields})
    lines = [line_for(tag, profile, format, chance) for tag in tags for _ in range(25)]
    lines = [(line, format.read_field(line, profile).pica3_tag) for line in lines]
    monkeypatch.setattr(shortcuts, "_LINES_WORTH_A_PATTERN", 1)
    quick, slow = (results(lines, profile, format, it) for it in (True, False))
    assert [(it, quick[it], slow[it]) for it in quick if quick[it] != slow[it]] == []


def findings_of(texts):
    """A new configuration makes a new checker, which reads the switch."""
    with patch.dict(api._projects, clear=True):
        return [check_text(text) for text in texts]


def test_cases_and_damaged_records_give_the_same_without_shortcuts(monkeypatch):
    files = [it.read_text(encoding="utf-8") for it in (ROOT / "tests/cases").glob("*.txt")]
    texts = [with_head(it) for text in files for it in re.split(r"(?m)^(?:===|---) .*\n", text)]
    texts += [damaged(seed) for seed in range(200)]
    monkeypatch.setattr(shortcuts, "_LINES_WORTH_A_PATTERN", 1)
    quick = findings_of(texts)
    monkeypatch.setenv(shortcuts.SWITCH, "1")
    slow = findings_of(texts)
    assert sum(map(len, quick)) > len(texts) / 2
    assert [it for it in zip(texts, quick, slow, strict=True) if it[1] != it[2]] == []


def test_a_new_check_of_an_existing_rule_sees_every_line(monkeypatch):
    rule = BUILT_IN_RULES["FLD007"]
    monkeypatch.setattr(rule, "field_checks", rule.field_checks.copy())

    @rule.on_field("4000", "4242")
    def any_line(field, profile):
        yield Problem(field, field.span, rule.summary)

    records = (
        record(idn(it), f"4242 Supplement!{idn(it + 100)}!", title=f"Wind {it}")
        for it in range(100)
    )
    (found,) = findings_of(["\n".join(records)])
    assert [it.code for it in found] == ["FLD007"] * 200


@pytest.mark.parametrize(
    ("line", "is_plain"),
    [
        ("4000 Der @Seewind : Blätter / Verein", True),
        ("4000 Seewind$hVerein", False),
        ("4030 Kiel ; Bremen : Verlag", True),
        ("4030 Kiel: Verlag", False),
        ("1100 1990$b1995", True),
        ("1100 1995$b1990", False),
        ("2010 3000-0017*", True),
        ("2010 3000-0018*", False),
    ],
)
def test_usual_lines_are_plain(line, is_plain):
    test = plain_test(line[:4], load_profile("zdb").fields[line[:4]], LINE_FORMATS["pica3"])
    assert bool(test(line)) is is_plain
