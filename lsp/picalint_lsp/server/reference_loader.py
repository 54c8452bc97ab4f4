"""This module opens the references and asks the online catalogue, both in threads."""

import asyncio
import os
import time
from collections.abc import Callable
from functools import partial

from picalint.collection.online import OnlineCatalogues
from picalint.collection.references import References, unknown_targets
from picalint.errors import PicalintError
from picalint.profiles.model import Profile
from picalint.run.references import configured_profile, open_references
from picalint_lsp.server.threads import in_thread
from picalint_lsp.workspace.saved_files import Stamp, stamp_of
from picalint_lsp.workspace.workspace import Workspace

# The catalogue is asked when typing pauses.
_QUIET_SECONDS = 0.4
_SECONDS_UNTIL_RETRY = 300


class ReferenceLoader:
    def __init__(
        self,
        workspace: Workspace,
        on_news: Callable[[], None],
        warn: Callable[[PicalintError], None],
    ) -> None:
        self.workspace = workspace
        self.on_news = on_news
        self.warn = warn
        self._online: tuple[bool, str | None] = (False, None)
        self._catalogues: OnlineCatalogues | None = None
        self._gave_up_at: float | None = None
        self._stamps: dict[tuple[str, ...], tuple[Profile | None, list[Stamp | None]]] = {}
        self._due_at: float | None = None
        self._task: asyncio.Task[None] | None = None

    def set_online(self, is_on: bool, url: str | None) -> None:
        """Switch the catalogue on or off. Only the user's settings may, never a project's."""
        if (is_on, url) != self._online:
            self._online = is_on, url
            self._connect()

    async def open_references(self) -> None:
        """Open the references that the open documents need, and reopen those that changed."""
        workspace = self.workspace
        projects = [*map(workspace.projects.of, workspace.documents.values())]
        projects += map(workspace.projects.in_folder, workspace.projects.folders)
        wanted = {
            it.references: (configured_profile([it]), list(map(stamp_of, it.references)))
            for it in projects
        }
        for paths in [it for it in workspace.references if wanted.get(it) != self._stamps.get(it)]:
            workspace.references.pop(paths).close()
        # The working folder means nothing to the user: it may be the extension's own.
        folder = next(iter(workspace.projects.folders), os.path.expanduser("~"))
        for paths in wanted.keys() - workspace.references.keys():
            try:
                profile = wanted[paths][0]
                opening = partial(open_references, paths, profile=profile, named_from=folder)
                workspace.references[paths] = await in_thread(opening)
            except PicalintError as error:
                workspace.projects.complain(error)
            else:
                workspace.references[paths].online = self._catalogues
        self._stamps = wanted

    def ask_soon(self) -> None:
        if self._catalogues:
            self._due_at = time.monotonic() + _QUIET_SECONDS
            if not self._task or self._task.done():
                self._task = asyncio.create_task(self._ask_when_quiet())

    def _connect(self) -> None:
        is_on, url = self._online
        self._catalogues = self._gave_up_at = None
        try:
            self._catalogues = OnlineCatalogues(url) if is_on else None
        except PicalintError as error:
            self.workspace.projects.complain(error)
        for references in self.workspace.references.values():
            references.online = self._catalogues
        self.on_news()

    async def _ask_when_quiet(self) -> None:
        while self._due_at:
            if (left := self._due_at - time.monotonic()) > 0:
                await asyncio.sleep(left)
                continue
            self._due_at = None
            if self._gave_up_at and time.monotonic() > self._gave_up_at + _SECONDS_UNTIL_RETRY:
                self._connect()
            for references, idns, profile in self._questions():
                await self._ask(references, idns, profile)

    def _questions(self) -> list[tuple[References, set[str], Profile]]:
        """Return the unknown targets of each open document, with the catalogue that has them."""
        questions = []
        for document in self.workspace.documents.values():
            settings, scan = self.workspace.scanned(document)
            profile = settings.profile
            files = self.workspace.files_to_review(document).values()
            scans = (
                it.scan for it in files if it.settings.profile.link_space == profile.link_space
            )
            idns = unknown_targets(scan.summaries, (it for one in scans for it in one.summaries))
            if idns and (references := self.workspace.references_of(document)):
                questions.append((references, idns, profile))
        return questions

    async def _ask(self, references: References, idns: set[str], profile: Profile) -> None:
        if not (catalogues := references.online):
            return
        known = references.answers(idns, profile)
        try:
            await in_thread(partial(references.fetch, idns, profile))
        except PicalintError:  # A reference was closed meanwhile; opening it anew asks again.
            return
        if catalogues.notices and catalogues is self._catalogues and not self._gave_up_at:
            self._gave_up_at = time.monotonic()
            self.warn(PicalintError(catalogues.notices[0]))
        if references.answers(idns, profile) != known:
            self.on_news()
