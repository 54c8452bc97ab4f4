"""Only the Python that the builder vouches for gets into the extension for Windows."""

import hashlib
import io
import sys
import zipfile

import pytest

from scripts.build_windows_extension import checked_archive
from tests.support import ROOT

X64, ARM64 = b"\x64\x86", b"\x64\xaa"


def archive(minor=13, machine=X64, folder=""):
    program = b"MZ".ljust(0x3C) + (0x40).to_bytes(4, "little") + b"PE\0\0" + machine
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as file:
        for name in ("python.exe", f"python3{minor}._pth", "LICENSE.txt"):
            file.writestr(zipfile.ZipInfo(folder + name), program)
    return data.getvalue()


def sha256(data):
    return hashlib.sha256(data).hexdigest()


def test_the_hash_may_be_in_capitals_as_windows_prints_it():
    assert "python.exe" in checked_archive(archive(), sha256(archive()).upper()).namelist()


@pytest.mark.parametrize(
    ("data", "vouched_for", "cause"),
    [
        (archive(), archive(minor=12), "has the SHA-256"),
        (archive(minor=10), None, "holds Python 3.10"),
        (archive(machine=ARM64), None, "another processor"),
        (archive(folder="tools/"), None, "no Windows embeddable package"),
        (b"<html>", None, "can't be read"),
    ],
    ids=["hash", "old", "processor", "layout", "no zip"],
)
def test_an_unfit_archive_builds_nothing(folder, data, vouched_for, cause):
    folder.write("python.zip", data)
    script = ROOT / "scripts" / "build_windows_extension.py"
    result = folder.call(
        sys.executable, script, "python.zip", sha256(vouched_for or data), "a.vsix"
    )
    assert (result.returncode, cause in result.err) == (1, True)
    assert not (folder.path / "a.vsix").exists()
