"""This module matches file patterns, written as in `.gitignore` or as Windows writes a path."""

import os
import re
import sys
import unicodedata
from collections.abc import Callable, Iterable
from functools import cache

from picalint.errors import PicalintError
from picalint.messages import Text

Matcher = Callable[[str], bool | None]
"""A matcher takes a relative path with `/`. It returns True if a pattern matches, False if a
pattern with `!` takes that back, and None if no pattern concerns the path.
"""

_NAMES_IGNORE_CASE = sys.platform in ("win32", "darwin")


@cache
def compile_patterns(patterns: tuple[str, ...]) -> Matcher:
    """Return a matcher that tries each reading of a pattern, so that no excluded file is fixed."""
    readings = (reading for pattern in patterns for reading in _readings(pattern))
    return _compile(readings)


def _readings(pattern: str) -> list[str]:
    """Return all that a pattern may mean: `\\` may part folders, and `[2024]` may be a name."""
    with_slashes = pattern.replace("\\", "/").removeprefix("./")
    as_in_git = pattern.removeprefix("./")
    readings = dict.fromkeys([as_in_git, with_slashes, with_slashes.replace("[", "\\[")])
    if len(readings) == 1:
        return [as_in_git]
    return list(filter(_is_pattern, readings)) or [as_in_git]


def lenient_patterns(lines: Iterable[str]) -> Matcher:
    """Like Git, skip the lines of a `.gitignore` that are no patterns."""
    patterns = [it.removeprefix("./") for it in lines if it.strip() and not it.startswith("#")]
    try:
        return _compile(patterns)
    except PicalintError:
        return _compile(filter(_is_pattern, patterns))


def _compile(patterns: Iterable[str]) -> Matcher:
    patterns = list(patterns)
    # Most runs have only patterns such as `*.pica3`, and pathspec takes a tenth of their time.
    if all(re.fullmatch(r"\*\.\w+", pattern) for pattern in patterns):
        endings = tuple(_comparable(pattern[1:]) for pattern in patterns)
        return lambda path: _comparable(path).endswith(endings) or None
    from pathspec import GitIgnoreSpec

    try:
        spec = GitIgnoreSpec.from_lines(map(_comparable, patterns))
    except (ValueError, re.error) as error:
        message = Text("bad file pattern: {cause}", "fehlerhaftes Dateimuster: {cause}")
        raise PicalintError(message.format(cause=error)) from None
    return lambda path: spec.check_file(_comparable(path)).include


def _is_pattern(line: str) -> bool:
    try:
        _compile([line])
    except PicalintError:
        return False
    return True


def _comparable(name: str) -> str:
    return unicodedata.normalize("NFC", name.lower() if _NAMES_IGNORE_CASE else name)


def names_place(pattern: str, path: str) -> bool:
    """Tell whether a pattern that is typed as a whole path, or starts with `..`, covers a path."""
    if not os.path.isabs(pattern) and not pattern.startswith(("../", "..\\")):
        return False
    place = os.path.abspath(pattern.replace("\\", os.sep))
    folder = os.path.dirname(re.split(r"[*?]", place)[0])
    rest, way = below(place, folder), below(path, folder)
    # `/data` and `/*.pica3` start at the project's root, not at the disk's.
    if pattern.startswith("/") and folder == os.path.dirname(folder):
        return False
    return bool(rest and way and compile_patterns((f"/{rest}",))(way))


def matching_paths(typed: str) -> list[str]:
    """Expand `*.pica3`, which Windows shells pass on as typed. Brackets are first tried as text."""
    if os.path.lexists(typed):
        return [typed]
    # Windows reads the end of "Lieferung 2024\" as a quotation mark, which no name there can hold.
    typed = typed.removesuffix('"') if sys.platform == "win32" else typed
    if "*" not in typed and "?" not in typed:
        return [typed]
    from glob import glob

    found = glob(typed.replace("[", "[[]"), recursive=True) or glob(typed, recursive=True)
    return sorted(found) or [typed]


def below(path: str, folder: str) -> str | None:
    """Return the way from a folder down to a path, with `/`, or None if it lies elsewhere."""
    start = folder if folder.endswith(os.sep) else folder + os.sep
    if not path.startswith(start):
        if os.path.normcase(path[: len(start)]) != os.path.normcase(start):
            return None
    return path[len(start) :].replace(os.sep, "/")
