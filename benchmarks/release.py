"""This module takes from Git the release that the speed guard compares with."""

import compileall
import shutil
import subprocess
from pathlib import Path

from benchmarks.timing import PYTHON

RELEASE = "9c65dd4"

_LAUNCHER = """\
from picalint.cli.main import run_and_exit

if __name__ == "__main__":
    run_and_exit()
"""


def released_picalint(folder: Path) -> list[str]:
    """Unpacks the release into `folder`, and gives the command that starts it."""
    archive, home = folder / "release.tar", folder / "release"
    command = ["git", "archive", "--output", str(archive), RELEASE, "picalint"]
    if subprocess.run(command, cwd=Path(__file__).parent.parent, check=False).returncode:
        raise SystemExit(f"The benchmarks need a Git clone that holds the commit {RELEASE}.")
    shutil.unpack_archive(archive, home)
    compileall.compile_dir(home, quiet=1)
    # A script's own folder comes first on the path, before the installed picalint.
    launcher = home / "launch.py"
    launcher.write_text(_LAUNCHER, encoding="utf-8")
    return [PYTHON, str(launcher)]
