"""`picalint.read`."""

import gzip
import tracemalloc

import pytest

import picalint
from tests.support import A, B

PICA3 = f"0100 {A}\n0500 Abxz\n4000 Küste : 5 $$\n7001 12-08-94 : x\n7100 Z 12\n"


def normalized(idn, title):
    return f"002@ \x1f0Abxz\x1e003@ \x1f0{idn}\x1e021A \x1fa{title}\x1e\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    "format", ["3", "-plain", "-normalized", "-binary", "-xml", "-json", "-import"]
)
def test_every_format_gives_the_same_values(folder, format, pack):
    data = folder.run("convert", "-", "--to", f"pica{format}", stdin=PICA3).stdout
    (record,) = picalint.read(folder.write("records", pack(data)))
    assert (record.idn, record.values("4000$a"), record.values("021A$d")) == (A, ["Küste"], ["5 $"])
    assert [copy.values("7100$a") for copy in record.holdings] == [["Z 12"]]


def test_the_argument_goes_before_the_configuration_and_that_before_the_content(project):
    def catalogue(text, **options):
        return next(picalint.read(project.write("a.pica3", text), **options)).profile.name

    assert catalogue("0500 Aau\n1500 ger\n4000 Knoten$dEinführung\n") == "k10plus"
    assert catalogue("4000 Knoten") == "zdb"
    project.write("picalint.toml", 'profile = "k10plus"')
    assert catalogue("4000 Knoten") == "k10plus"
    assert catalogue("4000 Knoten", profile="zdb") == "zdb"


def test_a_named_encoding_is_used(folder):
    path = folder.write("a.pica3", "0500 Abxz\n4000 Ветер\n\n# Ende\n".encode("cp1251"))
    assert [it.values("4000$a") for it in picalint.read(path, encoding="cp1251")] == [["Ветер"]]


@pytest.mark.parametrize("options", [{"profile": "zbd"}, {"encoding": "utf-9"}])
def test_a_wrong_argument_is_refused_at_once(options):
    with pytest.raises(picalint.PicalintError, match=next(iter(options.values()))):
        picalint.read("a.pica3", **options)


def test_damaged_records_are_left_out_and_named_at_the_end(folder):
    damaged = normalized(B, "Flut\x1ekein Feld\x1enoch eins")
    path = folder.write("a.dat", damaged + normalized(A, "Ebbe") + damaged)
    records = picalint.read(path)
    assert next(records).idn == A
    with pytest.raises(picalint.PicalintError, match=r"a\.dat: record 1 .*kein Feld.*first of 2"):
        next(records)


@pytest.mark.parametrize(("content", "cause"), [(None, "can't be read"), (b"%PDF-1.7", "PDF")])
def test_a_missing_or_foreign_file_is_named(folder, content, cause):
    path = folder.write("a.dat", content) if content else folder.path / "a.dat"
    with pytest.raises(picalint.PicalintError, match=rf"a\.dat: .*{cause}"):
        list(picalint.read(path))


def test_memory_does_not_grow_with_the_file(folder):
    path = folder.write("a.dat", normalized(A, "Meer " * 2000) * 1500)
    next(picalint.read(path))
    tracemalloc.start()
    count = sum(1 for _ in picalint.read(path))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 1500
    assert peak < path.stat().st_size / 5
