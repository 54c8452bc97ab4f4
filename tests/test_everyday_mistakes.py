"""The everyday mistakes of `benchmarks/mistakes.py` stay found, as the docs say."""

import re

from benchmarks.mistakes import codes_in, planted, read_mistakes, sound_text
from tests.support import ROOT


def test_the_records_are_sound_and_the_documented_share_of_mistakes_is_found():
    mistakes = read_mistakes()
    for file in {mistake.file for mistake in mistakes}:
        assert codes_in(sound_text(file)) == []
    counts = [len(codes_in(planted(mistake))) for mistake in mistakes]
    page = (ROOT / "docs" / "catalogues.md").read_text(encoding="utf-8")
    figures = re.search(r"Everyday mistakes: of (\d+), (\d+) .*? and (\d+) with exactly one", page)
    total, found, once = map(int, figures.groups())
    assert len(counts) == total
    assert len(counts) - counts.count(0) >= found
    assert counts.count(1) >= once
