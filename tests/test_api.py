import pytest

import picalint
from tests.support import HEAD, A, B, record

FAULTY = HEAD + f"4241 Beilage zu!{A}!\n4242 Suplement!{A}!\n"


def test_a_text_is_checked_and_fixed_with_its_byte_order_mark_kept():
    first, _ = picalint.check_text("\ufeff" + FAULTY, path="x.pica3", config={"lang": "de"})
    assert (first.path, first.line, first.end_line, first.severity) == ("x.pica3", 3, 3, "error")
    assert "ersetzt" in first.message
    result = picalint.fix_text("\ufeff" + FAULTY)
    assert result.text == "\ufeff" + FAULTY.replace("Beilage", "Supplement")
    assert (result.fixed, [it.code for it in result.findings]) == (1, ["REL002"])


def test_a_file_is_checked_with_its_configuration_and_collection(folder):
    folder.write("picalint.toml", 'ignore = ["REL003"]')
    folder.write("b.pica3", record(B))
    path = folder.write("a.pica3", record(A, f"4241 Beilage zu!{B}!", f"4242 Supplement!{B}!"))
    assert [finding.code for finding in picalint.check_file(path)] == ["LNK001"]


def test_faults_of_the_caller_raise_one_kind_of_error(folder):
    with pytest.raises(picalint.PicalintError, match="can't be read"):
        picalint.check_file(folder.path / "gone.pica3")
    with pytest.raises(picalint.PicalintError, match="is a folder"):
        picalint.fix_file(folder.path)
    with pytest.raises(picalint.PicalintError, match="did you mean `select`"):
        picalint.check_text("", config={"selct": []})
