"""This module finds the configuration, catalogue, root and baseline of a document."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

from picalint.engine.settings import Settings
from picalint.errors import PicalintError
from picalint.project.baseline import Baseline, read_baseline
from picalint.project.discovery import Finder
from picalint.project.file_patterns import below
from picalint.project.resolver import Project, Resolver
from picalint_lsp.workspace.documents import Document


class Projects:
    """This knows each folder's project. While its configuration is broken, the last one holds."""

    def __init__(self, resolver: Resolver, complain: Callable[[PicalintError], None]) -> None:
        self.resolver = resolver
        self.complain = complain
        self.folders: list[str] = []
        """These are the folders that the editor has open."""
        self.chosen_profiles: dict[str, str] = {}
        """This maps the key of a document's URI to the profile that the user chose for it."""
        self._last_sound: dict[str, Project] = {}
        self._baselines: dict[str, Baseline | None] = {}
        self._finder = Finder(resolver)
        self._roots: dict[str, str] = {}

    @property
    def lang(self) -> str:
        """Return the language for messages that belong to no project."""
        return self.resolver.without_root.lang

    def read_anew(self, resolver: Resolver | None = None) -> None:
        self.resolver = resolver or self.resolver.renewed()
        self._finder = Finder(self.resolver)
        self._baselines = {}

    def in_folder(self, folder: str | None) -> Project:
        if folder is None:
            return self.resolver.without_root
        try:
            self._last_sound[folder] = self.resolver.project_of(folder)
        except PicalintError as error:
            self.complain(error)
        return self._last_sound.get(folder, self.resolver.without_root)

    def folder_of(self, document: Document) -> str | None:
        """Return the document's folder. A new tab counts as lying in the first open folder."""
        return os.path.dirname(document.path) if document.path else next(iter(self.folders), None)

    def of(self, document: Document) -> Project:
        return self.in_folder(self.folder_of(document))

    def settings(self, document: Document, head: str | None = None) -> Settings:
        """Return the document's settings. Its catalogue is detected in `head`, if that is given."""
        chosen = self.chosen_profiles.get(document.key)
        text = document.head if head is None else head
        return _settings(self.of(document), document.path or "", text, chosen)

    def profile_source(self, document: Document) -> str:
        if document.key in self.chosen_profiles:
            return "chosen"
        return "detected" if self.of(document).detects_catalogue else "configured"

    def root_of(self, folder: str | None) -> str | None:
        """Return the root of the folder's collection, or else the open folder around it."""
        if root := self.in_folder(folder).root:
            with suppress(PicalintError):
                self._roots[root] = self._finder.collection_root(root) or root
            return self._roots.get(root, root)
        around = (it for it in self.folders if folder and (it == folder or below(folder, it)))
        return next(around, None)

    def baseline(self, document: Document) -> Baseline | None:
        path = self.of(document).baseline
        if path and path not in self._baselines:
            self._baselines[path] = None
            try:
                self._baselines[path] = read_baseline(path)
            except PicalintError as error:
                self.complain(error)
        return self._baselines.get(path or "")


@lru_cache(maxsize=64)
def _settings(project: Project, path: str, head: str, chosen: str | None) -> Settings:
    return project.settings_for(path or "untitled", head, chosen)
