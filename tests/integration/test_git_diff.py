"""The recipe for a readable `git diff` of dumps, run with real Git."""

import gzip

import pytest

from tests.docs_support import blocks
from tests.support import A, B, needs


def dump(title, odd_subfield=""):
    first = f"001A $01250:29-09-12{odd_subfield}\n002@ $0Abxz\n003@ $0{A}\n021A $aEbbe\n"
    notes = "".join(f"020A $aNote {number}\n" for number in range(5))
    second = f"002@ $0Abxz\n003@ $0{B}\n{notes}021A $a{title}\n"
    records = (it.replace("$", "\x1f").replace("\n", "\x1e") + "\n" for it in (first, second))
    return "".join(records).encode()


@needs("git")
@pytest.mark.parametrize(
    ("name", "pack", "odd_subfield"), [("a b.dat", bytes, "$:x"), ("a.dat.gz", gzip.compress, "")]
)
def test_git_shows_the_changed_field_under_its_idn(folder, name, pack, odd_subfield):
    (setup,) = [it for it in blocks("docs/gates.md", "sh") if "diff.pica" in it]
    folder.write(".gitattributes", blocks("docs/gates.md", "gitattributes")[0])
    folder.write(name, pack(dump("Flut", odd_subfield)))
    script = f"git init -q\n{setup}git add .\ngit commit -qm First"
    assert folder.call("sh", "-ec", script).returncode == 0
    folder.write(name, pack(dump("Sturmflut", odd_subfield)))
    result = folder.call("git", "diff")
    assert result.returncode == 0, result.err
    assert f"@@ 003@ $0{B}\n" in result.out
    assert result.out.endswith(" 020A $aNote 4\n-021A $aFlut\n+021A $aSturmflut\n")
