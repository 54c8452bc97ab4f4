"""An editor decodes and encodes a file by itself, and can destroy characters either way."""

import codecs
import os
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from picalint.engine.findings import Finding
from picalint.errors import PicalintError
from picalint.fixes.unsure_encoding import without_guessed_fixes
from picalint.formats.encoding import Encoding
from picalint.project.files import read_content
from picalint.project.reading import open_reader
from picalint_lsp.workspace.saved_files import Stamp, stamp_of

_UNKNOWN_TO_EDITORS = ("cp850", "mac-roman")
_USUAL_CODECS = ("utf-8", "cp1252", "cp850", "mac-roman")
_NAMES_IN_VS_CODE = {
    "utf-8": "utf8",
    "utf-16-le": "utf16le",
    "utf-16-be": "utf16be",
    "cp1252": "windows1252",
    "cp850": "cp850",
    "mac-roman": "macroman",
}


class _Readings(NamedTuple):
    """This is what a file on disk shows in its own encoding, and in the other usual ones."""

    codec: str
    characters: dict[str, set[str]]
    """This maps each codec, the file's own first, to the characters beyond ASCII that it gives."""


class DocumentEncoding:
    """This follows how an editor has read an open file, and how it will save it."""

    def __init__(self, path: str | None) -> None:
        self.better: str | None = None
        """While the editor shows the file misread, this is VS Code's name of the right encoding."""
        self._path = path
        self._stamp: Stamp | None = None
        self._readings: _Readings | None = None
        self._misread_characters: set[str] = set()
        self._inferred_codec = "utf-8"
        self._reported_codec: str | None = None

    @property
    def codec(self) -> str:
        """Return the codec that saving will use. If the editor doesn't say, it is the file's."""
        return self._reported_codec or self._inferred_codec

    @property
    def has_changed_on_disk(self) -> bool:
        return self._path is not None and stamp_of(self._path) != self._stamp

    def report(self, name_in_vs_code: str) -> None:
        """Note the encoding that the editor says it will save in, such as `windows1252`."""
        name = re.sub("^windows", "cp", name_in_vs_code)
        name = re.sub("^(iso8859|koi8)", r"\1-", name)
        try:
            self._reported_codec = codecs.lookup(name).name
        except LookupError:
            # `utf8bom` holds everything, and of an unknown encoding nothing can be said.
            self._reported_codec = "utf-8"

    def compare_with_disk(self, text: str) -> None:
        """Find out in which encoding the editor's text is the file's."""
        if self._path and self.has_changed_on_disk:
            self._stamp, self._readings = stamp_of(self._path), _readings_of(self._path)
            self._misread_characters = set()
        self.better = None
        # ASCII tells nothing, and may be what is left of `Ł` after saving in a code page.
        if not self._readings:
            return
        own, characters = self._readings
        shown = _beyond_ascii(text)
        read_as = next((codec for codec in characters if characters[codec] == shown), own)
        if read_as != own:
            self._misread_characters = shown - characters[own]
        # Typing into a misread text makes it match no reading, but leaves it misread.
        if shown != characters[own] and any(it in text for it in self._misread_characters):
            self.better = _NAMES_IN_VS_CODE.get(own)
        if read_as != own or not self.better:
            self._inferred_codec = read_as


def name_in_vs_code(encoding: Encoding) -> str | None:
    if encoding.codec == "utf-8" and encoding.mark:
        return "utf8bom"
    return _NAMES_IN_VS_CODE.get(encoding.codec)


def may_be_misread(encoding: Encoding) -> bool:
    return encoding.is_unsure or encoding.codec in _UNKNOWN_TO_EDITORS


def without_guesses(
    findings: list[Finding], lines_of: Callable[[str], list[str]], lang: str
) -> list[Finding]:
    """Withhold the fixes that rest on characters which the editor may have misread."""
    paths = {edit.path for it in findings if it.fix for edit in it.fix.edits}
    paths |= {end.path for it in findings for end in (it, it.related) if end}
    return without_guessed_fixes(
        findings, set(filter(_is_doubtful, paths)), lines_of, lambda _: lang
    )


def _is_doubtful(path: str) -> bool:
    """Return whether the bytes on disk leave room for misreading them."""
    encoding = _encoding_of(path, stamp_of(path)) if os.path.isfile(path) else None
    return encoding is not None and may_be_misread(encoding)


def _readings_of(path: str) -> _Readings | None:
    """Return None for a file that is missing, can't be read, or is all ASCII."""
    if not os.path.isfile(path):
        return None
    try:
        content = read_content(path, None)
    except PicalintError:
        return None
    if content.data.isascii():
        return None
    own = content.encoding.codec
    rivals = _USUAL_CODECS if own in _USUAL_CODECS else ()
    characters = {
        codec: _beyond_ascii(content.data.decode(codec, "replace"))
        for codec in dict.fromkeys((own, *rivals))
    }
    return _Readings(own, characters)


def _beyond_ascii(text: str) -> set[str]:
    """Return the characters beyond ASCII. Decoders disagree on undefined bytes, so skip those."""
    if text.isascii():
        return set()
    found = {it for it in set(text) if it > "\x9f" and it != "\ufeff"}
    return found - {"\ufffd"} or found


@lru_cache(maxsize=256)
def _encoding_of(path: str, stamp: Stamp | None) -> Encoding | None:
    """Return a file's encoding. The stamp is an argument only to keep the cache current."""
    try:
        with open_reader(path, None) as reader:
            return reader.encoding
    except PicalintError:
        return None
