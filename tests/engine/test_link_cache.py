"""Whatever is edited, the cache of link problems gives what a full review gives."""

import random
import re
from functools import partial
from itertools import pairwise

import pytest

from picalint.engine import link_cache
from picalint.engine.checker import checker_for
from picalint.engine.findings import position
from picalint.engine.link_cache import CachedLinkChecker, LinkCache
from picalint.engine.review import Review
from picalint.engine.scans import ScannedFile
from picalint.engine.storage import Storage
from picalint.project.config import Config
from picalint.project.resolver import Options, Resolver
from picalint.rules import BUILT_IN_RULES
from picalint.run.references import open_references
from tests.support import idn, record

SEEDS = 4
PATHS = ["a.pica3", "b.pica3", "c.pica3", "d.pica3"]
OPEN = PATHS[1:3]
IDNS = [idn(number) for number in range(1, 10)]
ISSNS = ["3000-0017", "3000-0025", "3000-0033"]
LINES = [
    "4241 Supplement zu!{idn}!",
    "4242 Supplement!{idn}!",
    "4242 Supplement$n{year}-!{idn}!",
    "4242 Supplement$tFlut$X{issn}",
    "4243 Erscheint auch als$nOnline-Ausgabe!{idn}!",
    "4243 Erscheint auch als$nDruck-Ausgabe!{idn}!",
    "4244 f#Fortsetzung von!{idn}!",
    "4244 s#Fortgesetzt durch!{idn}!",
    "4244 s#Fortgesetzt durch!{idn}!",
    "3110 !{idn}!$BHerausgebendes Organ$4isb",
    "4180 #1#!{idn}!",
    "4244 f#Fortsetzung von!{idn}!",
    "1100 {year}",
    "1100 1940$b{year}",
    "4025 1.1940-",
    "2010 {issn}*",
    "2110 1000000-8",
    "2115 {idn}",
    "# picalint: ignore-record[LNK001]",
]


def some_record(chance, own=None):
    lines = [
        line.format(
            idn=chance.choice(IDNS), issn=chance.choice(ISSNS), year=chance.randint(1950, 1990)
        )
        for line in chance.sample(LINES, chance.randint(0, 4))
    ]
    return record(own or chance.choice(IDNS), *lines, form=chance.choice("AO"))


def edit(records, chance):
    """Replace, add or remove a record, or only move the records after one."""
    at = chance.randrange(len(records) + 1)
    kind = chance.randrange(8) if at < len(records) else 0
    if kind == 0:
        records.insert(at, some_record(chance))
    elif kind == 1:
        del records[at]
    elif kind == 2:
        records[at] = "\n" + records[at]
    else:
        records[at] = some_record(chance, own=re.search("0100 (.*)", records[at])[1])


class Files:
    def __init__(self, references=None):
        options = Options(Config(profile="zdb", extend_select=("LNK009",)))
        self.settings = Resolver(options, BUILT_IN_RULES).without_root.settings
        self.references = references
        self.scanned = {}
        self.cache = LinkCache()

    def write(self, path, records):
        scan = checker_for(self.settings).scan_text(path, "\n".join(records))
        self.scanned[path] = ScannedFile(self.settings, scan)

    def findings(self, path, **more):
        storage = Storage(dict(sorted(self.scanned.items())))
        review = Review(storage, {path}, sees_all_links=True, references=self.references, **more)
        # Findings of one rule at the very same place have no order of their own.
        return sorted(review.findings(), key=lambda it: (position(it), it.message))

    def cached(self, path):
        return self.findings(path, link_checker=partial(CachedLinkChecker, self.cache))


@pytest.mark.parametrize("has_reference", [False, True])
def test_each_edit_gives_the_findings_of_a_full_review(tmp_path, has_reference):
    codes = set()
    for seed in range(SEEDS):
        chance = random.Random(seed)
        dump = tmp_path / f"dump-{seed}.pica3"
        dump.write_text("\n".join(some_record(chance, it) for it in IDNS[::2]), "utf-8")
        files = Files(open_references([str(dump)]) if has_reference else None)
        unused = iter(IDNS)
        texts = {path: [some_record(chance, next(unused)) for _ in range(2)] for path in PATHS}
        for path in PATHS:
            files.write(path, texts[path])
        shown = {path: files.cached(path) for path in OPEN}
        for step in range(15):
            changed = chance.sample(PATHS, chance.choice([1, 1, 2]))
            for path in changed:
                edit(texts[path], chance)
                files.write(path, texts[path])
            files.cache.touched.clear()
            files.cached(OPEN[0])
            for path in set(OPEN) & {*changed, *files.cache.touched}:
                shown[path] = files.cached(path)
            for path in OPEN:
                assert shown[path] == files.findings(path), (seed, step, path)
                codes.update(finding.code for finding in shown[path])
    assert {"LNK001", "LNK003", "LNK005", "LNK017", "LNK009", "LNK010", "CFG001"} <= codes


def test_an_edit_has_only_its_neighbours_judged_and_their_files_touched(monkeypatch):
    files = Files()
    pairs = [(idn(2 * number + 1), idn(2 * number + 2)) for number in range(20)]
    sources = [record(source, f"4242 Supplement!{target}!") for source, target in pairs]
    files.write("sources", sources)
    for number, (_, target) in enumerate(pairs):
        files.write(f"target {number}", [record(target)])
    assert all(files.cached(path) for path in list(files.scanned))

    judged = []
    problems_in = link_cache.problems_in
    monkeypatch.setattr(
        link_cache,
        "problems_in",
        lambda window, rules: judged.extend(window[0]) or problems_in(window, rules),
    )
    files.cache.touched.clear()
    files.write("target 3", [record(pairs[3][1], f"4241 Supplement zu!{pairs[3][0]}!")])
    assert files.cached("target 3") == []
    assert len(files.cached("sources")) == 19
    assert sorted(summary.idn for summary in judged) == sorted(pairs[3])
    assert files.cache.touched == {"sources", "target 3"}


def test_a_circle_is_closed_and_opened_far_from_the_watched_file():
    files = Files()
    titles = IDNS[:6]
    for earlier, later in pairwise(titles):
        files.write(earlier, [record(earlier, f"4244 s#Fortgesetzt durch!{later}!")])
    closing = f"4244 s#Fortgesetzt durch!{titles[0]}!"
    for lines in ([], [closing], []):
        files.write(titles[-1], [record(titles[-1], *lines)])
        findings = files.cached(titles[2])
        assert findings == files.findings(titles[2])
        assert ("LNK006" in [finding.code for finding in findings]) == bool(lines)
