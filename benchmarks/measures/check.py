"""This topic times `picalint check` against a bare line loop and the bare interpreter."""

import subprocess
from pathlib import Path

from benchmarks.records import FIRST_FILE, project
from benchmarks.timing import PICALINT, PYTHON, show, show_memory, side_by_side

_CHECK = [PICALINT, "check", "--jobs", "1"]
_ENDINGS = {"pica-plain": "pp", "pica-normalized": "dat", "pica-xml": "xml"}
_LINE_LOOP = "import sys\nfor line in open(sys.argv[1], encoding='utf-8'): line.partition(' ')"


def measure(folder: Path) -> None:
    records = project(folder / "whole", 10_000, 10_000)
    commands = {"PICA3": _CHECK, "PICA3, on all cores": [PICALINT, "check"]}
    for format, ending in _ENDINGS.items():
        converted = folder / format / f"records.{ending}"
        converted.parent.mkdir()
        options = ["--quiet", "--to", format, "--output-file", str(converted)]
        subprocess.run([PICALINT, "convert", *options, str(records / FIRST_FILE)], check=True)
        commands[format] = [*_CHECK, str(converted)]
    loop = [PYTHON, "-c", _LINE_LOOP, FIRST_FILE]
    *timings, of_loop = side_by_side([*commands.values(), loop], records, 3)
    for name, timing in zip(commands, timings, strict=True):
        show(f"10,000 records in {name}, against a line loop", timing, of_loop)
        show_memory("  peak memory", timing)

    one_file = [[PICALINT, "check", FIRST_FILE], [PYTHON, "-c", "pass"]]
    alone, python = side_by_side(one_file, project(folder / "small", 4, 4), 20)
    show("One small file, against python -c pass", alone, python, "at most 13")
    among_many, python = side_by_side(one_file, project(folder / "many", 10_000, 1), 3)
    show("One file among 10,000, against python -c pass", among_many, python)
