"""The source avoids what the oldest supported Pythons get wrong."""

import re

from tests.support import ROOT


def test_no_pattern_repeats_a_group_possessively():
    """Python 3.11.2, which Debian 12 has, mismatches `(?:a|b)*+`. `(?>(?:a|b)*)` is safe."""
    sources = [*ROOT.glob("picalint/**/*.py"), *ROOT.glob("lsp/**/*.py")]
    found = [it.name for it in sources if re.search(r"\)[*+?]\+", it.read_text(encoding="utf-8"))]
    assert found == []
