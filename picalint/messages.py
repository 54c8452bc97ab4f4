"""This module holds wording in English and German, and quotes users' text inside it."""

import re
from typing import NamedTuple

LANGUAGES = ("en", "de")
LONGEST_QUOTE = 120

# What a terminal would obey or hide: controls, line separators, direction overrides, and
# the lone surrogates that stand for undecodable bytes.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\xad\u200b\u2028-\u202e\u2060\u2066-\u2069\ufeff\ud800-\udfff]"
)


class Text(NamedTuple):
    """A text is one wording in both languages."""

    en: str
    de: str

    def get(self, lang: str) -> str:
        return self.de if lang == "de" else self.en

    def format(self, **values: object) -> "Text":
        """Fill the placeholders. A value that is no `Text` is made printable and kept short."""
        filled = {name: quoted(value) for name, value in values.items()}
        return Text(
            self.en.format_map({name: value.en for name, value in filled.items()}),
            self.de.format_map({name: value.de for name, value in filled.items()}),
        )


def printable(text: str) -> str:
    """Spell out every character that could steer a terminal or start a line."""
    if text.isprintable():
        return text
    return _UNPRINTABLE.sub(lambda match: f"<U+{ord(match[0]):04X}>", text)


def verbatim(value: object) -> Text:
    """Wrap a value that is the same in both languages and stays whole, such as a path."""
    text = printable(str(value))
    return Text(text, text)


def quoted(value: object) -> Text:
    if isinstance(value, Text):
        return value
    text = str(value)
    return verbatim(text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "…")
