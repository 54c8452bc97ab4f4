"""Timing the real server process, from a change until its diagnostics have been read."""

import json
import subprocess
import time
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.records import records
from benchmarks.timing import PICALINT, Timing, show

_EDITS = 9


def measure(folder: Path) -> None:
    sound = "\n".join(records(2000))
    faulty = sound.replace("/1ger", "/1deu").replace("Erscheint auch", "Erscheint aus")
    for name, text in (("", sound), (" with thousands of findings", faulty)):
        edit, opening = edit_against_opening(folder, text)
        show(f"Editor, 2,000 records{name}: edit against open", edit, opening, "at most 0.25")


class _Connection:
    def __init__(self) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([f"{PICALINT}-lsp"], stdin=pipe, stdout=pipe)

    def send(self, method: str, params: object, **more: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        assert self.process.stdin
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self) -> Any:
        assert self.process.stdout
        length = 0
        while header := self.process.stdout.readline().strip():
            if header.startswith(b"Content-Length"):
                length = int(header.split()[-1])
        return json.loads(self.process.stdout.read(length))

    def seconds_until_diagnostics(self, method: str, params: Any) -> float:
        start = time.perf_counter()
        self.send(method, params)
        while self.receive().get("params", {}).get("version") != params["textDocument"]["version"]:
            pass
        return time.perf_counter() - start


def edit_against_opening(root: Path, text: str) -> tuple[Timing, Timing]:
    """The edit is the worst kind: a new link in the first record, which moves all other lines."""
    folder = root / "editor"
    folder.mkdir(exist_ok=True)
    uri = (folder / "a.pica3").as_uri()
    server = _Connection()
    with server.process:
        server.send("initialize", {"rootUri": folder.as_uri(), "capabilities": {}}, id=1)
        server.receive()
        server.send("initialized", {})
        item = {"uri": uri, "languageId": "pica3", "version": 0, "text": text}
        opening = server.seconds_until_diagnostics("textDocument/didOpen", {"textDocument": item})
        at = {"line": 1, "character": 0}
        change = {"range": {"start": at, "end": at}, "text": "4242 Supplement!300000014!\n"}
        edits = [
            server.seconds_until_diagnostics(
                "textDocument/didChange",
                {"textDocument": {"uri": uri, "version": version}, "contentChanges": [change]},
            )
            for version in range(1, _EDITS + 1)
        ]
    return Timing(median(edits)), Timing(opening)
