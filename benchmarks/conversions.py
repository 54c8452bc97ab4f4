"""`python -m benchmarks.conversions FILE` counts the fields of a PICA+ file that `convert` keeps.

They go to PICA3 and back. With `--twin`, the same records as the catalogue wrote them in PICA3,
each way is also held against the catalogue's own result. Holdings and expansions don't count.
"""

import argparse
import re
import subprocess
from collections import Counter
from pathlib import Path

from benchmarks.timing import PICALINT

_TITLE_FIELD_IN_PLUS = re.compile(r"^0\d\d[A-Z@](?:/\d+)? .*", re.MULTILINE)
_FIELD_IN_PICA3 = re.compile(r"^\d\d[\dA-Z]{1,2} .*", re.MULTILINE)
# Written here anew, so that the measure doesn't rest on the reader that it measures.
_TEXT = r"(?:[^$\n]|\$\$)*"
# A tenth digit is the start of a glued notation, such as 83.12, if that goes on.
_LINK = r"\$9[\dX]{9}(?:[\dX](?![\d.]))?"
_COPY_OF_AUTHORITY = rf"\$7T{_TEXT}(?:\$(?!B|4|E\D).{_TEXT})*"
_COPY_OF_TITLE = r"(?:\$4aut)?\$(?:g[A-Z][a-z]|[DY]).*"
_LINK_WITH_EXPANSION = re.compile(
    rf"({_LINK})(?:\$8{_TEXT}|{_COPY_OF_AUTHORITY}|{_COPY_OF_TITLE}|{_TEXT})"
)
_NO_OCCURRENCE = re.compile(r"(?<=^0\d\d[A-Z@])/00(?= )", re.MULTILINE)


def convert(source: Path | str, form: str) -> str:
    """Of a file, or of a text."""
    name, text = (str(source), None) if isinstance(source, Path) else ("-", source)
    command = [PICALINT, "convert", "--to", form, name]
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)
    if done.returncode not in (0, 1):
        raise SystemExit(done.stderr)
    return done.stdout


def plus_fields(text: str) -> Counter[str]:
    text = _NO_OCCURRENCE.sub("", _LINK_WITH_EXPANSION.sub(r"\1", text))
    return Counter(_TITLE_FIELD_IN_PLUS.findall(text))


def pica3_fields(text: str) -> Counter[str]:
    return Counter(_FIELD_IN_PICA3.findall(text))


def show_share(way: str, expected: Counter[str], result: Counter[str], *, listing: bool) -> None:
    kept, total = (expected & result).total(), expected.total()
    print(f"{way:<24}{kept:>6} of {total:>6}{kept / total:>9.2%}")
    if listing:
        for line in (expected - result).elements():
            print(f"  {line}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.conversions")
    parser.add_argument("file", type=Path, metavar="FILE", help="records in PICA+")
    parser.add_argument("--twin", type=Path, help="the same records in PICA3, in UTF-8")
    parser.add_argument("--list", action="store_true", help="print the fields that differ")
    options = parser.parse_args()
    plus, pica3 = plus_fields(convert(options.file, "pica-plain")), convert(options.file, "pica3")
    back = plus_fields(convert(pica3, "pica-plain"))
    show_share("There and back", plus, back, listing=options.list)
    if options.twin:
        twin = pica3_fields(options.twin.read_text(encoding="utf-8-sig"))
        show_share("PICA+ to PICA3", twin, pica3_fields(pica3), listing=options.list)
        result = plus_fields(convert(options.twin, "pica-plain"))
        # The other way round, because a PICA3 download leaves out some system fields.
        show_share("PICA3 to PICA+", result, plus, listing=options.list)


if __name__ == "__main__":
    main()
