"""Finding the record files in folders."""

import os
from collections.abc import Iterator

from picalint.errors import PicalintError, unreadable
from picalint.project.patterns import Matcher, below, lenient_patterns
from picalint.project.resolver import Resolver

_Ignores = tuple[tuple[str, Matcher], ...]
"""The `.gitignore` files that apply, each with its folder, the nearest first."""

_SKIPPED_FOLDERS = frozenset((".git", ".hg", ".svn", ".venv", "node_modules", "__pycache__"))


class Finder:
    """Links to folders are not followed, so a loop of them does no harm."""

    def __init__(self, resolver: Resolver) -> None:
        self.resolver = resolver
        self.errors: list[PicalintError] = []
        self.symlinks: set[str] = set()
        self._ignores: dict[str, _Ignores] = {}

    def files_in(self, folder: str) -> Iterator[str]:
        pending = [folder]
        while pending:
            folder = pending.pop()
            project, ignores = self.resolver.project_of(folder), self._ignores_of(folder)
            try:
                with os.scandir(folder) as listing:
                    entries = list(listing)
            except OSError as error:
                self.errors.append(unreadable(shown(folder), error))
                continue
            for entry in entries:
                path = entry.path
                if entry.is_dir(follow_symlinks=False):
                    if entry.name not in _SKIPPED_FOLDERS and not project.excludes(path, True):
                        if not _is_ignored(path + os.sep, ignores):
                            pending.append(path)
                elif project.includes(path) and not project.excludes(path):
                    if ignores and _is_ignored(path, ignores):
                        continue
                    if entry.is_symlink():
                        self.symlinks.add(path)
                    # A pipe would block the run; a broken link is worth a message.
                    if entry.is_file(follow_symlinks=False) or _is_file_or_broken_link(path):
                        yield path

    def _ignores_of(self, folder: str) -> _Ignores:
        if folder not in self._ignores:
            parent = os.path.dirname(folder)
            is_top = parent == folder or os.path.exists(os.path.join(folder, ".git"))
            has_root = not is_top and self.resolver.project_of(parent).root is not None
            above = self._ignores_of(parent) if has_root or parent in self._ignores else ()
            self._ignores[folder] = _read_ignores(folder) + (() if is_top else above)
        return self._ignores[folder]


def _is_file_or_broken_link(path: str) -> bool:
    return os.path.isfile(path) or not os.path.exists(path)


def _read_ignores(folder: str) -> _Ignores:
    try:
        with open(
            os.path.join(folder, ".gitignore"), encoding="utf-8-sig", errors="replace"
        ) as file:
            return ((folder, lenient_patterns(file.read().splitlines())),)
    except OSError:
        return ()


def _is_ignored(path: str, ignores: _Ignores) -> bool:
    for folder, matches in ignores:
        if (verdict := matches(below(path, folder) or "")) is not None:
            return verdict
    return False


def shown(path: str, here: str | None = None) -> str:
    """A path as reports give it: from the working folder, where it lies below or beside that."""
    here = here or os.getcwd()
    if (way := below(path, here)) is not None:
        return way.replace("/", os.sep)
    try:
        is_related = os.path.dirname(common := os.path.commonpath([path, here])) != common
    except ValueError:  # On another drive.
        return path
    return os.path.relpath(path, here) if is_related else path
