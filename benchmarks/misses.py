"""`python -m benchmarks.misses FILE...` plants slips in the files' records and counts those found.

Each slip goes into a copy of one record. The fields take turns, so rare ones count as often as
common ones. A slip is found if the copy has a finding that the record had not.
"""

import argparse
import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, islice, zip_longest
from pathlib import Path
from typing import NamedTuple

from benchmarks.slips import SLIPS, Slip
from picalint import check_text
from picalint.formats.reader import Reader, ReadRecord
from picalint.profiles.detection import detect_catalogue
from picalint.profiles.loader import load_profile
from picalint.records.record import Record


class Planted(NamedTuple):
    record: Record
    place: int
    line: str


def read_records(path: Path) -> list[Record]:
    with path.open("rb") as file:
        reader = Reader(file)
        if reader.format.line_format.is_plus:
            raise SystemExit(f"{path} is PICA+; `picalint convert` makes PICA3 of it.")
        items = reader.records(load_profile(detect_catalogue(reader.head)))
        return [item.record for item in items if isinstance(item, ReadRecord)]


def plant(records: list[Record], slip: Slip, chance: random.Random) -> Iterator[Planted]:
    by_field: dict[object, list[Planted]] = defaultdict(list)
    for record in records:
        for field in record.fields():
            if field.definition and not field.definition.system and field.role != "relationship":
                lines = [line for line in slip(field, chance) if line != field.text]
                by_field[field.definition] += (Planted(record, field.index, it) for it in lines)
    for candidates in by_field.values():
        chance.shuffle(candidates)
    return filter(None, chain.from_iterable(zip_longest(*by_field.values())))


def new_findings(planted: Planted) -> list[str]:
    record, lines = planted.record, [line.raw for line in planted.record.lines]
    lines[planted.place] = planted.line
    config = {"profile": record.profile.name}
    before, after = (
        Counter((it.line, it.code) for it in check_text(text, config=config))
        for text in (record.text, "\n".join(lines))
    )
    return [code for _, code in (after - before).elements()]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.misses")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="records in PICA3")
    parser.add_argument("--count", type=int, default=500, help="most slips of each kind")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--list", action="store_true", help="print those not found exactly once")
    options = parser.parse_args()
    records = [record for path in options.files for record in read_records(path)]
    chance = random.Random(options.seed)
    counts: dict[str, list[int]] = {}
    for name, slip in SLIPS.items():
        counts[name] = []
        for planted in islice(plant(records, slip, chance), options.count):
            codes = new_findings(planted)
            counts[name].append(len(codes))
            if options.list and len(codes) != 1:
                print(f"{name}: {planted.record.profile.name}: {codes} {planted.line}")
    counts["all"] = list(chain.from_iterable(counts.values()))
    print(f"{len(records)} records\n{'':<24}{'planted':>8}{'found':>8}{'once':>8}")
    for name, found in counts.items():
        if total := len(found):
            shares = (total - found.count(0)) / total, found.count(1) / total
            print(f"{name:<24}{total:>8}{shares[0]:>8.1%}{shares[1]:>8.1%}")


if __name__ == "__main__":
    main()
