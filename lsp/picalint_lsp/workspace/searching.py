"""Finding records by words of their title."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache

from picalint.collection.summary import Summary
from picalint.profiles.model import Profile
from picalint.records.fields import Form


def folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()


def with_words(query: str, records: Iterable[Summary]) -> Iterator[Summary]:
    """Those whose title field or IDN holds every word, in any case and normal form."""
    words = folded(query).replace(",", " ").split()
    for record in records:
        text = folded(f"{title_line(record)[4:]} {record.idn or ''}") if words else ""
        if all(word in text for word in words):
            yield record


def title_line(record: Summary) -> str:
    """Found without reading the record, which would take too long for thousands."""
    found = _title_pattern(record.profile, record.form).search(b"\n" + record.encoded_text)
    return found[1].decode("utf-8", "surrogatepass") if found else ""


@cache
def _title_pattern(profile: Profile, form: Form) -> re.Pattern[bytes]:
    tags = (re.escape(form.own_tag(tag, profile)) for tag in profile.tags_with("title", "name"))
    return re.compile(f"\n((?:{'|'.join(tags)}) .*)".encode())
