"""File patterns, written as in `.gitignore`."""

import os
import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cache

from picalint.errors import PicalintError
from picalint.messages import Text

Matcher = Callable[[str], bool | None]
"""Takes a relative path with `/`. True: matched; False: taken back by `!`; None: no opinion."""


@cache
def compile_patterns(patterns: tuple[str, ...]) -> Matcher:
    if all(re.fullmatch(r"\*\.\w+", pattern) for pattern in patterns):
        endings = tuple(pattern[1:] for pattern in patterns)
        return lambda path: path.endswith(endings) or None
    from pathspec import GitIgnoreSpec  # Slow to import, and most runs have no such pattern.

    lines = [unicodedata.normalize("NFC", pattern.removeprefix("./")) for pattern in patterns]
    try:
        spec = GitIgnoreSpec.from_lines(lines)
    except (ValueError, re.error) as error:
        message = Text("bad file pattern: {cause}", "fehlerhaftes Dateimuster: {cause}")
        raise PicalintError(message.format(cause=error)) from None
    return lambda path: spec.check_file(unicodedata.normalize("NFC", path)).include


def lenient_patterns(lines: Iterable[str]) -> Matcher:
    """Like Git, skip the lines of a `.gitignore` that are no patterns."""
    patterns = tuple(line for line in lines if line.strip() and not line.startswith("#"))
    try:
        return compile_patterns(patterns)
    except PicalintError:
        return compile_patterns(tuple(filter(_is_pattern, patterns)))


def _is_pattern(line: str) -> bool:
    try:
        compile_patterns((line,))
    except PicalintError:
        return False
    return True


def below(path: str, folder: str) -> str | None:
    """The way from a folder down to a path, with `/`; none if the path lies elsewhere."""
    start = folder if folder.endswith(os.sep) else folder + os.sep
    if not path.startswith(start):
        if os.path.normcase(path[: len(start)]) != os.path.normcase(start):
            return None
    return path[len(start) :].replace(os.sep, "/")
