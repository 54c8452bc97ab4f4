"""This module finds the record files in folders."""

import os
from collections.abc import Iterator

from picalint.errors import PicalintError, unreadable
from picalint.project.content_detection import is_side_file
from picalint.project.file_patterns import Matcher, below, lenient_patterns
from picalint.project.repository import is_repository, repository_of
from picalint.project.resolver import Resolver

_Ignores = tuple[tuple[str, Matcher], ...]
"""These are the `.gitignore` files that apply, each with its folder, the nearest first."""

_OF_TOOLS = (".git", ".hg", ".svn", ".venv", "node_modules", "__pycache__")
# Editors and operating systems keep old copies of files here, or their attributes.
_OF_COPIES = (".history", ".ipynb_checkpoints", "__MACOSX", ".AppleDouble", "$RECYCLE.BIN")
_SKIPPED_FOLDERS = frozenset(_OF_TOOLS + _OF_COPIES)


class Finder:
    """A finder searches folders. It follows no link to a folder, so a loop of them does no harm."""

    def __init__(self, resolver: Resolver) -> None:
        self.resolver = resolver
        self.errors: list[PicalintError] = []
        self.symlinks: set[str] = set()
        self._ignores: dict[str, _Ignores] = {}
        self._outermost_roots: dict[str, str] = {}

    def collection_root(self, folder: str) -> str | None:
        """Return the outermost project root whose search reaches this folder's project.

        A repository ends the way up: what lies around it is not there when CI checks it.
        """
        root = self.resolver.project_of(folder).root
        if root and self.resolver.options.config_path:
            repository = repository_of(folder)
            return repository if repository and not below(repository, root) else root
        return root and self._outermost(root)

    def _outermost(self, root: str) -> str:
        if root not in self._outermost_roots:
            parent, found = os.path.dirname(root), root
            if parent != root and not is_repository(root):
                outer = self.resolver.project_of(parent).root
                if outer and all(map(self._is_entered, folders_between(outer, root))):
                    found = self._outermost(outer)
            self._outermost_roots[root] = found
        return self._outermost_roots[root]

    def files_in(self, folder: str, skip_misconfigured: bool = False) -> Iterator[str]:
        pending = [folder]
        while pending:
            folder = pending.pop()
            try:
                project, ignores = self.resolver.project_of(folder), self._ignores_of(folder)
                with os.scandir(folder) as listing:
                    entries = list(listing)
            except OSError as error:
                self.errors.append(unreadable(shown(folder), error))
                continue
            except PicalintError as error:
                if not skip_misconfigured:
                    raise
                self.errors.append(error)
                continue
            for entry in entries:
                path = entry.path
                if entry.is_dir(follow_symlinks=False):
                    if self._is_entered(path):
                        pending.append(path)
                elif is_side_file(entry.name):
                    continue
                elif project.includes(path) and not project.excludes(path):
                    if ignores and _is_ignored(path, ignores):
                        continue
                    if entry.is_symlink():
                        self.symlinks.add(path)
                    # A pipe would block the run; a broken link is worth a message.
                    if entry.is_file(follow_symlinks=False) or _is_file_or_broken_link(path):
                        yield path

    def _is_entered(self, folder: str) -> bool:
        parent, name = os.path.split(folder)
        if name in _SKIPPED_FOLDERS or self.resolver.project_of(parent).excludes(folder, True):
            return False
        return not _is_ignored(folder + os.sep, self._ignores_of(parent))

    def _ignores_of(self, folder: str) -> _Ignores:
        if folder not in self._ignores:
            parent = os.path.dirname(folder)
            is_top = parent == folder or is_repository(folder)
            has_root = not is_top and self.resolver.project_of(parent).root is not None
            above = self._ignores_of(parent) if has_root or parent in self._ignores else ()
            self._ignores[folder] = _read_ignores(folder) + (() if is_top else above)
        return self._ignores[folder]


def folders_between(top: str, folder: str) -> Iterator[str]:
    """Yield the folder and those above it, as far as they lie below `top`."""
    while below(folder, top):
        yield folder
        folder = os.path.dirname(folder)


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
    """Return a path as reports give it: from the working folder, if it lies below or beside it."""
    here = here or os.getcwd()
    if (way := below(path, here)) is not None:
        return way.replace("/", os.sep)
    try:
        is_related = os.path.dirname(common := os.path.commonpath([path, here])) != common
    except ValueError:  # On another drive.
        return path
    return os.path.relpath(path, here) if is_related else path
