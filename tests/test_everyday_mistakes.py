"""The everyday mistakes of `benchmarks/mistakes.py` stay found, as the docs say."""

import re

import pytest

from benchmarks.mistakes import LISTS, codes_in, planted, read_mistakes, sound_text
from tests.support import ROOT


@pytest.mark.parametrize("list_name", LISTS)
def test_the_records_are_sound_and_the_documented_share_of_mistakes_is_found(list_name):
    mistakes = read_mistakes(list_name)
    for file in {mistake.file for mistake in mistakes}:
        assert codes_in(sound_text(file)) == []
    counts = [len(codes_in(planted(mistake))) for mistake in mistakes]
    page = (ROOT / "docs" / "catalogues.md").read_text(encoding="utf-8")
    row = re.search(rf"\| `{list_name}` \| (\d+) \|[^|]+\| (\d+) [^|]+\| (\d+) \|", page)
    total, found, once = map(int, row.groups())
    assert len(counts) == total
    assert len(counts) - counts.count(0) >= found
    assert counts.count(1) >= once
