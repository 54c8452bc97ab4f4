"""This module recognises the German adjectives by which `$n` names languages."""

import re
from functools import cache

from picalint.profiles import codes
from picalint.profiles.model import Profile, fold
from picalint.similar import nearest

_ADJECTIVE = re.compile(r"(?:[^\W\d]+[ -]){0,2}[^\W\d]{2,}(?:isch|deutsch|sprachig)")
_EDITION = re.compile(r"(?:e|er|es)?(?: ?(?:sprach)?(?:ausgabe|ausg\.?|fassung|version))?$")


@cache
def language_codes(profile: Profile) -> dict[str, tuple[str, ...]]:
    """Return every known adjective, with the codes that a record may have for it."""
    names: dict[str, tuple[str, ...]] = dict.fromkeys(profile.words.common_languages, ())
    for language in codes.languages().values():
        for name in language.german:
            names[name] = (*names.get(name, ()), language.code)
    for name, more in profile.words.more_languages.items():
        names[name] = (*names.get(name, ()), *more)
    return names


def adjective_for(code: str, profile: Profile) -> str | None:
    language = codes.languages().get(code)
    if not language or code in ("mul", "und", "mis"):
        return None
    common = [name for name in language.german if name in profile.words.common_languages]
    return next(iter(common + language.german), None)


def is_language(word: str, profile: Profile) -> bool:
    """Return whether a word is a known language, or is at least shaped like an adjective."""
    if word in profile.words.common_languages or word in language_codes(profile):
        return True
    if not word.islower() or any(
        fold(word) == fold(name) for name in profile.words.common_languages
    ):
        return False
    if word.endswith(tuple("aiou")):  # Swahili and the like are the same in German and English.
        return _by_english_name(word) is not None
    is_typo = len(word) > 6 and nearest(word, profile.words.common_languages, within=1)
    return _ADJECTIVE.fullmatch(word) is not None and not is_typo


def _by_english_name(word: str) -> codes.Language | None:
    """Return the language with this name. Of several, the living one has the most codes."""
    named = [it for it in codes.languages().values() if it.english.lower() == word]
    return max(named, key=lambda language: len(language.other_codes), default=None)


def language_meant(word: str, profile: Profile) -> str | None:
    """Return the adjective for another case, a code, an abbreviation or an English name."""
    word = word.lower()
    if is_language(word, profile):
        return word
    stem = word.removesuffix(".")
    for name, abbreviations in profile.words.common_languages.items():
        if stem in abbreviations or fold(stem) == fold(name):
            return name
    uninflected = _EDITION.sub("", word[:80], count=1)
    if uninflected != word and uninflected in language_codes(profile):
        return uninflected
    if word.endswith("."):
        names = [name for name in language_codes(profile) if name.startswith(stem)]
        if len(stem) > 2 and len(names) == 1:
            return names[0]
    language = codes.language_by_any_code(stem) or _by_english_name(word)
    return adjective_for(language.code, profile) if language else None
