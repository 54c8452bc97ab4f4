"""A run on disk must say what the same run says in memory."""

import gzip
import random
import sqlite3

import pytest

from picalint.collection import on_disk as collection_on_disk
from picalint.engine.disk_storage import DiskStorage
from picalint.run import scanning
from tests.marc_support import marc
from tests.sru_support import sru_server
from tests.support import A, B, idn, record

HEADS = (
    *("4241 Supplement zu", "4242 Supplement", "4241 Beilage zu", "4243 Online-Ausg."),
    *("4244 f#Fortsetzung von", "4244 s#Fortgesetzt durch", "4244 s#Aufgegangen in"),
    *("4243 Erscheint auch als$nOnline-Ausgabe", "4248 Parallele Sprachausgabe$nenglisch"),
)
OTHERS = (
    *("1100 1950", "1100 2005", "1500 /1ger", "2110 2433247-1", "2010 3000-0017*"),
    *("4242 Supplement$tFlut$X3000-0017", "# picalint: ignore-record[LNK001, REL003]"),
)


def tangle(chance, count):
    """Records among so few IDNs that they repeat, contradict each other and run in circles."""

    def one():
        links = [f"{chance.choice(HEADS)}!{idn(chance.randrange(24))}!" for _ in range(4)]
        others = chance.sample(OTHERS, chance.randrange(3))
        return record(idn(chance.randrange(24)), *sorted(others + links))

    return "\n".join(one() for _ in range(count))


@pytest.fixture
def same_on_disk(project, monkeypatch):
    def compare(*arguments, window=1, most=0, arranged=list, **options):
        in_memory = project.run("check", *arguments, **options)
        taken, take = [], DiskStorage.add
        with monkeypatch.context() as patch:
            patch.setattr(scanning, "MOST_BYTES_IN_MEMORY", most)
            patch.setattr(collection_on_disk, "WINDOW_BYTES", window)
            patch.setattr(DiskStorage, "add", lambda *given: taken.append(take(*given)))
            on_disk = project.run("check", *arguments, **options)
        assert taken
        assert arranged(on_disk.out.splitlines()) == arranged(in_memory.out.splitlines())
        assert (on_disk.err, on_disk.returncode) == (in_memory.err, in_memory.returncode)
        return on_disk.out + on_disk.err

    return compare


@pytest.mark.parametrize("seed", range(4))
def test_tangled_records(project, same_on_disk, seed):
    chance = random.Random(seed)
    for name in ("a.pica3", "b.pica3", "reference.dump"):
        project.write(name, tangle(chance, 8))
    assert "LNK001" in same_on_disk("--extend-select", "LNK009")
    same_on_disk("--reference", "reference.dump")
    # Findings of one rule at one place may swap, if they come from records that aren't checked.
    partly = ("--reference", "reference.dump", "--output-format", "concise")
    same_on_disk("a.pica3", *partly, arranged=sorted)
    same_on_disk("b.pica3", *partly, arranged=sorted, window=3000)


def test_a_long_circle_is_one_finding(project, same_on_disk):
    ring = [record(idn(at), f"4244 s#Fortgesetzt durch!{idn((at + 1) % 9)}!") for at in range(9)]
    project.write("a.pica3", "\n".join(ring))
    assert same_on_disk().count("9 titles continue each other") == 1


@pytest.mark.parametrize("form", ["pica-normalized", "pica-xml"])
def test_findings_keep_their_places_in_a_packed_dump(project, same_on_disk, form):
    text = tangle(random.Random(1), 50)
    dump = project.run("convert", "-", "--to", form, stdin=text).stdout
    project.write("dump.gz", gzip.compress(dump))
    assert "LNK005" in same_on_disk("dump.gz")


def test_a_file_that_outgrows_memory_halfway(project, same_on_disk):
    filler = "4201 " + "Küste " * 4000 + "Meer"
    chain = [record(idn(at), filler, f"4242 Supplement!{idn(at * 7 % 80)}!") for at in range(80)]
    project.write("a.pica3", "\n".join(chain))
    assert "LNK001" in same_on_disk(most=60_000, window=300_000)


@pytest.mark.parametrize(
    "output", ["sarif", "gitlab", "csv", "idns", "html", "concise --statistics"]
)
def test_each_output_format(project, same_on_disk, output):
    project.write("a.pica3", tangle(random.Random(1), 8))
    assert same_on_disk("--output-format", *output.split())


def test_a_baseline(project, same_on_disk):
    project.write("a.pica3", tangle(random.Random(1), 8))
    same_on_disk("--write-baseline", "baseline.json")
    project.write("a.pica3", tangle(random.Random(1), 7))
    said = same_on_disk("--baseline", "baseline.json")
    assert ("The baseline hides" in said, "no longer needed" in said) == (True, True)


def test_standard_input_among_other_files_and_catalogues(project, same_on_disk):
    project.write("a.pica3", record(A) + "\n0500 Abxz\n\n4000 Torn\n")
    project.write("gnd.pica3", "005 Tp1\n100 Muster, Erika\n")
    piped = record(B, f"4242 Supplement!{A}!")
    assert "LNK001" in same_on_disk("--stdin-filename", "b.pica3", stdin=piped)
    assert "belong together" in same_on_disk()


def test_the_catalogue_online(project, same_on_disk):
    project.write("a.pica3", record(A, f"4242 Supplement!{B}!", f"4249 Index!{idn(9)}!"))
    cache = {"PICALINT_CACHE_DIR": str(project.path / "cache")}
    with sru_server(marc(B)) as server:
        said = same_on_disk("--online", "--sru-url", server.url, env=cache)
    assert ("LNK001" in said, "LNK011" in said) == (True, True)


def test_ignoring_lnk_changes_no_other_finding(project, same_on_disk):
    others = [record(idn(at)) for at in range(10, 30)]
    pair = [record(A, f"4243 Äquivalent!{B}!"), record(B)]
    project.write("a.pica3", "\n".join([*others, *pair, "0500 Abxz\n\n4000 Torn\n"]))
    without = same_on_disk("--ignore", "LNK", "--output-format", "concise")
    assert all(it in without for it in ("REL021", "belong together"))
    assert project.places("--ignore", "LNK") == [it for it in project.places() if "LNK" not in it]


def test_fixing_stays_in_memory(project, monkeypatch):
    monkeypatch.setattr(scanning, "MOST_BYTES_IN_MEMORY", 0)
    project.write("a.pica3", record(A, f"4241 Beilage zu!{B}!"))
    assert project.codes("--fix") == []


def test_a_full_disk_is_named(project, monkeypatch):
    def small_database(*arguments, connect=sqlite3.connect, **named):
        connection = connect(*arguments, **named)
        connection.execute("PRAGMA max_page_count = 16")
        return connection

    monkeypatch.setattr(scanning, "MOST_BYTES_IN_MEMORY", 0)
    monkeypatch.setattr(sqlite3, "connect", small_database)
    project.write("a.pica3", tangle(random.Random(1), 200))
    result = project.run("check")
    assert result.returncode == 2
    assert "can't write temporary files (database or disk is full)" in result.err
