"""PICA+ against the release on PICA3, and the memory that a dump takes without the link rules."""

import shutil
import subprocess
from pathlib import Path

from benchmarks.records import FIRST_FILE, project
from benchmarks.release import RELEASE, released_picalint
from benchmarks.timing import PICALINT, show, show_memory, side_by_side

_CHECK = ["check", "--jobs", "1"]
_ENDINGS = {"pica-plain": "pp", "pica-normalized": "dat", "pica-xml": "xml"}
_PART = 100_000


def measure(folder: Path) -> None:
    _speed(folder)
    _memory(folder)


def _speed(folder: Path) -> None:
    pica3 = project(folder / "pica3", 10_000, 10_000)
    commands = [[*released_picalint(folder), *_CHECK, str(pica3)]]
    for form, ending in _ENDINGS.items():
        (own := folder / form).mkdir()
        (own / "picalint.toml").touch()
        _convert(pica3 / FIRST_FILE, form, own / f"records.{ending}")
        commands.append([PICALINT, *_CHECK, str(own)])
    released, *timings = side_by_side(commands, folder, 7)
    for form, timing in zip(_ENDINGS, timings, strict=True):
        aim = "at most 2" if form == "pica-plain" else ""
        show(f"10,000 records in {form}, against {RELEASE} on PICA3", timing, released, aim)


def _memory(folder: Path) -> None:
    """The large dump is the small one ten times over: no rule that runs compares records."""
    small, large = folder / "small.dat.gz", folder / "large.dat.gz"
    _convert(project(folder / "part", _PART, _PART) / FIRST_FILE, "pica-normalized", small)
    with large.open("wb") as file:
        for _ in range(10):
            with small.open("rb") as part:
                shutil.copyfileobj(part, file)
    commands = [[PICALINT, *_CHECK, "--ignore", "LNK", it.name] for it in (small, large)]
    of_small, of_large = side_by_side(commands, folder, 1)
    show_memory("100,000 records, normalized and gzipped, without link rules", of_small)
    show_memory("  a million", of_large, "the same")


def _convert(source: Path, form: str, target: Path) -> None:
    options = ["--quiet", "--to", form, "--output-file", str(target)]
    subprocess.run([PICALINT, "convert", *options, str(source)], check=True)
