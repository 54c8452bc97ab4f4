"""What fixes must keep to, however a record is damaged."""

import os
import re
from collections import Counter

import pytest

from picalint import check_text, fix_text
from tests.damage import FREE_TEXTS, damaged

SEEDS = range(int(os.environ.get("PICALINT_SEEDS", "400")))
both_kinds = pytest.mark.parametrize("unsafe", [False, True], ids=["safe", "unsafe"])


def letters(text):
    return re.sub(r"[\W_ƒ]", "", text)


def codes(findings):
    return Counter(finding.code for finding in findings)


@both_kinds
def test_a_fix_keeps_every_letter_and_digit_of_free_text(unsafe):
    for seed in SEEDS:
        text = damaged(seed)
        before, after = letters(text), letters(fix_text(text, unsafe=unsafe).text)
        assert [it for it in map(letters, FREE_TEXTS) if it in before and it not in after] == [], (
            seed
        )


def test_a_safe_fix_leaves_free_text_as_it_was_typed():
    for seed in SEEDS:
        text = damaged(seed)
        fixed = fix_text(text).text
        assert [it for it in FREE_TEXTS if it in text and it not in fixed] == [], seed


@both_kinds
def test_no_field_goes_from_a_record_with_conflict_markers(unsafe):
    for seed in SEEDS:
        text = damaged(seed)
        if "<<<<<<<" in text:
            fixed = fix_text(text, unsafe=unsafe).text
            [before], [after] = (re.findall("(?s)<{7}.*>{7}", it) for it in (text, fixed))
            assert after.count("\n") == before.count("\n"), seed


@both_kinds
def test_a_fix_causes_no_new_finding(unsafe):
    for seed in SEEDS:
        text = damaged(seed)
        before, after = codes(check_text(text)), codes(fix_text(text, unsafe=unsafe).findings)
        assert after - before == Counter(), seed


@both_kinds
def test_fixing_twice_changes_nothing(unsafe):
    for seed in SEEDS:
        once = fix_text(damaged(seed), unsafe=unsafe).text
        assert fix_text(once, unsafe=unsafe)[:2] == (once, 0), seed
