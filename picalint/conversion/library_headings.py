"""This module converts the start of a library's holdings: `101@ $a22` is `[ILN: 22]` in PICA3."""

import re

from picalint.conversion.subfields import read_plus_line
from picalint.formats.writers import PlusField, plain_subfields
from picalint.records.holdings import LIBRARY_START
from picalint.records.line import LIBRARY_HEADING

_NUMBER_CODE, _NAME_CODE = "a", "d"
# WinIBW also shows the ELN, which is not stored in the record: `[ILN: 22 ELN: 0018] Hamburg`.
_HEADING = re.compile(r"\[ILN: *(?P<number>[0-9]++)[^\]]*\] *(?P<rest>.*)")


def library_field(line: str) -> PlusField:
    """Return the 101@ that a heading stands for. A heading without an ILN becomes its name."""
    line = line.strip()
    if heading := _HEADING.fullmatch(line):
        rest = heading["rest"]
        content = rest if rest.startswith("$") or not rest else f"${_NAME_CODE}{rest}"
        plain = f"{LIBRARY_START} ${_NUMBER_CODE}{heading['number']}{content}"
        if field := read_plus_line(plain, "$"):
            return field
    return PlusField(LIBRARY_START, ((_NAME_CODE, line),))


def has_library_number(field: PlusField) -> bool:
    """Return whether a 101@ starts with the library's number, the ILN."""
    return field.subfields[0][0] == _NUMBER_CODE


def library_heading(field: PlusField) -> str:
    """Return the heading for a 101@, or an empty text if no heading reads back as that field."""
    (_, first_value), *others = field.subfields
    content = plain_subfields(others)
    start = f"[ILN: {first_value}]"
    with_name = f"{start} {content.removeprefix('$' + _NAME_CODE)}"
    for line in (with_name, f"{start} {content}", first_value):
        if LIBRARY_HEADING.match(line) and library_field(line) == field:
            return line.strip()
    return ""
