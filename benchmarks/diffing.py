"""`--diff` against the check of the same files: `python -m benchmarks.diffing [RECORDS]`."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.records import records
from benchmarks.timing import PICALINT, Timing, side_by_side

_CHECK = [PICALINT, "check", "--jobs", "1"]


def with_holdings(count: int) -> str:
    """One record whose holdings repeat each other's lines, each with a slip to fix."""
    holdings = (
        f"E{number % 999 + 1:03} 12-08-94 : x\n7100 Z\xa0{number % 200}\n8032 1.1950 -\n"
        for number in range(count)
    )
    return "0500 Abxz\n4000 Seewind\n" + "".join(holdings)


def diff_against_check(root: Path, count: int) -> Iterator[tuple[str, Timing, Timing]]:
    inputs = {
        "one record with 3,000 holdings": (with_holdings(3000), 7),
        f"{count:,} records in one file": ("\n".join(records(count)), 2),
    }
    for number, (name, (text, rounds)) in enumerate(inputs.items()):
        folder = root / f"diff-{number}"
        folder.mkdir()
        (folder / "a.pica3").write_text(text, encoding="utf-8")
        diff, check = side_by_side([[*_CHECK, "--diff"], _CHECK], folder, rounds)
        yield f"--diff, {name}, against the check", diff, check


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        size = int(sys.argv[1]) if sys.argv[1:] else 100_000
        for work, diff, check in diff_against_check(Path(temporary), size):
            memory = f"{diff.megabytes:.0f} MB / {check.megabytes:.0f} MB"
            print(f"{work}: {diff.seconds / check.seconds:.2f} x, at most 3; {memory}")
