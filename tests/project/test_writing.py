"""Whatever goes wrong, a record file is either as it was or wholly fixed."""

import errno
import os
import sys

import pytest

from picalint.project.plugins import load_rules
from picalint.project.resolver import Options, Resolver
from picalint.run.run import Run
from tests.support import HEAD, WINDOWS, A, needs_symlinks, not_on_windows

if not WINDOWS:
    import resource

FAULTY = HEAD + f"4241 Beilage zu!{A}!\n"
MENDED = FAULTY.replace("Beilage", "Supplement")


def limit(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


@needs_symlinks
def test_mode_and_symbolic_link_survive(project):
    real = project.write("store/real.txt", FAULTY)
    real.chmod(0o640)
    (project.path / "a.pica3").symlink_to(real)
    assert project.run("check", "--fix").returncode == 0
    assert (project.path / "a.pica3").is_symlink()
    assert (real.read_text(), real.stat().st_mode & 0o777) == (MENDED, 0o640)


def test_a_sound_file_is_not_touched(project):
    project.write("a.pica3", FAULTY)
    sound = project.write("b.pica3", MENDED)
    before = sound.stat()
    assert project.run("check", "--fix").returncode == 0
    assert (sound.stat().st_ino, sound.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_a_read_only_file_is_left_and_its_finding_remains(project):
    project.write("a.pica3", FAULTY).chmod(0o444)
    project.write("b.pica3", FAULTY)
    result = project.run("check", "--fix")
    assert result.returncode == 2
    assert "a.pica3: is read-only" in result.err
    assert "Made 1 fix in 1 file.\nChecked 2 files: 1 error." in result.out
    assert (project.read("a.pica3"), project.read("b.pica3")) == (FAULTY, MENDED)


def test_text_that_the_encoding_cannot_hold_is_not_written(project):
    project.write("picalint.toml", 'unicode-form = "NFD"')
    path = project.write("a.pica3", data := (FAULTY + "4201 Küste\n").encode("cp1252"))
    result = project.run("check", "--fix")
    assert result.returncode == 2
    assert "cp1252 can't hold" in result.err
    assert path.read_bytes() == data


@pytest.mark.parametrize("meanwhile", ["edited", "deleted"])
def test_a_file_that_changed_meanwhile_is_left(project, meanwhile):
    path = project.write("a.pica3", FAULTY)
    run = Run(Resolver(Options(), load_rules().rules))
    run.scan([str(path)])
    fixer, _ = run.fix(unsafe=False)
    if meanwhile == "edited":
        path.write_text(HEAD)
    else:
        path.unlink()
    assert not run.write(fixer)
    assert "a.pica3" in str(run.errors[0])
    assert {it.name: it.read_text() for it in project.path.glob("*.pica3")} == (
        {"a.pica3": HEAD} if meanwhile == "edited" else {}
    )


def test_a_full_disk_leaves_the_file_and_no_litter(project, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    project.write("a.pica3", FAULTY)
    if WINDOWS:  # It has no limit on the size of a process's files.
        monkeypatch.setattr(os, "fsync", fail)
        result = project.run("check", "--fix")
    else:
        result = project.run("check", "--fix", preexec_fn=limit(resource.RLIMIT_FSIZE, 20))
    assert result.returncode == 2
    assert "can't be written" in result.err
    assert project.read("a.pica3") == FAULTY
    assert sorted(os.listdir(project.path)) == ["a.pica3", "picalint.toml"]


@pytest.mark.parametrize(
    ("end", "status"),
    [("signal.raise_signal(signal.SIGINT)", 130), ("os._exit(9)", 9)],
    ids=["Ctrl+C", "killed"],
)
def test_a_signal_in_the_middle_of_writing_damages_nothing(project, end, status):
    for name in "abc":
        project.write(f"{name}.pica3", FAULTY)
    script = f"""
import os, signal, sys
from picalint.cli.main import main
signal.signal(signal.SIGINT, signal.default_int_handler)
calls = []
os.fsync = lambda _: calls.append(1) or len(calls) == 2 and {end}
sys.exit(main(["check", "--fix"]))
"""
    assert project.call(sys.executable, "-c", script).returncode == status
    assert [project.read(f"{name}.pica3") for name in "abc"] == [MENDED, FAULTY, FAULTY]
    assert project.places() == ["REL003 b.pica3:3", "REL003 c.pica3:3"]


@not_on_windows("it has no limit on a process's address space")
def test_a_huge_line_is_refused_under_a_cap_on_memory(project):
    with (project.path / "a.pica3").open("wb") as file:
        file.write(HEAD.encode() + b"4201 " + b"a" * 5000)
        file.truncate(400 << 20)
    result = project.run("check", "--jobs", "1", preexec_fn=limit(resource.RLIMIT_AS, 200 << 20))
    assert result.returncode == 2
    assert "line 3 is longer than the limit" in result.err
