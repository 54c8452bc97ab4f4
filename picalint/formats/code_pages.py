"""This module guesses a code page, by how much each reading looks like catalogue text.

Each character beyond ASCII costs more the less likely it is between its neighbours: `Küste` costs
nothing, `K³ste` and `KŸste` much. General detectors need far more text than the one umlaut of a
record.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain, islice

# What each costs before any evidence: most files come from Windows.
_HANDICAPS = {"cp1252": 0, "cp850": 1, "mac-roman": 1}
_CLEAR_LEAD = 4
_MOST_RUNS = 5000
_RUN = re.compile(rb"[\x80-\xff]{1,8}")
# Invisible in Windows-1252, so that fixes remove them: they must not vouch for themselves.
_FITS_ANYWHERE = b"\xa0\xad"
_PICA_PLUS_MARKER = re.compile(rb"(?m)^\d{3}[A-Z@](?:/\d+)? ([\x80-\xff])")

_USUAL, _KNOWN, _RARE, _ABSURD = 0, 2, 4, 8
_LETTERS = (
    dict.fromkeys("ãõìòùûîïëÿýðþœž", _RARE)
    | dict.fromkeys("áàâåæçèêíñóôøúš", _KNOWN)
    | dict.fromkeys("äöüßé", _USUAL)
)
_CONSONANTS = "ßçñšžðþ"
_VOWELS = "aeiouy" + "".join(it for it in _LETTERS if it not in _CONSONANTS)
_SIGNS = (
    dict.fromkeys("¡¿¢¥¹²³¼½¾ªº±×µ†‡•·™®´‹›", _RARE)
    | dict.fromkeys("€£§°©…‚‘", _KNOWN)
    | dict.fromkeys("„“”«»–—’", _USUAL)
)
_WITHIN_WORDS = "’–—´·"
_OPENING = "„‚¡¿§"


def likely_code_pages(blocks: Iterable[bytes]) -> list[str]:
    """Return the code pages that remain possible, the likeliest first, or all if none fits well."""
    blocks = iter(blocks)
    head = next(blocks, b"")
    if marker := _PICA_PLUS_MARKER.search(head, 0, 4096):
        if fitting := [it for it in _HANDICAPS if marker[1].decode(it, "replace") == "ƒ"]:
            return fitting
    # A word counts once, since its repetition is no new evidence.
    samples = set(islice(chain.from_iterable(map(_samples, chain([head], blocks))), _MOST_RUNS))
    costs = {codec: sum(_cost(it, codec) for it in samples) for codec in _HANDICAPS}
    totals = {codec: cost + _HANDICAPS[codec] for codec, cost in costs.items()}
    best, *others = sorted(totals, key=totals.__getitem__)
    rivals = [it for it in others if totals[it] < totals[best] + _CLEAR_LEAD]
    characters = sum(len(run) for _, run, _ in samples)
    if costs[best] >= _RARE * characters:
        return list(_HANDICAPS)
    return [best, *rivals]


def _samples(block: bytes) -> Iterable[tuple[bytes, bytes, bytes]]:
    """Yield each run of bytes beyond ASCII, between its two neighbours."""
    for run in _RUN.finditer(block):
        start, end = run.span()
        is_mojibake = block[start] == 0xC3 and end - start > 1
        if is_mojibake or not run[0].strip(_FITS_ANYWHERE):
            continue
        starts_value = start == 0 or block[start - 2 : start - 1] == b"$"
        before = b" " if starts_value else block[start - 1 : start]
        yield before, run[0], block[end : end + 1] or b" "


@lru_cache(maxsize=20_000)
def _cost(sample: tuple[bytes, bytes, bytes], codec: str) -> int:
    text = b"".join(sample).decode(codec, "replace")
    return sum(map(_cost_between, text, text[1:], text[2:]))


def _cost_between(before: str, character: str, after: str) -> int:
    if character.lower() in _LETTERS:
        return _cost_of_letter(before, character, after)
    is_in_word = before.isalpha() and after.isalpha()
    if character in "\xa0\xad":
        return _KNOWN
    if is_in_word and character not in _WITHIN_WORDS:
        return _ABSURD
    if character in _OPENING and before.isalpha():
        return _ABSURD
    return _SIGNS.get(character, _ABSURD) + _KNOWN * (is_in_word and character != "’")


def _cost_of_letter(before: str, letter: str, after: str) -> int:
    if letter.isupper() and (before.islower() or (before.isupper() and after.islower())):
        return _ABSURD
    if letter.islower() and after.isupper():
        return _ABSURD
    cost = _LETTERS[letter.lower()]
    if cost and letter.isupper() and after.islower():
        cost += _KNOWN
    before, letter, after = before.lower(), letter.lower(), after.lower()
    if not before.isalpha() and not after.isalpha():
        return cost if letter == "à" else cost + _RARE
    if before in _LETTERS and after in _LETTERS:
        return _ABSURD
    if letter in _CONSONANTS:
        has_vowel = before in _VOWELS or (letter != "ß" and after in _VOWELS)
        return cost if has_vowel else cost + _RARE
    if letter in "äöü":
        is_beside_vowel = before in _VOWELS or (after in _VOWELS and letter + after != "äu")
        return cost + _KNOWN * (is_beside_vowel or not after.isalpha())
    return cost
