"""`python -m benchmarks.mistakes` plants everyday mistakes in sound records and counts those found.

The records and two lists of mistakes are in the folder `everyday`. Each mistake is planted by
itself, and counts as found if the default rules then report anything. The records end in `.sound`,
so that they are not taken for records of this repository, whose IDNs they share.
"""

import argparse
import re
from pathlib import Path
from typing import NamedTuple

from picalint import check_text

FOLDER = Path(__file__).parent / "everyday"
LISTS = ("mistakes.txt", "more_mistakes.txt")
_BLANK_LINE = "(blank)"


class Mistake(NamedTuple):
    """One mistake, with the name of the file that it is planted in and the steps that plant it."""

    file: str
    name: str
    steps: list[str]


def read_mistakes(list_name: str) -> list[Mistake]:
    mistakes = []
    for entry in re.split(r"(?m)^=== ", (FOLDER / list_name).read_text("utf-8"))[1:]:
        heading, *steps = entry.strip().split("\n")
        file, _, name = heading.partition(": ")
        mistakes.append(Mistake(file, name, steps))
    return mistakes


def sound_text(file: str) -> str:
    return (FOLDER / f"{file}.sound").read_text("utf-8")


def planted(mistake: Mistake) -> str:
    """Return the text of the mistake's file with the mistake in it."""
    lines = sound_text(mistake.file).split("\n")
    place = 0
    for step in mistake.steps:
        action, text = step[0], step[2:]
        if action == "+":
            lines.insert(place, text)
            place += 1
            continue
        while not (lines[place] or _BLANK_LINE).startswith(text):
            place += 1
        if action == "-":
            del lines[place]
        else:
            place += 1
    return "\n".join(lines)


def codes_in(text: str) -> list[str]:
    return [finding.code for finding in check_text(text, config={})]


def measure(list_name: str, *, names_misses: bool) -> None:
    """Print how many mistakes of one list are found, for each file of sound records."""
    print(list_name)
    counts: dict[str, list[int]] = {}
    for mistake in read_mistakes(list_name):
        if mistake.file not in counts and (codes := codes_in(sound_text(mistake.file))):
            raise SystemExit(f"The sound records in {mistake.file} have findings: {codes}")
        codes = codes_in(planted(mistake))
        counts.setdefault(mistake.file, []).append(len(codes))
        if names_misses and len(codes) != 1:
            print(f"{mistake.file}: {mistake.name}: {' '.join(codes) or 'missed'}")
    counts["all"] = [count for found in counts.values() for count in found]
    print(f"{'':<14}{'planted':>8}{'found':>8}{'once':>8}")
    for file, found in counts.items():
        print(f"{file:<14}{len(found):>8}{len(found) - found.count(0):>8}{found.count(1):>8}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.mistakes")
    parser.add_argument("--list", action="store_true", help="print those not found exactly once")
    options = parser.parse_args()
    for list_name in LISTS:
        measure(list_name, names_misses=options.list)


if __name__ == "__main__":
    main()
