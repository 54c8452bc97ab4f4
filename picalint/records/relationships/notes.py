"""This module reads a relationship's `$n`: first a carrier or languages, then when it held."""

import re
from typing import NamedTuple

from picalint.profiles.model import Carrier, Profile, fold_carrier
from picalint.records.relationships.languages import is_language, language_meant
from picalint.records.spans import Span, Token, stripped

_SEPARATORS = " ,;:"
_ITEM_END = re.compile(r"[,;:/(]| und | u\. | [-–] |\[?-?[0-9](?![0-9]?-?[^\W\d])")
_WORD = re.compile(r"[^\W\d]+")
_NUMBER = re.compile(" ?/?[0-9]")
_ROMAN_NUMBER = re.compile("[IVX]+")
_BEFORE_VALIDITY = re.compile(r"(?:\.(?!\.))?[ ,;:]*")
_END_OR_YEAR = re.compile(r" *(?:$|, *(?:[^\W\d]+\.? )?-?\[?[12][0-9]{3})")
_MOST_ITEMS = 50


class Note(NamedTuple):
    """These are the two parts of a note such as `Druck-Ausgabe, 1973-1990`."""

    leads: list[Token]
    """The leads are the carrier or the languages. There are none if the note has only dates."""
    validity: Span | None


def read_note(text: str, span: Span, kind: str, profile: Profile) -> Note:
    """Split a note. It starts with a carrier if `kind` is `carrier`, and else with languages."""
    leads: list[Token] = []
    position = span.start
    while position < span.end and len(leads) < (1 if kind == "carrier" else _MOST_ITEMS):
        item, following = _item(text, position, span.end, kind, profile)
        if not item or (leads and not _is_another_language(item, text, profile)):
            break
        leads.append(item)
        position = following
    if not leads:
        return _dates_first(text, span, kind, profile)
    gap = _BEFORE_VALIDITY.match(text, leads[-1].span.end, span.end)
    start = gap.end() if gap else span.end
    return Note(leads, Span(start, span.end) if start < span.end else None)


def _is_another_language(item: Token, text: str, profile: Profile) -> bool:
    """Return whether a word is a language. Before a number, `Sem.` belongs to the dates."""
    if _NUMBER.match(text, item.span.end) or _ROMAN_NUMBER.fullmatch(item.value):
        return is_language(item.value.lower(), profile)
    return language_meant(item.value, profile) is not None


def carrier_meant(typed: str, profile: Profile) -> tuple[Carrier | None, bool]:
    """Return the carrier behind a word, and whether the word surely means just that."""
    if carrier := profile.carriers.get(typed):
        return carrier, True
    folded = fold_carrier(typed)
    for carrier in profile.carriers.values():
        name = fold_carrier(carrier.name)
        if folded == name or folded in map(fold_carrier, carrier.said_for):
            return carrier, True
        if folded in (name.removesuffix("abe") + ".", name.removesuffix("abe")):
            return carrier, True
        guesses = (carrier.name.removesuffix("-Ausgabe"), *carrier.guess_for, *carrier.old)
        if folded in map(fold_carrier, guesses):
            return carrier, False
    return None, False


def _item(text: str, start: int, end: int, kind: str, profile: Profile) -> tuple[Token | None, int]:
    """Return the words up to the next separator or date, and the position at which to go on."""
    if kind == "carrier":
        for name in profile.carriers:
            after = text[start + len(name) : end][:1]
            if text.startswith(name, start, end) and after in ("", ",", "."):
                return Token(name, Span(start, start + len(name))), end
    stop = _ITEM_END.search(text, start, end)
    span = stripped(text, start, stop.start() if stop else end)
    words = text[span.start : span.end].lower().split(" ")
    if kind != "carrier" and words[1:] and set(words) <= profile.words.common_languages.keys():
        cut = text.index(" ", span.start)
        return Token(text[span.start : cut], Span(span.start, cut)), cut
    # `Band` is a carrier by itself and before years, but a volume before its number.
    if words[0] in profile.words.date_words and not words[1:]:
        if not _END_OR_YEAR.match(text, span.end, end):
            return None, end
    before_number = stop is not None and stop[0][-1].isdigit()
    is_last = stop is None or before_number or stop[0] == "("
    if before_number or not _is_lead(text[span.start : span.end], kind, profile):
        for word in _WORD.finditer(text, *span):
            starts_word = word.start() == span.start or text[word.start() - 1] == " "
            # `Ausgabe` goes on a carrier or language, and starts the numbering only if first.
            goes_on = word[0].lower() == "ausgabe" and word.start() > span.start
            if starts_word and not goes_on and word[0].lower() in profile.words.date_words:
                span, is_last = stripped(text, span.start, word.start()), True
                break
    if not _WORD.search(text, *span):
        return None, end
    following = stop.end() if stop and not is_last else end
    return Token(text[span.start : span.end], span), following


def _dates_first(text: str, span: Span, kind: str, profile: Profile) -> Note:
    """Look for a carrier or languages at the end of a note that starts with dates."""
    leads: list[Token] = []
    end = span.end
    while len(leads) < _MOST_ITEMS:
        start = max(text.rfind(mark, span.start, end) for mark in _SEPARATORS) + 1
        word = text[start:end]
        if start <= span.start or word.lower() in profile.words.date_words:
            break
        if not _is_lead(word, kind, profile):
            break
        leads.insert(0, Token(word, Span(start, end)))
        end = stripped(text, span.start, start, _SEPARATORS).end
    return Note(leads, Span(span.start, end) if span.start < end else None)


def _is_lead(word: str, kind: str, profile: Profile) -> bool:
    if kind == "carrier":
        return carrier_meant(word, profile)[0] is not None
    return is_language(word.lower(), profile)
