"""This module drives the real server process as an editor does, and types into one document."""

import json
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks.timing import PICALINT

_IDLE_SECONDS = 0.0002
# Like VS Code, this client reports changes on disk, so the server doesn't look for them.
_CAPABILITIES = {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}


class Session:
    def __init__(self, process: "subprocess.Popen[bytes]", uri: str) -> None:
        self.process = process
        self.uri = uri
        self.version = 0
        self._checked_version = -1

    def cpu_seconds(self) -> float:
        """Return the time that the server's main thread has run so far. This needs Linux."""
        return int(Path(f"/proc/{self.process.pid}/schedstat").read_text().split()[0]) / 1e9

    def wait_until_idle(self) -> None:
        """Read what the server sends until it has stopped working, also for other documents."""
        busy = 1.0
        while busy > _IDLE_SECONDS:
            self.ask("picalint/recognise", {"uri": self.uri, "text": ""})
            before = self.cpu_seconds()
            time.sleep(0.1)
            busy = self.cpu_seconds() - before

    def open(self, text: str, uri: str | None = None) -> None:
        item = {"uri": uri or self.uri, "languageId": "pica3", "version": 0, "text": text}
        self.send("textDocument/didOpen", {"textDocument": item})

    def type(self, line: int, column: int, text: str, replacing: int = 0) -> None:
        self.version += 1
        start, end = ({"line": line, "character": it} for it in (column, column + replacing))
        document = {"uri": self.uri, "version": self.version}
        change = {"range": {"start": start, "end": end}, "text": text}
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def wait_for_diagnostics(self) -> None:
        while self._checked_version != self.version:
            self._receive()

    def ask(self, method: str, params: object) -> Any:
        self.send(method, params, id=1)
        while (message := self._receive()).get("id") != 1:
            pass
        return message["result"]

    def send(self, method: str, params: object, **more: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        assert self.process.stdin
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def _receive(self) -> Any:
        assert self.process.stdout
        length = 0
        while header := self.process.stdout.readline().strip():
            if header.startswith(b"Content-Length"):
                length = int(header.split()[-1])
        message = json.loads(self.process.stdout.read(length))
        if message.get("method") == "window/showMessage":
            raise SystemExit(message["params"]["message"])
        if message.get("method") == "textDocument/publishDiagnostics":
            if message["params"]["uri"] == self.uri:
                self._checked_version = message["params"]["version"]
        return message


@contextmanager
def session(root: Path, **settings: object) -> Iterator[Session]:
    folder, pipe = root / "editor", subprocess.PIPE
    folder.mkdir(exist_ok=True)
    with subprocess.Popen([f"{PICALINT}-lsp"], stdin=pipe, stdout=pipe) as process:
        server = Session(process, (folder / "a.pica3").as_uri())
        params = {
            "rootUri": folder.as_uri(),
            "capabilities": _CAPABILITIES,
            "initializationOptions": settings,
        }
        server.ask("initialize", params)
        server.send("initialized", {})
        yield server


@contextmanager
def timed(seconds: list[float]) -> Iterator[None]:
    start = time.perf_counter()
    yield
    seconds.append(time.perf_counter() - start)
