"""The shortcuts of the field checks change no result."""

import random

import pytest

from picalint.engine import field_checks
from picalint.engine.field_checks import FieldChecker
from picalint.engine.plain_lines import plain_test
from picalint.formats.lines import LINE_FORMATS
from picalint.profiles.loader import load_profile
from picalint.records.record import Record
from picalint.rules import BUILT_IN_RULES
from tests.support import A, idn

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


def results(lines, profile, format):
    checker = FieldChecker(BUILT_IN_RULES.values(), profile, format)
    return {
        line: [
            (rule.code, problem.span, problem.message, problem.repair)
            for rule, problem, _ in checker.problems(Record(line, profile, format))
        ]
        for line in lines
    }


@pytest.mark.parametrize("format", LINE_FORMATS.values(), ids=LINE_FORMATS)
@pytest.mark.parametrize("catalogue", ["zdb", "k10plus", "gnd"])
def test_every_field_gives_the_same_without_shortcuts(catalogue, format, monkeypatch):
    profile, chance = load_profile(catalogue), random.Random(1)
    tags = {it.tag for it in profile.fields.values() if it.subfields and not it.holdings}
    lines = [line_for(tag, profile, format, chance) for tag in sorted(tags) for _ in range(25)]
    monkeypatch.setattr(field_checks, "_LINES_WORTH_A_PATTERN", 1)
    quick = results(lines, profile, format)
    monkeypatch.setattr(field_checks, "VOUCHED", frozenset())
    slow = results(lines, profile, format)
    assert [(it, quick[it], slow[it]) for it in lines if quick[it] != slow[it]] == []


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
