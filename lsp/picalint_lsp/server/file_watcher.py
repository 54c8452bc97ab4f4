"""This module reads the files on disk when they change, and reports the progress."""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import count

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.progress import Progress

from picalint.errors import PicalintError
from picalint.messages import Text
from picalint_lsp.server.reference_loader import ReferenceLoader
from picalint_lsp.server.threads import in_thread
from picalint_lsp.workspace.saved_files import SavedFiles, read_saved
from picalint_lsp.workspace.workspace import Workspace

_TITLE = Text("picalint: reading records", "picalint: Datensätze werden gelesen")
# For this many seconds after a reading starts, requests and first diagnostics wait for its end.
_FIRST_WAIT = 2.0
_REFRESH_WAIT = 0.15
_SECONDS_BETWEEN_REPORTS = 0.1
_LEAST_SECONDS_BETWEEN_POLLS = 2.0


class FileWatcher:
    def __init__(
        self,
        workspace: Workspace,
        reference_loader: ReferenceLoader,
        progress: Progress | None,
        on_done: Callable[[], None],
    ) -> None:
        self.workspace = workspace
        self.reference_loader = reference_loader
        self.progress = progress
        self.on_done = on_done
        self._task: asyncio.Task[None] | None = None
        self._is_due = self._has_read = False
        self._started = self._seconds_taken = 0.0
        self._tokens = (f"picalint-reading-{number}" for number in count())

    def refresh(self) -> None:
        self._is_due = True
        if not self._task or self._task.done():
            self._started = time.monotonic()
            self._task = asyncio.create_task(self._run())

    async def wait_briefly(self) -> None:
        """Wait a moment for the files to be read: enough for a small workspace, and no more."""
        saved = self.workspace.saved
        is_known = self._has_read and all(root in saved for root in self.workspace.roots())
        left = self._started + (_REFRESH_WAIT if is_known else _FIRST_WAIT) - time.monotonic()
        if self._task and not self._task.done() and left > 0:
            await asyncio.wait([self._task], timeout=left)

    async def poll(self) -> None:
        """Look for changes on disk at intervals, for a client that doesn't report them."""
        while True:
            await asyncio.sleep(max(_LEAST_SECONDS_BETWEEN_POLLS, 20 * self._seconds_taken))
            self.refresh()

    async def _run(self) -> None:
        while self._is_due:
            self._is_due = False
            start = time.monotonic()
            self.workspace.projects.read_anew()
            saved = self.workspace.saved
            roots = self.workspace.roots()
            is_first = not all(root in saved for root in roots)
            for root in roots:
                try:
                    saved[root] = await self._read(root)
                except PicalintError as error:
                    self.workspace.projects.complain(error)
            for root in saved.keys() - set(roots):
                del saved[root]
            await self.reference_loader.open_references()
            self._seconds_taken = 0 if is_first else time.monotonic() - start
            self._has_read = True
            self.on_done()

    async def _read(self, root: str) -> SavedFiles:
        resolver, old = self.workspace.projects.resolver, self.workspace.saved.get(root)
        shares = [0.0]
        reading = in_thread(lambda: read_saved(root, resolver, old, shares.append))
        token = None
        while not (await asyncio.wait([reading], timeout=_SECONDS_BETWEEN_REPORTS))[0]:
            if self.progress and token:
                percentage = int(100 * shares[-1])
                self.progress.report(token, types.WorkDoneProgressReport(percentage=percentage))
            elif self.progress and (not old or 0 < shares[-1] < 1):
                token = await self._begin_progress(self.progress)
        if self.progress and token:
            self.progress.end(token, types.WorkDoneProgressEnd())
        return reading.result()

    async def _begin_progress(self, progress: Progress) -> str | None:
        token = next(self._tokens)
        with suppress(JsonRpcException, TimeoutError):
            await asyncio.wait_for(asyncio.shield(progress.create_async(token)), timeout=2)
            title = _TITLE.get(self.workspace.projects.lang)
            progress.begin(token, types.WorkDoneProgressBegin(title, percentage=0))
            return token
        self.progress = None
        return None
