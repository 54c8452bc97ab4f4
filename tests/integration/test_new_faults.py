"""The recipe of the docs that reports only a merge request's new faults."""

from tests.docs_support import blocks
from tests.support import A, B, C, not_on_windows, record

(SCRIPT,) = [block for block in blocks("docs/gates.md", "sh") if "$BASE" in block]
OLD_FAULT = "4241 Beilage zu$tEbbe"


@not_on_windows("it is a script for Linux runners")
def test_only_new_faults_fail(folder, tmp_path_factory):
    temporary = tmp_path_factory.mktemp("baselines")

    def commit():
        folder.call("git", "add", "--all")
        assert folder.call("git", "commit", "--message=Records").returncode == 0

    def new_faults():
        script = SCRIPT.rstrip() + " --output-format concise"
        result = folder.call("sh", "-ec", script, env={"BASE": "main", "TMPDIR": str(temporary)})
        return result.returncode, [line.split()[:2] for line in result.out.splitlines()]

    folder.call("git", "init", "--initial-branch=main")
    folder.write("a.pica3", record(A, OLD_FAULT, f"4242 Supplement!{B}!"))
    folder.write("b.pica3", record(B, f"4241 Supplement zu!{A}!", title="Flut"))
    folder.write("without-idn.pica3", f"0500 Abxz\n4000 Watt\n{OLD_FAULT}\n")
    commit()
    folder.call("git", "switch", "--create", "request")
    folder.call("git", "mv", "a.pica3", "moved.pica3")
    folder.write("without-idn.pica3", "\n\n" + folder.read("without-idn.pica3"))
    commit()
    assert new_faults() == (0, [])

    folder.call("git", "checkout", "--detach")
    folder.write("b.pica3", record(B, title="Flut"))
    folder.write("c.pica3", record(C, OLD_FAULT, title="Priel"))
    commit()
    status, found = new_faults()
    assert (status, [(place.split(":")[0], code) for place, code in found]) == (
        1,
        [("c.pica3", "REL003"), ("moved.pica3", "LNK001")],
    )
    assert folder.call("git", "status", "--porcelain").out == ""
