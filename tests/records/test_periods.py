"""The years in a relationship's note."""

import pytest

from picalint.records.relationships.periods import read_period


@pytest.mark.parametrize(
    ("note", "first", "last"),
    [
        ("2005-2019", 2005, 2019),
        ("2005-", 2005, None),
        ("seit 2005", 2005, None),
        ("-2019", None, 2019),
        ("2014, Heft 1", 2014, 2014),
        ("1963,Oktober-", 1963, None),
        ("1999-2012, Heft 3", 1999, 2012),
        ("1999/2000-[2003]", 1999, 2003),
    ],
)
def test_a_period_is_read(note, first, last):
    period = read_period(note)
    assert [years and years.earliest for years in period] == [first, last]


@pytest.mark.parametrize(
    "note",
    [
        "",
        "-",
        "Band 1-",
        "1999, Nr. 1-2000",
        "1990, 1995",
        "1950-1960; 1970-",
        "1986-1968",
        "5760-",
    ],
)
def test_anything_else_is_unsure(note):
    assert read_period(note) is None
