import os
import re

import yaml

from picalint.project.content_detection import OPEN_ENDINGS
from tests.support import HEAD, ROOT, A, B, not_on_windows, record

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


@not_on_windows("its named pipes lie in no folder")
def test_what_cannot_be_read_is_passed_over(project):
    os.mkfifo(project.path / "pipe.txt")
    (project.path / "broken.txt").symlink_to("gone")
    assert project.run("check").returncode == 0


def test_a_named_file_is_checked_unless_only_records_are_asked_for(project):
    project.write("notes.txt", "prose\n")
    project.write("a.rec", FAULTY)
    assert project.codes("notes.txt") != []
    assert project.codes("--only-records", "notes.txt", "a.rec") == ["REL003"]
    assert project.run("check", "--only-records", "gone.txt").returncode == 2


def test_the_hooks_hand_over_every_open_ending():
    for hook in yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text(encoding="utf-8")):
        assert all(re.search(hook["files"], ending) for ending in OPEN_ENDINGS)
