"""Builds the VS Code extension for 64-bit Windows with Python inside it."""

import argparse
import hashlib
import io
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

EXTENSION = Path(__file__).resolve().parent.parent / "vscode-extension"
OLDEST_MINOR = 11
_PROGRAM_FOR_X64 = b"PE\0\0\x64\x86"


class UnfitArchiveError(Exception):
    """Its text completes a sentence that starts with the archive's name."""


def checked_archive(data: bytes, sha256: str) -> zipfile.ZipFile:
    if (actual := hashlib.sha256(data).hexdigest()) != sha256.strip().lower():
        raise UnfitArchiveError(f"has the SHA-256 {actual}, not {sha256}")
    archive = zipfile.ZipFile(io.BytesIO(data))
    names = archive.namelist()
    minors = [int(it[1]) for name in names if (it := re.fullmatch(r"python3(\d+)\._pth", name))]
    if not minors or not {"python.exe", "LICENSE.txt"}.issubset(names):
        raise UnfitArchiveError("is no Windows embeddable package of Python")
    if minors[0] < OLDEST_MINOR:
        raise UnfitArchiveError(f"holds Python 3.{minors[0]}, not 3.{OLDEST_MINOR} or newer")
    program = archive.read("python.exe")
    if not program.startswith(_PROGRAM_FOR_X64, int.from_bytes(program[0x3C:0x40], "little")):
        raise UnfitArchiveError("is for another processor; take the one named `embed-amd64`")
    return archive


def package(archive: zipfile.ZipFile, out: Path) -> None:
    """The usual list of files leaves `python` out, so the plain extension never gets it."""
    python, listing = EXTENSION / "python", EXTENSION / "build" / "windows.vscodeignore"
    for folder in (listing.parent, out.parent):
        folder.mkdir(parents=True, exist_ok=True)
    listing.write_bytes((EXTENSION / ".vscodeignore").read_bytes() + b"!python/\n")
    shutil.rmtree(python, ignore_errors=True)
    try:
        archive.extractall(python)
        options = ["--target", "win32-x64", "--ignoreFile", str(listing), "--out", str(out)]
        npm = shutil.which("npm") or "npm"
        subprocess.run([npm, "run", "package", "--", *options], cwd=EXTENSION, check=True)
    finally:
        shutil.rmtree(python, ignore_errors=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=Path, help="such as python-3.13.7-embed-amd64.zip")
    parser.add_argument("sha256", help="the hash that its publisher gives")
    parser.add_argument("out", type=Path, help="the .vsix to write")
    arguments = parser.parse_args()
    try:
        archive = checked_archive(arguments.archive.read_bytes(), arguments.sha256)
    except UnfitArchiveError as error:
        sys.exit(f"{arguments.archive} {error}")
    except (OSError, zipfile.BadZipFile) as error:
        sys.exit(f"{arguments.archive} can't be read: {error}")
    package(archive, arguments.out.resolve())


if __name__ == "__main__":
    main()
