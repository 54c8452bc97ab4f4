"""The link rules find the same on disk, against a reference, and when one file is checked."""

import random

import pytest

from tests.lsp.editor import Editor
from tests.run.test_on_disk import same_on_disk  # noqa: F401
from tests.support import idn, record

TITLES = 14
HEADS = [
    ("4242 Supplement{years}", "4241 Supplement zu{years}"),
    ("4244 s#Fortgesetzt durch", "4244 f#Fortsetzung von"),
    ("4244 s#Gesplittet in", "4244 f#Teilweise Fortsetzung von"),
    ("4243 Erscheint auch als$nOnline-Ausgabe", "4243 Erscheint auch als$nDruck-Ausgabe"),
    ("4256 Elektronische Reproduktion", "4256 Elektronische Reproduktion von"),
]
NEW_RULES = {f"LNK{number:03}" for number in range(12, 20)}


def titles(chance):
    """Return titles that link to each other, to merged records and to authority records."""
    fields = [[] for _ in range(TITLES)]
    for _ in range(TITLES):
        ends = chance.sample(range(TITLES), 2)
        for head, own, other in zip(chance.choice(HEADS), ends, ends[::-1], strict=True):
            years = chance.choice(["$n1950-", "$n1950-1960", "$n1950-"])
            fields[own].append(f"{head.format(years=years)}!{idn(other)}!")
    for number, own in enumerate(fields):
        first = chance.choice([1940, 1970])
        own += chance.choice([[f"1100 {first}", f"4025 {first}-"], [f"1100 {first}$b1990"]])
        own += ["2010 3000-0017*", f"2115 {idn(20 + number)}"][: chance.choice([0, 1, 2, 2, 2])]
        own.append(f"3110 !{idn(chance.randrange(50, 54))}!$BHerausgebendes Organ$4isb")
        own.append(f"4249 Index!{idn(chance.randrange(20, 60))}!")
    return [record(idn(at), *own, form=chance.choice("AO")) for at, own in enumerate(fields)]


AUTHORITIES = (
    f"005 Tp1\n100 Muster, Rita\n797 {idn(50)}\n\n"
    f"005 Tb1\n010 zu\n110 Hafenverein\n682 !{idn(52)}!\n797 {idn(51)}\n"
)


def write(project, seed):
    records = titles(random.Random(seed))
    project.write("a.pica3", "\n".join(records[::2]))
    project.write("b.pica3", "\n".join(records[1::2]))
    project.write("gnd.pica3", AUTHORITIES)


def link_findings(project, *arguments):
    found = project.findings("--select", "LNK", *arguments)
    return {(it["code"], it["path"], it["line"]) for it in found}


@pytest.mark.parametrize("seed", range(3))
def test_on_disk(project, same_on_disk, seed):  # noqa: F811
    write(project, seed)
    same_on_disk("--select", "LNK")
    same_on_disk("--select", "LNK", "--reference", "gnd.pica3", "--reference", "b.pica3")


def test_one_file_and_references_miss_nothing_that_the_whole_run_finds_in_it(project):
    seen = set()
    for seed in range(4):
        write(project, seed)
        whole = {it for it in link_findings(project) if it[0] in NEW_RULES and it[1] == "a.pica3"}
        assert whole <= link_findings(project, "a.pica3")
        assert whole <= link_findings(project, "--reference", "b.pica3", "--reference", "gnd.pica3")
        seen |= {code for code, _, _ in whole}
    assert len(seen) >= len(NEW_RULES) - 1


async def test_the_editor_finds_what_the_command_does(project):
    write(project, 0)
    expected = project.codes("a.pica3")
    assert {"LNK017", "LNK018"} <= set(expected)
    editor = Editor(project)
    await editor.start()
    try:
        editor.open("a.pica3", project.read("a.pica3"))
        await editor.shows("a.pica3", *expected)
    finally:
        await editor.stop()


@pytest.mark.parametrize("order", [1, -1])
def test_on_disk_a_one_sided_link_is_judged_whichever_end_comes_first(project, same_on_disk, order):  # noqa: F811
    issn, link = "2010 3000-0017*", f"4243 Erscheint auch als$nOnline-Ausgabe!{idn(2)}!"
    records = [record(idn(1), issn, link), record(idn(2), issn, form="O")]
    project.write("a.pica3", "\n".join(records[::order]))
    assert same_on_disk("--output-format", "concise").count("LNK016") == 1
