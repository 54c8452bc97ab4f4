"""The slips that cataloguers make, each as a function from a sound field to faulty lines.

A change that leaves another sound field is no slip that a program could find, so none is made:
free text stays as it is, and so do the markers that part one free text from another.
"""

import random
import re
from collections.abc import Callable, Iterator

from picalint.records.field import Field, Subfield
from picalint.records.spans import Span
from picalint.records.values import value_test

Slip = Callable[[Field, random.Random], Iterator[str]]

_LETTERS = "abcdefghijklmnopqrstuvwxyz"
_BESIDE_DOLLAR = "§%&"
_CHECKED_NUMBERS = ("idn", "link", "issn", "isbn", "zdb-number")
_CODED = ("language", "country", "record-type")


def _put(field: Field, span: Span, text: str) -> str:
    return field.text[: span.start] + text + field.text[span.end :]


def _markers(field: Field) -> Iterator[tuple[Subfield, Span]]:
    """What opens or closes each filled subfield but a link."""
    for it in field.subfields:
        if it.value and it.role != "link":
            around = Span(it.span.start, it.value_span.start), Span(it.value_span.end, it.span.end)
            for span in around:
                if _is_dollar(marker := field.at(span).rstrip()):
                    yield it, Span(span.start, span.start + 2)
                elif marker:
                    yield it, span


def _is_dollar(marker: str) -> bool:
    return len(marker) == 2 and marker[0] == "$"


def _is_formal(subfield: Subfield) -> bool:
    """A code or a number, as against free text."""
    return subfield.definition is not None and value_test(subfield.definition) is not None


def _borders_on_formal(field: Field, subfield: Subfield) -> bool:
    before = [it for it in field.subfields if it.span.end == subfield.span.start]
    return any(_is_formal(it) for it in (subfield, *before) if it.role != "link")


def wrong_marker(field: Field, chance: random.Random) -> Iterator[str]:
    assert field.definition
    own = {marker.before for it in field.definition.subfields.values() for marker in it.markers}
    own |= {f"${it.code}" for it in field.definition.subfields.values() if it.markers_again}
    foreign = [f"${code}" for code in _LETTERS + _LETTERS.upper() if f"${code}" not in own]
    for subfield, span in _markers(field):
        marker = field.at(span)
        if _is_dollar(marker):
            yield _put(field, span, chance.choice(foreign))
        elif span.start == subfield.span.start and span.end < len(field.text):
            yield _put(field, span, f"${subfield.code}" if marker != ";" else ",")
        if _is_dollar(marker) and _borders_on_formal(field, subfield):
            yield _put(field, span, chance.choice(_BESIDE_DOLLAR) + marker[1])


def lost_marker(field: Field, chance: random.Random) -> Iterator[str]:
    for subfield, span in _markers(field):
        if _borders_on_formal(field, subfield):
            marker = field.at(span)
            yield _put(field, span, chance.choice(("", marker[1])) if _is_dollar(marker) else "")


def doubled_marker(field: Field, chance: random.Random) -> Iterator[str]:
    for subfield, span in _markers(field):
        yield _put(field, span, field.at(span) * 2)
        if _is_dollar(field.at(span)) and subfield.definition and not subfield.definition.repeats:
            yield _put(field, subfield.span, field.at(subfield.span) * 2)


def _typo(word: str, chance: random.Random) -> str:
    at = chance.randrange(len(word))
    letter = chance.choice(_LETTERS.upper() if word.isupper() else _LETTERS)
    typos = (
        word[:at] + letter + word[at + 1 :],
        word[:at] + word[at + 1 :],
        word[: at + 1] + word[at:],
        word[:at] + word[at + 1 : at + 2] + word[at] + word[at + 2 :],
        word.swapcase(),
    )
    return chance.choice([it for it in typos if it and it != word])


def mistyped_code(field: Field, chance: random.Random) -> Iterator[str]:
    for it in field.subfields:
        if it.definition and it.value and (test := value_test(it.definition)):
            is_listed = it.definition.codes and not it.definition.codes.is_open
            if (is_listed or it.role in _CODED) and not test(typed := _typo(it.value, chance)):
                yield _put(field, it.value_span, typed)


def term_against_code(field: Field, chance: random.Random) -> Iterator[str]:
    for term in field.subfields:
        for code in field.subfields:
            if term.definition and term.definition.term_for == code.code and code.definition:
                assert code.definition.codes
                entries = code.definition.codes.codes.values()
                other = chance.choice(
                    [it for it in entries if it.terms and term.value not in it.terms]
                )
                yield _put(field, code.value_span, other.code)
                yield _put(field, term.value_span, other.terms[0])


def broken_link(field: Field, chance: random.Random) -> Iterator[str]:
    for link in field.with_role("link"):
        idn, at = link.value, chance.randrange(1, len(link.value))
        broken = (f"!{idn}", f"{idn}!", f"!{idn[:at]}{idn[at + 1 :]}!", f"!!{idn}!", "!!")
        yield _put(field, link.span, chance.choice(broken))


def swapped_digits(field: Field, chance: random.Random) -> Iterator[str]:
    """In a number with a check digit, or the first two of a year."""
    for it in field.subfields:
        places = [match.start() for match in re.finditer(r"(?=([0-9])(?!\1)[0-9])", it.value)]
        if places and (it.role in _CHECKED_NUMBERS or it.role.endswith("-year")):
            at = it.value_span.start + (0 if it.role.endswith("-year") else chance.choice(places))
            yield _put(field, Span(at, at + 2), field.text[at : at + 2][::-1])


def mask_leftover(field: Field, chance: random.Random) -> Iterator[str]:
    for it in field.subfields:
        if it.value and it.role == "link":
            yield _put(field, Span(it.span.start, (field.expansion or it.span).end), "!IDN!")
        elif it.value:
            is_marked = it.span != it.value_span
            yield _put(field, it.value_span, chance.choice(("", "++")) if is_marked else "++")


SLIPS: dict[str, Slip] = {
    "wrong marker": wrong_marker,
    "lost marker": lost_marker,
    "doubled marker": doubled_marker,
    "mistyped code": mistyped_code,
    "term against its code": term_against_code,
    "broken link": broken_link,
    "swapped digits": swapped_digits,
    "left over from a mask": mask_leftover,
}
