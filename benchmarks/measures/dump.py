"""This topic indexes a whole catalogue, checks a file against the index, and checks the dump."""

from itertools import islice
from pathlib import Path

from benchmarks.measures.editing import measure_with_index
from benchmarks.records import FIRST_FILE, records
from benchmarks.timing import PICALINT, show, show_memory, side_by_side

_MILLION = 1_000_000


def measure(folder: Path) -> None:
    write_dumps(folder)
    measure_indexing(folder)
    measure_one_file(folder)
    measure_with_index(folder, folder / "million.index", _MILLION)
    measure_checking(folder)


def write_dumps(folder: Path) -> None:
    """The smaller dump is the first quarter of the larger."""
    for name in ("million", "quarter"):
        (folder / name / FIRST_FILE).parent.mkdir(parents=True)
        (folder / name / "picalint.toml").touch()
    with (
        (folder / "million" / FIRST_FILE).open("w", encoding="utf-8") as million,
        (folder / "quarter" / FIRST_FILE).open("w", encoding="utf-8") as quarter,
    ):
        for number, record in enumerate(records(_MILLION)):
            million.write(record + "\n")
            if number < _MILLION // 4:
                quarter.write(record + "\n")


def measure_indexing(folder: Path) -> None:
    commands = [
        [PICALINT, "index", "--quiet", f"{name}/{FIRST_FILE}", "-o", f"{name}.index"]
        for name in ("million", "quarter")
    ]
    million, quarter = side_by_side(commands, folder, 1)
    show("Indexing a million records, against 250,000", million, quarter)
    show_memory("  peak memory", million, "under 500")


def measure_one_file(folder: Path) -> None:
    """The file holds one title of each of four families, so the index has the other ends."""
    some = islice(records(_MILLION), 0, 20, 5)
    (folder / "new.pica3").write_text("\n".join(some), encoding="utf-8")
    check = [PICALINT, "check", "new.pica3"]
    with_index, alone = side_by_side([[*check, "--reference", "million.index"], check], folder, 20)
    show("One file against that index, against the file alone", with_index, alone)


def measure_checking(folder: Path) -> None:
    commands = [[PICALINT, "check", "--jobs", "1", name] for name in ("million", "quarter")]
    million, quarter = side_by_side(commands, folder, 1)
    show("Checking a million records in one file, against 250,000", million, quarter)
    show_memory("  peak memory", million, "under 500")
    show_memory("  peak memory for 250,000", quarter)
