"""Timing whole processes."""

import hashlib
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

PYTHON = sys.executable
PICALINT = str(Path(PYTHON).with_name("picalint"))

_LOOP = """
import os, sys
def loop(path):
    with open(path, encoding="utf-8") as file:
        for line in file:
            line.split(" ", 1)
if os.path.isfile(sys.argv[1]):
    loop(sys.argv[1])
for folder, _, names in os.walk(sys.argv[1]):
    for name in names:
        loop(os.path.join(folder, name))
"""


class Timing(NamedTuple):
    seconds: float
    megabytes: float = 0
    """The peak of the largest process."""
    output_digest: bytes = b""


def bare_loop(path: Path) -> list[str]:
    """The baseline: read the same files, and split each line at its first blank."""
    return [PYTHON, "-c", _LOOP, str(path)]


def side_by_side(commands: Sequence[Sequence[str]], folder: Path, rounds: int) -> list[Timing]:
    """Each command's best time. They take turns, so that a busy moment hits them alike."""
    runs = [[_time(command, folder) for command in commands] for _ in range(rounds)]
    return [min(timings) for timings in zip(*runs, strict=True)]


def _time(command: Sequence[str], folder: Path) -> Timing:
    output = folder / "output.txt"
    with output.open("wb") as file:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=file)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        raise SystemExit(f"{command} ended with status {process.returncode}")
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    return Timing(seconds, kilobytes / 1024, hashlib.sha256(output.read_bytes()).digest())
