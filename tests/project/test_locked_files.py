"""WinIBW and Excel hold their files open, and Windows then lets nobody replace them."""

import threading
from contextlib import contextmanager

import pytest

from picalint.project.files import write_atomically
from tests.support import HEAD, A, only_on_windows

pytestmark = only_on_windows("other systems don't lock a file that is open")

FAULTY = HEAD + f"4241 Beilage zu!{A}!\n"
SHARED_WITH_NOBODY, SHARED_WITH_READERS, SHARED_WITH_WRITERS = 0, 1, 3


@contextmanager
def held(path, sharing):
    import _winapi

    access = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE
    handle = _winapi.CreateFile(str(path), access, sharing, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


@pytest.mark.parametrize("sharing", [SHARED_WITH_NOBODY, SHARED_WITH_READERS, SHARED_WITH_WRITERS])
def test_an_open_file_is_named_and_left_whole(project, sharing):
    project.write("b.pica3", FAULTY)
    with held(project.write("ä.pica3", FAULTY), sharing):
        result = project.run("check", "--fix")
    assert result.returncode == 2
    assert "ä.pica3: can't be" in result.err
    assert "another program has it open" in result.err
    assert project.read("ä.pica3") == FAULTY
    assert "Supplement" in project.read("b.pica3")
    assert not list(project.path.glob("*.tmp"))


def test_so_is_a_report_that_excel_shows(project):
    project.write("a.pica3", FAULTY)
    with held(project.write("report.csv", "old"), SHARED_WITH_READERS):
        result = project.run("check", "--output-format", "csv", "-o", "report.csv", "--lang", "de")
    assert (result.returncode, project.read("report.csv")) == (2, "old")
    assert "ein anderes Programm hat die Datei geöffnet" in result.err


def test_a_file_that_is_held_for_a_moment_is_written(project):
    path = project.write("a.pica3", "old")
    scanner = path.open("rb")
    threading.Timer(0.02, scanner.close).start()
    write_atomically(str(path), b"new", b"old")
    assert project.read("a.pica3") == "new"
