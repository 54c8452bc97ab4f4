"""This module tests whether a subfield's value is what its definition asks for."""

import re
from collections.abc import Callable
from functools import cache

from picalint.profiles import codes
from picalint.profiles.definitions import Shape, SubfieldDefinition
from picalint.records import identifiers

Test = Callable[[str], object]

_CHECK_DIGITS: dict[str, Test] = {
    "record-number": lambda value: identifiers.is_idn(value.upper()),
    "gnd-number": identifiers.is_gnd_number,
    "gnd-uri": lambda value: identifiers.is_gnd_number(value.rpartition("/")[2]),
}
_BY_ROLE: dict[str, Test] = {
    "idn": identifiers.is_idn,
    "link": identifiers.is_idn,
    "isbn": identifiers.is_isbn,
    "issn": identifiers.is_issn,
    "zdb-number": identifiers.is_zdb_number,
    "language": codes.is_language_code,
}


@cache
def _matcher(shape: Shape) -> Test:
    return shape.test or re.compile(shape.pattern).fullmatch


def has_shape(value: str, shape: Shape) -> bool:
    return bool(_matcher(shape)(value))


def check_digit_fits(value: str, shape: Shape) -> bool:
    """Test the check digit of a value that has this shape. Most shapes have none."""
    return shape.name not in _CHECK_DIGITS or bool(_CHECK_DIGITS[shape.name](value))


def value_test(definition: SubfieldDefinition) -> Test | None:
    """Return a test that passes only values that are surely sound, or None for free text."""
    tests = [_BY_ROLE[definition.role]] if definition.role in _BY_ROLE else []
    if definition.codes:
        tests.append(definition.codes.codes.__contains__)
    if shape := definition.shape:
        tests.append(_matcher(shape))
        if shape.name in _CHECK_DIGITS:
            tests.append(_CHECK_DIGITS[shape.name])
    if len(tests) > 1:
        return lambda value: all(test(value) for test in tests)
    return tests[0] if tests else None


def takes_any_text(definition: SubfieldDefinition) -> bool:
    """Return whether ordinary words are a sound value, so that a fitting value proves nothing."""
    test = value_test(definition)
    return test is None or bool(test("Any text"))
