import os

import pytest

from tests.support import HEAD, A, B, record

FAULTY = HEAD + f"4241 Beilage zu!{A}!\n"


def test_a_folder_search_takes_text_files_by_their_content(project):
    project.write("Download.TXT", FAULTY)
    project.write("requirements.txt", "rich\n")
    project.write("notes.md", FAULTY)
    assert project.places() == ["REL003 Download.TXT:3"]
    project.write("picalint.toml", 'include = ["*.pica3"]')
    assert project.places() == []


def test_links_reach_records_in_text_files(project):
    project.write("a.pica3", record(A, f"4241 Supplement zu!{B}!"))
    project.write("b.txt", record(B))
    assert project.codes("a.pica3") == ["LNK001"]


@pytest.mark.skipif(os.name == "nt", reason="needs a named pipe and a symbolic link")
def test_what_cannot_be_read_is_passed_over(project):
    os.mkfifo(project.path / "pipe.txt")
    (project.path / "broken.txt").symlink_to("gone")
    assert project.run("check").returncode == 0
