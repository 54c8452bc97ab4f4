"""This topic times `--diff` against the check of the same files."""

from pathlib import Path

from benchmarks.records import project
from benchmarks.timing import PICALINT, show, show_memory, side_by_side

_CHECK = [PICALINT, "check", "--quiet", "--jobs", "1"]


def measure(folder: Path) -> None:
    holdings = folder / "holdings"
    holdings.mkdir()
    (holdings / "a.pica3").write_text(_with_holdings(3000), encoding="utf-8")
    diff, check = side_by_side([[*_CHECK, "--diff"], _CHECK], holdings, 7)
    show("--diff, one record with 3,000 holdings, against the check", diff, check)

    large = project(folder / "large", 100_000, 100_000)
    diff, check = side_by_side([[*_CHECK, "--diff"], _CHECK], large, 1)
    show("--diff, 100,000 records in one file, against the check", diff, check)
    show_memory("  peak memory of --diff", diff)
    show_memory("  peak memory of the check", check)


def _with_holdings(count: int) -> str:
    """The holdings repeat each other's lines, and each has a blank too many."""
    holdings = (
        f"70{number % 99 + 1:02} 12-08-94 : x\n7100  Z {number % 200}\n8032 1.1950 -\n"
        for number in range(count)
    )
    return "0500 Abxz\n4000 Seewind\n" + "".join(holdings)
