"""This is how a baseline spells records and fields. Stored ones depend on every character."""

import unicodedata
from functools import lru_cache

from picalint.formats.detect import format_of
from picalint.messages import printable
from picalint.profiles.loader import load_profile


def record_key(idn_or_title: str) -> str:
    return printable(unicodedata.normalize("NFC", idn_or_title))


@lru_cache(maxsize=50_000)
def field_key(source: str) -> str:
    """Return a field without its expansion or result number, which differ between downloads."""
    field = format_of(source).read_field(source, load_profile("zdb"))
    text = field.text
    if text.startswith("SET:"):
        return "SET:"
    if field.role == "relationship" or field.format.is_plus:
        if expansion := field.expansion:
            text = text[: expansion.start] + text[expansion.end :]
    elif field.tag and text.count("!") > 1:
        text = "!".join(text.split("!")[:2]) + "!"
    return record_key(text)
