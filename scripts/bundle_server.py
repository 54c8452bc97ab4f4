"""Puts the server and the packages that it imports into the VS Code extension."""

import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
EXTENSION = ROOT / "vscode-extension"
LIBS = EXTENSION / "server" / "libs"
ONLY_FOR_THE_COMMAND = ("rich", "xlsxwriter")
# With these, pip refuses any package that would not run on every platform.
PORTABLE = ["--only-binary=:all:", "--platform=any", "--implementation=py", "--python-version=3.11"]


def install(*arguments: str) -> None:
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile"]
    subprocess.run([*command, f"--target={LIBS}", *arguments], check=True)


def main() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    shutil.rmtree(LIBS, ignore_errors=True)
    needed = [it for it in project["dependencies"] if not it.startswith(ONLY_FOR_THE_COMMAND)]
    install(*PORTABLE, *needed)
    install("--no-deps", str(ROOT))
    # These hold paths of the machine that builds.
    shutil.rmtree(LIBS / "bin", ignore_errors=True)
    for path in LIBS.glob("*.dist-info/direct_url.json"):
        path.unlink()
    shutil.copy(ROOT / "LICENSE", EXTENSION)


if __name__ == "__main__":
    main()
