from tests.support import HEAD, A, needs_symlinks, record

FAULTY = HEAD + f"4241 Beilage zu!{A}!\n"


def paths(folder, *arguments, **options):
    return [finding["path"] for finding in folder.findings(*arguments, **options)]


def test_folders_are_searched_for_record_files_in_any_case(project):
    for name in ("a.PICA3", "b.p3", "sub/c.Pica", "sub/d.dnl", "e.rec", ".git/f.pica3"):
        project.write(name, FAULTY)
    assert paths(project) == ["a.PICA3", "b.p3", "sub/c.Pica", "sub/d.dnl"]
    assert paths(project, "e.rec", "./e.rec") == ["e.rec"]
    assert paths(project, "sub/*.dnl") == ["sub/d.dnl"]
    project.write("picalint.toml", 'include = ["*.rec"]')
    assert paths(project) == ["e.rec"]


def test_gitignore_is_honoured_at_every_level(project):
    project.write(".gitignore", "tmp/\n*.dnl\n!\n")
    project.write("sub/.gitignore", "!keep.dnl\n/x.pica3\n")
    for name in ("tmp/a.pica3", "sub/a.dnl", "sub/keep.dnl", "sub/x.pica3", "x.pica3"):
        project.write(name, FAULTY)
    assert paths(project) == ["sub/keep.dnl", "x.pica3"]
    assert paths(project, "sub") == ["sub/keep.dnl"]


def test_exclude_is_matched_below_the_root_only(folder):
    folder.write("old/repo/picalint.toml", 'exclude = ["old"]')
    for name in ("a.pica3", "old/b.pica3"):
        folder.write(f"old/repo/{name}", FAULTY)
    here = {"cwd": "old/repo"}
    assert paths(folder, **here) == ["a.pica3"]
    assert paths(folder, "a.pica3", "old/b.pica3", **here) == ["a.pica3", "old/b.pica3"]
    assert paths(folder, "--force-exclude", "a.pica3", "old/b.pica3", **here) == ["a.pica3"]
    assert paths(folder, "--exclude", "a.*", **here) == []


@needs_symlinks
def test_links_to_files_count_once_and_loops_do_no_harm(project):
    project.write("z.pica3", record(A))
    (project.path / "alias.pica3").symlink_to("z.pica3")
    (project.path / "loop").symlink_to(".")
    assert project.codes() == []
    assert project.codes("alias.pica3", "loop/z.pica3") == []
    (project.path / "self.pica3").symlink_to("self.pica3")
    result = project.run("check")
    assert result.returncode == 2
    assert "self.pica3: can't be read" in result.err


def test_finding_no_file_says_what_was_looked_for(project):
    result = project.run("check")
    assert (result.returncode, result.out) == (0, "")
    assert "*.pica3, *.p3, *.pica, *.dnl" in result.err


def test_one_bad_file_does_not_stop_the_others(project):
    project.write("a.pica3", FAULTY)
    project.write("cut.pica3", HEAD.encode("utf-16") + b"x")
    result = project.run("check", "gone.pica3", "cut.pica3", "a.pica3", "--exit-zero")
    assert result.returncode == 2
    assert "REL003" in result.out
    assert "gone.pica3: can't be read" in result.err
    assert "cut.pica3: is damaged" in result.err
