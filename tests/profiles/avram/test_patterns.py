import random
import re

import pytest

from picalint.errors import PicalintError
from picalint.profiles.avram.patterns import pattern_test


@pytest.mark.parametrize(
    ("pattern", "passing", "failing"),
    [
        (r"\.$", "Auflage.", "Aufl. 2"),
        (r"^(\d+\.)*\d+$", "1.20.3", "1..3"),
        (r"^(?<year>\d{4})$", "1962", "١٩٦٢"),
        (r"^\u{E4}[^]$", "a\u0308x", "ax"),
        (r"^.{1,9999}$", "x" * 9999, "x" * 10000),
        (r"^(?!0)\w+(?<=[05])$", "105", "005"),
        (r"^(ger|gre|eng)(;(ger|gre|eng))*$", "ger;gre", "ger;" * 500),
        (r"^([A-Z][a-z]+ ?)+$", "Ebbe Flut", "Aa" * 500 + "!"),
        (r"^(\w+ )*\w+$", "a b", "a " * 500),
        (r".*See.*wind.*", "Der Seewind", "Landwind"),
        (r"See.*wind.*\d", "Seewind 2", "Seewind"),
        (r"^.+ : .+ / .+$", "a : b / c", "a : b"),
        (r"^[\w.]+@[\w.]+\.\w+$", "a@example.org", "a@example"),
        (r"^\p{Lu}\p{Ll}+$", "O\u0308de", "öde"),
        (r"^[\p{L}\d]+\P{L}$", "Öl2.", "Öl"),
        (r"^\p{Script=Cyrillic}+$", "Правда", "Pravda"),
        (r"^[^\p{sc=Grek}\p{Decimal_Number}]+$", "abc", "aβc"),
        (r"^\p{Uppercase}", "Ä", "ä"),
        (r"^[^ä]+$", "Bar", "Ba\u0308r"),
        (r"\p{M}", "Bär", "Bar"),
        (r"^(?i:öl)$", "ÖL", "OL"),
        (r"^a{,2}[\D]\/$", "a{,2}ä/", "aaä/"),
    ],
    ids=range(22),
)
def test_a_pattern_is_read_as_in_javascript_and_never_hangs(pattern, passing, failing):
    test = pattern_test(pattern)
    assert (test(passing), test(failing)) == (True, False)


@pytest.mark.parametrize(
    "pattern", ["(a", "a)", "[a", "*a", "a{3,2}", "[z-a]", "a\\", "(?i)a", "a++", r"\p{Xx}"]
)
def test_invalid_patterns(pattern):
    with pytest.raises(PicalintError, match="no valid regular expression"):
        pattern_test(pattern)


@pytest.mark.parametrize(
    "pattern",
    [
        *("^(a+)+$", r"(\w+\s?)*$", "^(a|a)*$", "^(a|ab|b)+$", "^(.+, )+$", "^(?i:a|A)+$"),
        *("^(a?){999999999}$", "^(a{1,9}){1,9}$", "^(?=(a+)+$)", r"^(\p{L}|я)+$"),
        *(".*a.*a.*a.*a.*a.*b", "a?" * 30 + "a" * 30, "(a|a)" * 30 + "b"),
        *("(a|ab)*(a|ab)+(a|ab)+!", r"\w+.*\w+.*!", "a*a*a*b"),
        *(r"(a)\1", "(" * 999, "a" * 10001),
    ],
    ids=range(19),
)
def test_slow_patterns(pattern):
    with pytest.raises(PicalintError, match="can be very slow"):
        pattern_test(pattern)


def test_random_patterns_agree_with_python():
    pick = random.Random(1).choice

    def pattern(depth):
        atom = pick(["a", "b", ".", "[ab]", "[^a]", r"\w"])
        if depth and pick([True, False]):
            atom = f"({pattern(depth - 1)}{pick(['', '|'])}{pattern(depth - 1)})"
        count = pick(["", "", "*", "+", "?", "{2}", "{1,2}", "{2,}", "+?"])
        return pick(["", "", "^", "(?=a)", "(?!ab)", "(?<!b)", r"\b"]) + atom + count

    compared = 0
    for _ in range(1000):
        source = pattern(2) + pick(["", "$"])
        try:
            test = pattern_test(source)
        except PicalintError:
            continue
        for length in range(7):
            value = "".join(pick("aab-") for _ in range(length))
            assert test(value) == bool(re.search(source, value)), (source, value)
            compared += 1
    assert compared > 3000
