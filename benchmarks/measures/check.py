"""`picalint check` against the release, and its start against the bare interpreter's."""

from pathlib import Path

from benchmarks.records import FIRST_FILE, project
from benchmarks.release import RELEASE, released_picalint
from benchmarks.timing import PICALINT, PYTHON, show, side_by_side


def measure(folder: Path) -> None:
    programs = [PICALINT], released_picalint(folder)

    records = project(folder / "whole", 10_000, 10_000)
    for name, options in (("--jobs 1", ["--jobs", "1"]), ("no option", [])):
        whole = [[*program, "check", *options] for program in programs]
        today, released = side_by_side(whole, records, 7)
        show(f"10,000 records, {name}, against {RELEASE}", today, released, "at most 1.5")

    first = [[*program, "check", FIRST_FILE] for program in programs]
    bare = [PYTHON, "-c", "pass"]
    today, released, python = side_by_side([*first, bare], project(folder / "small", 4, 4), 20)
    show("One small file, against python -c pass", today, python, "at most 9")
    show(f"  the same at {RELEASE}", released, python)

    today, released = side_by_side(first, project(folder / "many", 10_000, 1), 5)
    show(f"One file among 10,000, against {RELEASE}", today, released)
