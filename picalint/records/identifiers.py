"""This module tests the shape and check digit of IDNs, ZDB and GND numbers, ISSNs and ISBNs."""

import re
from itertools import count
from operator import mul

IDN = r"[0-9]{8,10}[0-9X]"
PLACEHOLDER = r"(?i:IDN|PPN)"

WELL_FORMED_LINK = re.compile(rf"! *(?:[0-9]{{8,10}}[0-9Xx]|{PLACEHOLDER}) *!")

has_idn_form = re.compile(IDN).fullmatch
has_issn_form = re.compile(r"[0-9]{4}-[0-9]{3}[0-9X]").fullmatch
has_zdb_number_form = re.compile(r"[0-9]{1,10}-[0-9Xx]").fullmatch
has_isbn_form = re.compile(r"(?:9-?7-?[89]-?(?=.*[0-9]$))?(?:[0-9]-?){9}[0-9Xx]").fullmatch

_CHECK_DIGITS = "0123456789X"


def _weighted_sum(digits: str) -> int:
    """Return the sum of the digits, weighted 2, 3, 4 and so on from the right."""
    return sum(map(mul, map(int, reversed(digits)), count(2)))


def idn_check_digit(digits: str) -> str:
    return _CHECK_DIGITS[-_weighted_sum(digits) % 11]


def issn_check_digit(issn: str) -> str:
    return idn_check_digit(issn[:4] + issn[5:8])


def zdb_check_digit(digits: str) -> str:
    """Return the remainder itself, where the IDN takes its complement."""
    return _CHECK_DIGITS[_weighted_sum(digits) % 11]


def is_idn(text: str) -> bool:
    return bool(has_idn_form(text)) and idn_check_digit(text[:-1]) == text[-1]


def is_issn(text: str) -> bool:
    return has_issn_form(text) is not None and issn_check_digit(text) == text[-1]


def is_zdb_number(text: str) -> bool:
    return has_zdb_number_form(text) is not None and zdb_check_digit(text[:-2]) == text[-1].upper()


def is_gnd_number(text: str) -> bool:
    """Accept an IDN, or a number of the GND's forerunners with either check digit."""
    text = text.upper()
    if has_zdb_number_form(text):
        return text[-1] in (zdb_check_digit(text[:-2]), idn_check_digit(text[:-2]))
    return is_idn(text)


def is_isbn(text: str) -> bool:
    """Accept an ISBN wherever its hyphens stand, because publishers misplace them."""
    if not has_isbn_form(text):
        return False
    digits = text.replace("-", "").upper()
    if len(digits) == 10:
        return idn_check_digit(digits[:-1]) == digits[-1]
    return sum(map(int, digits + digits[1::2] * 2)) % 10 == 0
