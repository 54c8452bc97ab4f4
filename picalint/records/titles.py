"""This module reads the title proper, and the `@` that marks where its filing starts."""

import re
import unicodedata

from picalint.records.record import Record

_FILING_MARK = re.compile(r"(?:^|(?<=[ '’\"„»\[.-]))@(?=\S)")


def title_of(record: Record) -> str:
    """Return the title without its filing mark, or the start of an authority's name."""
    for field in record.fields_with("title", "name"):
        title = field.subfield("title") or next(iter(field.subfields), None)
        return without_filing_mark(title.value) if title else ""
    return ""


def filing_start(title: str) -> int:
    """Return how many characters stand before the filing mark."""
    mark = _FILING_MARK.search(title)
    return mark.start() if mark else 0


def without_filing_mark(title: str) -> str:
    return _FILING_MARK.sub("", title, count=1)


def is_part_of(title: str, text: str) -> bool:
    """Tell whether the text has all words of the title, whatever their case and accents."""
    return _words(title) <= _words(text)


def _words(text: str) -> set[str]:
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    return set(re.findall(r"\w+", re.sub(r"[$ƒ]\w", " ", plain).casefold()))
