"""`make bench`: prints each measure as a ratio, beside its limit."""

import os
import platform
import shlex
import tempfile
from pathlib import Path

from benchmarks.editing import edit_against_opening
from benchmarks.records import records
from benchmarks.timing import PICALINT, PYTHON, Timing, bare_loop, side_by_side

CHECK = [PICALINT, "check"]
ONE_JOB = ["--jobs", "1"]


def show(work: str, measured: Timing, against: Timing, limit: str) -> None:
    times = f"{measured.seconds:.3f} s / {against.seconds:.3f} s"
    print(
        f"{work:<68} {measured.seconds / against.seconds:5.2f} x  {limit:<12} {times}", flush=True
    )


def project(root: Path, name: str, count: int, per_file: int) -> Path:
    """A folder with a configuration, so that the link rules see all of its records."""
    folder = root / name
    (folder / "records").mkdir(parents=True)
    (folder / "picalint.toml").touch()
    for number, record in enumerate(records(count)):
        part = number // per_file
        path = folder / "records" / f"{part // 500:03}" / f"{part:06}.pica3"
        path.parent.mkdir(exist_ok=True)
        with path.open("a", encoding="utf-8") as file:
            file.write(record + "\n")
    return folder


def measure_command(root: Path) -> None:
    first = str(Path("records", "000", "000000.pica3"))
    medium = project(root, "medium", 10_000, 10_000)
    check, loop = side_by_side([CHECK + ONE_JOB, bare_loop(medium / first)], medium, 7)
    show("10,000 records, --jobs 1, against the loop", check, loop, "at most 12")

    small = project(root, "small", 4, 4)
    start, python = side_by_side([[*CHECK, first], [PYTHON, "-c", "pass"]], small, 20)
    show("One small file, against python -c pass", start, python, "at most 8")

    many = project(root, "many", 10_000, 1)
    one, loop = side_by_side([[*CHECK, first], bare_loop(many / "records")], many, 7)
    show("One file of 10,000, against the loop over all", one, loop, "at most 5")

    for name, per_file in (("one file", 100_000), ("100,000 files", 1)):
        large = project(root, name, 100_000, per_file)
        tenth = [*CHECK, *ONE_JOB, str(medium if per_file > 1 else many)]
        commands = [CHECK + ONE_JOB, [*CHECK, "--jobs", "2"], tenth]
        serial, parallel, smaller = side_by_side(commands, large, 3)
        if serial.output_digest != parallel.output_digest:
            raise SystemExit("The output depends on --jobs")
        show(f"100,000 records in {name}, --jobs 1 against 2", serial, parallel, "at least 1.6")
        show(f"100,000 records in {name}, against 10,000", serial, smaller, "at most 11")
        print(f"{'  peak memory with --jobs 1':<68} {serial.megabytes:4.0f} MB  at most 300")


def measure_machine(root: Path) -> None:
    """What two cores give when nothing at all is shared: the most that `--jobs 2` could reach."""
    command = shlex.join([*CHECK, *ONE_JOB, "--exit-zero"])
    scripts = [f"{command}; {command}", f"{command} & {command}; wait"]
    in_turn, at_once = side_by_side([["sh", "-c", it] for it in scripts], root / "medium", 7)
    show("This machine: two separate runs in turn against at once", in_turn, at_once, "")


def measure_server(root: Path) -> None:
    sound = "\n".join(records(2000))
    faulty = sound.replace("/1ger", "/1deu").replace("Erscheint auch", "Erscheint aus")
    for name, text in (("", sound), (" with thousands of findings", faulty)):
        edit, opening = edit_against_opening(root, text)
        show(f"Editor, 2,000 records{name}: edit against open", edit, opening, "at most 0.25")


if __name__ == "__main__":
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as temporary:
        measure_command(Path(temporary))
        measure_machine(Path(temporary))
        measure_server(Path(temporary))
