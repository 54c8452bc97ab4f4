"""This topic guards against a slowdown, by timing today's code against a release."""

from pathlib import Path

from benchmarks.records import FIRST_FILE, project
from benchmarks.release import RELEASE, released_picalint
from benchmarks.timing import PICALINT, show, side_by_side


def measure(folder: Path) -> None:
    programs = [PICALINT], released_picalint(folder)

    whole = [[*program, "check", "--jobs", "1"] for program in programs]
    today, released = side_by_side(whole, project(folder / "whole", 10_000, 10_000), 3)
    show(f"10,000 records, against {RELEASE}", today, released, "at most 2")

    first = [[*program, "check", FIRST_FILE] for program in programs]
    today, released = side_by_side(first, project(folder / "many", 10_000, 1), 3)
    show(f"One file among 10,000, against {RELEASE}", today, released, "at most 1")
