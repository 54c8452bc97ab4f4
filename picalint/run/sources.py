"""This module leads from the paths that a user names to the files to check and their neighbours."""

import os
from collections.abc import Iterable

from picalint.errors import PicalintError
from picalint.project.discovery import Finder, folders_between, shown
from picalint.project.file_patterns import below
from picalint.project.resolver import Project, Resolver
from picalint.run.batches import Source


class Sources:
    """A file counts once, by however many paths and symbolic links it is reached."""

    def __init__(self, resolver: Resolver) -> None:
        self.resolver = resolver
        self.errors: list[PicalintError] = []
        self.unread: list[PicalintError] = []
        """These errors are about folders that only the link rules wanted."""
        self.projects: set[Project] = set()
        """These are the projects of the checked files."""
        self.covers_roots = False
        """This is true if whole collections are checked, and not only some of their files."""
        self.roots: set[str | None] = set()
        """These are the root folders of the checked files. None stands for no project."""
        self._finder = Finder(resolver)
        self._here = os.getcwd()
        self._by_real_path: dict[str, Source] = {}
        self._real_folders: dict[str, tuple[str, Project]] = {}
        self._searched: list[str] = []

    def add_checked(self, paths: Iterable[str], force_exclude: bool = False) -> None:
        for path in paths:
            absolute = os.path.abspath(path)
            is_folder = os.path.isdir(absolute)
            if force_exclude and self._is_excluded(absolute, is_folder):
                continue
            if is_folder:
                self._searched.append(absolute)
                self._add_all(list(self._finder.files_in(absolute)), is_checked=True)
            else:
                name = absolute if os.path.isabs(path) else None
                self._add(absolute, True, os.path.islink(absolute), name)
        self.errors += self._finder.errors
        folders = (os.path.dirname(it + os.sep) for it in self._real_folders)
        self.roots = set(map(self._finder.collection_root, folders))
        if self.resolver.options.config_path:
            self.roots |= {project.root for project in self.projects}
        self.covers_roots = all(self._was_searched(root or self._here) for root in self.roots)

    def add_collection(self, always: bool) -> bool:
        """Add all record files under the roots if a link rule needs them, and tell whether all
        files are then known.
        """
        is_wanted = always or any(project.has_link_rules for project in self.projects)
        # Unless the options rule it out, another project's link rules may concern these files.
        if not is_wanted and not self.resolver.without_root.has_link_rules:
            return False
        known = len(self._finder.errors)
        found: list[str] = []
        for root in sorted(filter(None, self.roots)):
            if not self._was_searched(root):
                found += self._finder.files_in(root, skip_misconfigured=True)
        projects = map(self.resolver.project_of, map(os.path.dirname, found))
        if not is_wanted and not any(project.has_link_rules for project in set(projects)):
            return False
        self._add_all(found, is_checked=False)
        self.unread += self._finder.errors[known:]
        return None not in self.roots

    def _is_excluded(self, path: str, is_folder: bool) -> bool:
        """Tell whether a path is excluded, also by a configuration in a folder above it."""
        parent = os.path.dirname(path)
        steps = [(path, is_folder), *((it, True) for it in folders_between(self._here, parent))]
        project_of = self.resolver.project_of
        return any(project_of(os.path.dirname(it)).excludes(it, kind) for it, kind in steps)

    def _was_searched(self, folder: str) -> bool:
        return any(folder == it or below(folder, it) for it in self._searched)

    def in_order(self) -> list[Source]:
        """Return the files by path, so that "earlier" means the same whichever are checked."""
        # A reference is only asked, even if it is named or lies in another project's folder.
        references = {key for project in self.projects for key in project.reference_keys}
        sources = (it for key, it in self._by_real_path.items() if key not in references)
        return sorted(sources, key=lambda source: source.absolute)

    def as_named(self) -> list[Source]:
        """Return the files in the order of the command line, and by path within a folder."""
        return list(self._by_real_path.values())

    def _add_all(self, found: list[str], is_checked: bool) -> None:
        links = self._finder.symlinks
        start = os.path.join(self._here, "")
        for path in sorted(found, key=lambda it: (it in links, it)) if links else sorted(found):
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
