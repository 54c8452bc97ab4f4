"""This module recovers what a line said before a word processor or a wrong encoding damaged it."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache

NO_BREAK_SPACES = "\xa0\u2007\u202f"
# Joiners, direction marks and U+034F are left out: real text needs them.
_INVISIBLE = "\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\xad\u200b\u2060\ufeff"
_LOST = "\ufffd\ud800-\udfff"
_ACTS_AS_BLANK = "\t\x0b\x0c\x85" + NO_BREAK_SPACES
_COMBINING = "\u0300-\u034e\u0350-\u036f\u3099\u309a"

# How Windows-1252 shows the bytes 0x80 to 0x9F; it passes its five gaps on as controls.
_HIGH_CONTROLS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ"
_AS_BYTE = {ord(shown): 0x80 + offset for offset, shown in enumerate(_HIGH_CONTROLS)}
_TRAIL = f"[\x80-\xbf{_HIGH_CONTROLS}]"
_SEQUENCE = f"[\xc2-\xdf]{_TRAIL}|[\xe0-\xef]{_TRAIL}{{2}}|[\xf0-\xf4]{_TRAIL}{{3}}"
# Sound text has these right after a letter: „Gruß“, CAFÉ’S, Úžas, voilà …
_FOLLOWS_LETTERS = "\xa0\xad…‘’“”‹›«»–—®™°²³·´•†šžŠŽ"

_YEAR = "(?<![0-9])(?:1[4-9]|20)[0-9]{2}(?![0-9])"
_HIDDEN_SIGN = f"[\x80-\x9f]|{_YEAR}\xad|\xad(?={_YEAR})"

_ODD_CHARACTER = re.compile(f"[{_INVISIBLE}{_LOST}{_ACTS_AS_BLANK}]")
_MOJIBAKE_START = re.compile(f"[\xc2-\xf4]{_TRAIL}")
_COMPOSED = frozenset([*map(chr, range(0x20, 0x7F)), *"äöüÄÖÜßéèêëáàâçíìîïñóòôøúùûåæÉčřłńćęąőű"])

Typo = tuple[int, int, str]
"""These are the start and end of a stretch as it was typed, and the text that was meant."""
Anchor = tuple[int, int, int, int]
"""These are the start and end of a stretch as it was meant, and then as it was typed."""


@cache
def _pattern(source: str) -> re.Pattern[str]:
    """Compile a pattern on its first use. Those with Unicode ranges are slow to compile."""
    return re.compile(source)


def is_clean(text: str) -> bool:
    """Tell whether a text surely has no invisible character and no mojibake."""
    return not (_ODD_CHARACTER.search(text) or _MOJIBAKE_START.search(text))


def invisible_runs(text: str) -> Iterator[re.Match[str]]:
    return _pattern(f"[{_INVISIBLE}]+|[{_LOST}]+|[{NO_BREAK_SPACES}]+").finditer(text)


def is_lost(text: str) -> bool:
    """Tell whether the text holds a character that an earlier conversion destroyed."""
    return not text.isascii() and _pattern(f"[{_LOST}]").search(text) is not None


def visible_part(run: str) -> str:
    """Return a blank if a run of invisible characters parts words, and else nothing."""
    return " " if any(character in _ACTS_AS_BLANK for character in run) else ""


def hidden_signs(text: str) -> dict[int, str]:
    """Return the visible signs that invisible characters may stand for, by their offsets.

    Windows-1252 that is read as Latin-1 has controls for `–`, `„` and `š`, and a soft hyphen beside
    a year looked like a dash to its writer.
    """
    if text.isprintable():
        return {}
    places = (match.end() - 1 for match in _pattern(_HIDDEN_SIGN).finditer(text))
    return {
        at: "-" if text[at] == "\xad" else _HIGH_CONTROLS[ord(text[at]) - 0x80] for at in places
    }


def mojibake(text: str) -> list[Typo]:
    """Return the stretches of UTF-8 that were read as Windows-1252, such as `Ã¼` for `ü`."""
    typos = []
    certain = False
    for match in _pattern(f"(?:{_SEQUENCE})+").finditer(text):
        try:
            meant = match[0].translate(_AS_BYTE).encode("latin-1").decode()
        except UnicodeError:
            continue
        sure = _is_surely_mojibake(match[0], meant, text[match.start() - 1 : match.start()])
        certain = certain or sure
        if sure or meant < "\u0250":
            typos.append((match.start(), match.end(), meant))
    return typos if certain else []


def _is_surely_mojibake(shown: str, meant: str, before: str) -> bool:
    if any(unicodedata.category(character) in ("Cn", "Co") for character in meant):
        return False
    if len(meant) > 1 or shown.startswith("â€") or shown[1] not in _FOLLOWS_LETTERS:
        return True
    if len(shown) > 2:
        return shown[2] not in _FOLLOWS_LETTERS
    # A capital after a small letter is no word, and neither is a lone Ã or Â.
    return (shown[0] in "ÂÃ" and not before.isupper()) or (shown[0] in "ÄÅ" and before.islower())


def as_meant(raw: str) -> tuple[str, Sequence[Anchor]]:
    """Return a line without its typos and final blanks, and where it differs from `raw`."""
    if raw.isprintable() and (raw.isascii() or _COMPOSED.issuperset(raw)):
        return raw.rstrip(" "), ()
    pieces, anchors = [], []
    position = length = 0
    for start, end, meant in _typos(raw):
        length += start - position
        anchors.append((length, length + len(meant), start, end))
        pieces += [raw[position:start], meant]
        length += len(meant)
        position = end
    return ("".join(pieces) + raw[position:]).rstrip(" "), anchors


def _typos(text: str) -> list[Typo]:
    """Return every stretch that reads differently from how it is typed, in order."""
    if is_clean(text):
        return [] if text.isascii() else list(_small_typos(text, 0, len(text)))
    found: list[Typo] = []
    position = 0
    for start, end, meant in mojibake(text):
        found.extend(_small_typos(text, position, start))
        if meant[0] in "\u0300\u0301\u0302\u0308\u030c" and start > position:
            if not found or found[-1][1] < start:
                start, meant = start - 1, text[start - 1] + meant
        found.append((start, end, unicodedata.normalize("NFC", meant).replace("\xa0", " ")))
        position = end
    found.extend(_small_typos(text, position, len(text)))
    return found


def _small_typos(text: str, start: int, end: int) -> Iterator[Typo]:
    pattern = _pattern(f"([{_INVISIBLE}{_ACTS_AS_BLANK}]+)|.[{_COMBINING}]{{1,30}}")
    for match in pattern.finditer(text, start, end):
        meant = visible_part(match[0]) if match[1] else unicodedata.normalize("NFC", match[0])
        if meant != match[0]:
            yield match.start(), match.end(), meant


def is_decomposed(text: str) -> bool:
    """Tell whether most umlauts and accents of a text are written as two characters."""
    combining = text.count("\u0308") + text.count("\u0301") + text.count("\u030c")
    return combining > 0 and combining > sum(map(text.count, "äöüéáčš"))


def decompose(text: str) -> str:
    """Decompose Latin letters only, since NFD would also rewrite Hangul and some Chinese."""
    return _pattern("[À-ɏ]").sub(lambda match: unicodedata.normalize("NFD", match[0]), text)
