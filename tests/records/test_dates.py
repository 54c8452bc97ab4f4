"""Reading the years of a numbering, and of a whole title."""

import pytest

from picalint.formats.detect import format_of
from picalint.formats.line_formats import read_record
from picalint.profiles.loader import load_profile
from picalint.records.dates import life_of, read_numbering


def years(found):
    return found and (found.earliest, found.latest)


@pytest.mark.parametrize(
    ("text", "first", "last", "ending"),
    [
        ("Heft 1 (2016)-", (2016, 2016), None, "open"),
        ("3.1961/62(1963) - 9.1999/00", (1961, 1963), (1999, 2000), "closed"),
        ("1.1950 - 20.1969; N.F. 1.1970 -", (1950, 1950), None, "open"),
        ("1.1961 - 4.1964 = Nr. 1-16; damit Ersch. eingest.", (1961, 1961), (1964, 1964), "closed"),
        ("1. Jahrgang (2016)- = Ausgabe-Nr. 12-", (2016, 2016), None, "open"),
        ("Nr. 1-Nr. 7 ; damit Erscheinen eingestellt", None, None, "closed"),
        ("Nr. 1850 (1991)-Nr. 2004 (1995)", (1991, 1991), (1995, 1995), "closed"),
        ("1.1901 - 5.1905 = Nr. 1501-1700", (1901, 1901), (1905, 1905), "closed"),
        ("2001-2010 (2012)-", (2001, 2012), None, "open"),
        ("5.1990 = Nr. 42 -", (1990, 1990), None, "open"),
        ("Band 1 (2001-2002)", (2001, 2002), (2001, 2002), "unsure"),
        ("2016/03-", (2016, 2016), None, "open"),
        ("1931,1-4", (1931, 1931), None, "unsure"),
        ("1.1340 - 5.1344", None, None, "unsure"),
        ("1933 nachgewiesen", (1933, 1933), (1933, 1933), "unsure"),
        ("", None, None, "unsure"),
    ],
)
def test_a_numbering_gives_only_what_is_sure(text, first, last, ending):
    numbering = read_numbering(text)
    assert (years(numbering.first), years(numbering.last)) == (first, last)
    assert numbering.ending.value == ending
    assert numbering.backwards is None


@pytest.mark.parametrize(
    ("lines", "life"),
    [
        ("1100 1962", (1962, None, "open")),
        ("1100 1962$b1975\n4025 1961(1962) - 1976", (1961, 1976, "closed")),
        ("1100 1962\n4025 1962-1975", (1962, None, "unsure")),
        ("4024 /v1/b1962/E1970; /b1980-", (1962, None, "open")),
        ("4024 $j1962$k1970", (1962, 1970, "closed")),
        ("1100 0000", (None, None, "unsure")),
    ],
)
def test_a_life_is_as_wide_as_all_fields_allow(lines, life):
    text = "0500 Abxz\n" + lines
    first, last, ending = life_of(read_record(text, load_profile("zdb"), format_of(text)))
    assert (first, last, ending.value) == life
