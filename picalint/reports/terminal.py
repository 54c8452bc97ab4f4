"""This module fits text to a terminal: its colours, its widths, and what its encoding lacks."""

import unicodedata
from functools import cache

from picalint.engine.rule import Severity
from picalint.messages import printable

BOLD, BLUE, CYAN = "1", "1;34", "1;36"
SEVERITY_COLOURS = {Severity.ERROR: "1;31", Severity.WARNING: "1;33", Severity.INFO: CYAN}


def paint(text: str, style: str, colour: bool) -> str:
    return f"\x1b[{style}m{text}\x1b[0m" if colour else text


def displayed(text: str, encoding: str) -> str:
    """Spell out control characters, and the characters that the encoding lacks."""
    if not text.isprintable():
        text = printable(text.replace("\t", "    "))
    if encoding == "utf-8" or text.isascii():
        return text
    text = unicodedata.normalize("NFC", text)
    return "".join(it if it.encode(encoding, "ignore") else f"<U+{ord(it):04X}>" for it in text)


def without_log_commands(text: str) -> str:
    """Break up `##[` and `##vso[`, which CI runners obey anywhere in a line of their log."""
    return text.replace("##[", "## [").replace("##vso[", "## vso[") if "##" in text else text


def inert(line: str) -> str:
    """Make a line harmless in a CI log, which also obeys a file name that starts with `::`."""
    return without_log_commands("./" + line if line.lstrip().startswith("::") else line)


def width(text: str) -> int:
    """Count columns on the screen: a wide character takes two, and a combining one none."""
    return len(text) if text.isascii() else sum(map(_character_width, text))


@cache
def _character_width(character: str) -> int:
    is_hangul_tail = "\u1160" <= character <= "\u11ff"
    if is_hangul_tail or unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1
