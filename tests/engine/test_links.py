import os

from picalint import check_text
from tests.support import A, B, codes, fixed, idn, record


def test_a_finding_is_at_the_link_or_else_at_the_target_and_names_the_other_end(project):
    project.write("a.pica3", record(A, f"4241 Supplement zu!{B}!"))
    project.write("sub/b.pica3", "\n" + record(B))
    (both,) = project.findings()
    assert (both["path"], both["line"], both["idn"]) == ("a.pica3", 4, A)
    assert both["message"].endswith(f"(sub{os.sep}b.pica3:2)")
    (target,) = project.findings("b.pica3", cwd="sub")
    assert (target["path"], target["line"], target["tag"]) == ("b.pica3", 2, "0100")
    assert target["message"].endswith(f"(..{os.sep}a.pica3:4)")


def test_the_root_is_the_git_repository_where_there_is_no_configuration(folder):
    folder.write("a.pica3", record(A, f"4241 Supplement zu!{B}!"))
    folder.write("sub/b.pica3", record(B))
    assert folder.codes("a.pica3") == []
    folder.write(".git/HEAD")
    assert folder.codes("a.pica3") == ["LNK001"]


def test_an_unreadable_file_elsewhere_is_a_note_and_no_failure(project):
    project.write("a.pica3", record(A))
    project.write("cut.pica3", record(B).encode("utf-16") + b"x")
    result = project.run("check", "a.pica3")
    assert result.returncode == 0
    assert "cut.pica3" in result.err


def test_the_link_back_takes_the_style_of_its_file(project):
    project.write("a.pica3", record(A, f"4249 Ergänzung!{B}!"))
    target = record(B, title="Ku\u0308ste").replace("\n", "\r\n").rstrip()
    project.write("b.pica3", target)
    assert project.codes("--fix", "--unsafe-fixes") == []
    assert project.read("b.pica3") == f"{target}\r\n4249 Erga\u0308nzung zu!{A}!"


def test_a_very_long_circle_needs_no_recursion():
    count = 5000
    text = "\n".join(
        record(idn(at), f"4244 s#Fortgesetzt durch!{idn((at + 1) % count)}!") for at in range(count)
    )
    (finding,) = check_text(text, config={"ignore": ["LNK001"]})
    assert finding.message.startswith("5000 titles continue each other")


def test_thousands_of_links_to_one_record_are_all_answered():
    supplements = [record(idn(at), f"4241 Supplement zu!{A}!") for at in range(10, 2010)]
    mended = fixed("\n".join([record(A), *supplements]), unsafe=True)
    assert mended.count("4242 Supplement!") == 2000
    assert codes(mended) == []
