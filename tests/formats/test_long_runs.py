"""Long runs, on which a careless search takes quadratic time."""

import pytest

from picalint import check_text
from tests.support import HEAD


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (HEAD + "4030 " + " " * 99_000 + "Kiel", {"SYN002"}),
        ("002@ $0Abxz\n021A " + " " * 99_000 + "$aEbbe", {"SYN002"}),
        (HEAD + "4201\n" * 5000, {"SYN003"}),
        (HEAD + "3100 " + "$Qx" * 10_000, {"FLD001"}),
    ],
    ids=["blanks", "blanks in Plain", "empty fields", "subfields"],
)
def test_a_long_run_is_checked(text, expected):
    assert {finding.code for finding in check_text(text)} == expected
