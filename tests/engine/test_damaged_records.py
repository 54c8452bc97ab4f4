"""What fixes must keep to, however a record is damaged. PICALINT_SEEDS=5000 searches further."""

import os
import re
from collections import Counter

import pytest

from picalint import check_text, fix_text
from tests.damage import FREE_TEXTS, SOUND, damaged, mangled

SEEDS = range(int(os.environ.get("PICALINT_SEEDS", "300")))
both_kinds = pytest.mark.parametrize("unsafe", [False, True], ids=["safe", "unsafe"])

# Likelier a subfield that was left empty, or one with a stray blank, than a dollar sign.
LIKELY_MARKERS = ("Money$d", "Pro$t Neujahr")
# While a label or a line is in doubt, nothing that rests on it is judged.
HIDE_OTHER_FAULTS = {"REL001", "REL002", "SYN001", "SYN011"}

SAMPLES = {
    "zdb": SOUND,
    "k10plus": """\
0100 300000014
0500 Aau
0501 Text$btxt
1100 2019
1500 ger
2000 978-3-00-000001-0$fFesteinband
3010 !300000022!Muster, Erika *1960-*$BHerausgeberIn$4edt
4000 Das @Buch vom Seewind$deine Chronik der Küste$hherausgegeben von Erika Muster
4030 Kiel$nFördeverlag
4243 Erscheint auch als$nOnline-Ausgabe!300000030!Das @Buch vom Seewind. - Kiel, 2019
""",
    "gnd": """\
005 Tf1
008 vie
011 f
043 XA-DE-SH
111 Kieler Tagung für Küste und Hafen$n1$d1982$cKiel
548 $c1982$4datv
551 !300000022!Kiel$4ortv
667 Die Tagung fand nur einmal statt
""",
}


def letters(text):
    return re.sub(r"[\W_ƒ]", "", text)


def codes(findings):
    return Counter(finding.code for finding in findings)


@both_kinds
def test_free_text_stays_as_it_was_typed(unsafe):
    for seed in SEEDS:
        text = damaged(seed)
        fixed = fix_text(text, unsafe=unsafe).text
        if unsafe:
            fixed = fixed.replace("$$", "$")
        typed = [it for it in FREE_TEXTS if it in text and not (unsafe and it in LIKELY_MARKERS)]
        lost = [it for it in typed if (it.replace("$$", "$") if unsafe else it) not in fixed]
        assert lost == [], seed


@both_kinds
def test_no_field_goes_from_a_record_with_conflict_markers(unsafe):
    for seed in SEEDS:
        text = damaged(seed)
        if "<<<<<<<" in text:
            fixed = fix_text(text, unsafe=unsafe).text
            [before], [after] = (re.findall("(?s)<{7}.*>{7}", it) for it in (text, fixed))
            assert after.count("\n") == before.count("\n"), seed


@both_kinds
def test_a_fix_causes_no_new_finding_and_fixing_twice_changes_nothing(unsafe):
    for seed in SEEDS:
        text = damaged(seed)
        before, once = codes(check_text(text)), fix_text(text, unsafe=unsafe)
        # The planted years may lie outside their title's, which shows once they are well formed.
        before["LNK013"] += before["REL016"]
        if HIDE_OTHER_FAULTS.isdisjoint(before):
            assert codes(once.findings) - before == Counter(), seed
        assert fix_text(once.text, unsafe=unsafe)[:2] == (once.text, 0), seed


@pytest.mark.parametrize("form", ["pica3", "pica-plain", "download"])
@pytest.mark.parametrize("profile", SAMPLES)
def test_no_word_or_number_goes_in_any_catalogue_or_form(project, profile, form):
    sound, config = SAMPLES[profile], {"profile": profile}
    if form != "pica3":
        converted = project.run(
            "convert", "-", "--to=pica-plain", "--profile", profile, stdin=sound
        )
        sound = converted.out.replace("$", "ƒ") if form == "download" else converted.out
    assert sound.count("\n") > 7
    assert check_text(sound, config=config) == []
    for seed in SEEDS:
        text = mangled(sound, seed)
        kept = letters(fix_text(text, unsafe=True, config=config).text).lower()
        words = re.findall(r"(?<![$ƒ])(?:[^\W\dƒ]{3,}|[0-9]{3,})", text.lower())
        assert [it for it in words if it not in kept] == [], seed
