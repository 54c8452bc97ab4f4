"""From the paths that a user names to the files to check, and the rest of their collection."""

import os
from collections.abc import Iterable

from picalint.errors import PicalintError
from picalint.project.batches import Source
from picalint.project.discovery import Finder, shown
from picalint.project.patterns import below
from picalint.project.resolver import Project, Resolver


class Sources:
    """A file counts once, by however many paths and symbolic links it is reached."""

    def __init__(self, resolver: Resolver) -> None:
        self.resolver = resolver
        self.errors: list[PicalintError] = []
        self.projects: set[Project] = set()
        """Those of the checked files."""
        self.covers_roots = False
        """Whether whole projects are checked, and not only some of their files."""
        self._finder = Finder(resolver)
        self._here = os.getcwd()
        self._by_real_path: dict[str, Source] = {}
        self._real_folders: dict[str, tuple[str, Project]] = {}
        self._searched: list[str] = []

    def add_checked(self, paths: Iterable[str], force_exclude: bool = False) -> None:
        for path in paths:
            absolute = os.path.abspath(path)
            is_folder = os.path.isdir(absolute)
            project = self.resolver.project_of(os.path.dirname(absolute))
            if force_exclude and project.excludes(absolute, is_folder):
                continue
            if is_folder:
                self._search(absolute, is_checked=True)
            else:
                name = absolute if os.path.isabs(path) else None
                self._add(absolute, True, os.path.islink(absolute), name)
        self.errors += self._finder.errors
        roots = {project.root or self._here for project in self.projects}
        self.covers_roots = all(map(self._was_searched, roots))

    def add_collection(self, always: bool) -> None:
        """All record files under the roots of the checked ones, if any link rule needs them."""
        roots = {it.root for it in self.projects if it.root and (always or it.has_link_rules)}
        for root in sorted(roots):
            if not self._was_searched(root):
                self._search(root, is_checked=False)

    def _was_searched(self, folder: str) -> bool:
        return any(folder == it or below(folder, it) for it in self._searched)

    def in_order(self) -> list[Source]:
        """By path, so that `earlier` means the same whichever files are checked."""
        return sorted(self._by_real_path.values(), key=lambda source: source.absolute)

    def _search(self, folder: str, is_checked: bool) -> None:
        self._searched.append(folder)
        found = list(self._finder.files_in(folder))
        links = self._finder.symlinks
        start = os.path.join(self._here, "")
        for path in sorted(found, key=lambda it: (it in links, it)) if links else found:
            name = path[len(start) :] if path.startswith(start) else None
            self._add(path, is_checked, path in links, name)

    def _add(self, absolute: str, is_checked: bool, is_link: bool, name: str | None = None) -> None:
        folder, _, base = absolute.rpartition(os.sep)
        if folder not in self._real_folders:
            project = self.resolver.project_of(os.path.dirname(absolute))
            self._real_folders[folder] = (
                os.path.join(os.path.realpath(folder + os.sep), ""),
                project,
            )
        real_folder, project = self._real_folders[folder]
        key = os.path.realpath(absolute) if is_link else real_folder + base
        key = key.lower() if os.name == "nt" else key
        if key not in self._by_real_path:
            name = name or shown(absolute, self._here)
            self._by_real_path[key] = Source(name, absolute, is_checked)
            if is_checked:
                self.projects.add(project)
