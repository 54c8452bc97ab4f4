"""This topic shows how time and memory grow with the number of records."""

from pathlib import Path

from benchmarks.records import project
from benchmarks.timing import PICALINT, show, show_memory, side_by_side

_CHECK = [PICALINT, "check", "--jobs"]


def measure(folder: Path) -> None:
    for layout, per_file in (("one file", 100_000), ("as many files", 1)):
        large = project(folder / layout / "large", 100_000, per_file)
        tenth = project(folder / layout / "tenth", 10_000, per_file)
        commands = [[*_CHECK, "1"], [*_CHECK, "2"], [*_CHECK, "1", str(tenth)]]
        one_job, two_jobs, smaller = side_by_side(commands, large, 1)
        if one_job.output_digest != two_jobs.output_digest:
            raise SystemExit("The output depends on --jobs")
        show(f"100,000 records in {layout}, against 10,000", one_job, smaller)
        show_memory("  peak memory with --jobs 1", one_job, "under 500")
        show("  --jobs 2 against --jobs 1", two_jobs, one_job)
