"""Finding records by words of their title."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache

from picalint.collection.store import title_words
from picalint.collection.summary import Summary
from picalint.profiles.model import Profile
from picalint.records.field import Format


def folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()


def with_words(query: str, records: Iterable[Summary]) -> Iterator[Summary]:
    """Those whose title field or IDN holds every word, whatever its case and accents."""
    words = title_words(query)
    for record in records:
        text = _searched(_title_line(record), record.idn) if words else ""
        if all(word in text for word in words):
            yield record


def _title_line(record: Summary) -> bytes:
    """Found without reading the record, which would take too long for thousands."""
    found = _title_pattern(record.profile, record.format).search(b"\n" + record.encoded_text)
    return found[1] if found else b""


@lru_cache(maxsize=50_000)
def _searched(line: bytes, idn: str | None) -> str:
    return " ".join(title_words(f"{line.decode('utf-8', 'surrogatepass')} {idn or ''}"))


@cache
def _title_pattern(profile: Profile, format: Format) -> re.Pattern[bytes]:
    tags = (re.escape(format.own_tag(tag, profile)) for tag in profile.tags_with("title", "name"))
    return re.compile(f"\n(?:{'|'.join(tags)}) (.*)".encode())
