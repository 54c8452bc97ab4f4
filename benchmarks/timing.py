"""This module times whole processes, and prints the ratio of two timings."""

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


class Timing(NamedTuple):
    seconds: float
    cpu_seconds: float = 0
    """This counts the process and its children. Other work on the machine disturbs it less."""
    megabytes: float = 0
    """This is the peak memory of the largest process."""
    output_digest: bytes = b""


def side_by_side(commands: Sequence[Sequence[str]], folder: Path, rounds: int) -> list[Timing]:
    """Return each command's best times. They take turns, so that a busy moment hits them alike."""
    runs = [[_time(command, folder) for command in commands] for _ in range(rounds)]
    return [
        min(timings)._replace(cpu_seconds=min(timing.cpu_seconds for timing in timings))
        for timings in zip(*runs, strict=True)
    ]


def show(work: str, measured: Timing, against: Timing, aim: str = "") -> None:
    times = f"{measured.seconds:.3f} s / {against.seconds:.3f} s"
    if against.cpu_seconds:
        times += f", in CPU time {measured.cpu_seconds / against.cpu_seconds:.2f} x"
    print(f"{work:<68} {measured.seconds / against.seconds:5.2f} x  {aim:<12} {times}", flush=True)


def show_memory(work: str, measured: Timing, aim: str = "") -> None:
    print(f"{work:<68} {measured.megabytes:4.0f} MB  {aim}", flush=True)


def _time(command: Sequence[str], folder: Path) -> Timing:
    output = folder / "output.log"
    with output.open("wb") as file:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=file)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        raise SystemExit(f"{command} ended with status {process.returncode}")
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    # In pieces, because a child's peak memory starts from that of this process.
    with output.open("rb") as written:
        digest = hashlib.file_digest(written, "sha256").digest()
    return Timing(seconds, usage.ru_utime + usage.ru_stime, kilobytes / 1024, digest)
