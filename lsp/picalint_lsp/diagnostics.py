"""Findings as diagnostics.

They are written as JSON directly: a file may have thousands, and lsprotocol's converter takes
longer for them than checking the file does.
"""

import json
from functools import lru_cache
from typing import Any

from picalint.engine.findings import Finding, Location
from picalint.messages import Text, printable
from picalint.project.discovery import shown
from picalint.rules.rule import Severity
from picalint_lsp.documents import Document
from picalint_lsp.uris import uri_of
from picalint_lsp.workspace import Workspace

_SEVERITIES = {Severity.ERROR: 1, Severity.WARNING: 2, Severity.INFO: 3}
_OTHER_END = Text("The other end", "Das andere Ende")

_cached_uri = lru_cache(maxsize=4096)(uri_of)
_cached_shown = lru_cache(maxsize=4096)(shown)
_quoted = lru_cache(maxsize=4096)(json.dumps)


class DiagnosticWriter:
    def __init__(self, document: Document, workspace: Workspace) -> None:
        self.document = document
        self.workspace = workspace
        self.root = workspace.root_of(workspace.folder_of(document))
        self.other_end = json.dumps(_OTHER_END.get(workspace.settings(document).lang))

    def array(self, findings: list[Finding]) -> str:
        return f"[{','.join(map(self.one, findings))}]"

    def as_object(self, finding: Finding) -> Any:
        return json.loads(self.one(finding))

    def one(self, finding: Finding) -> str:
        line, column = finding.line - 1, self.document.column
        where = _range(line, column(line, finding.column - 1), column(line, finding.end_column - 1))
        message, related = finding.message, ""
        if finding.related:
            message, related = self._with_other_end(message, finding.related)
        return (
            f'{{"range":{where},"severity":{_SEVERITIES[finding.severity]},"code":"{finding.code}",'
            f'"source":"picalint","message":{_quoted(message)}{related}}}'
        )

    def _with_other_end(self, message: str, other: Location) -> tuple[str, str]:
        """The message names the other file as the command does when run in the root."""
        name = _cached_shown(other.path, self.root) if self.root else other.path
        message = message.replace(f"({printable(other.path)}:", f"({printable(name)}:")
        opened = self.workspace.open_at(other.path)
        uri = opened.uri if opened else _cached_uri(other.path)
        to_client = self.document.columns.to_client
        start, end = (to_client(other.source, it - 1) for it in (other.column, other.end_column))
        location = f'{{"uri":{_quoted(uri)},"range":{_range(other.line - 1, start, end)}}}'
        return (
            message,
            f',"relatedInformation":[{{"location":{location},"message":{self.other_end}}}]',
        )


def _range(line: int, start: int, end: int) -> str:
    on_line = f'"line":{line},"character"'
    return f'{{"start":{{{on_line}:{start}}},"end":{{{on_line}:{end}}}}}'


def publication(uri: str, version: int | None, diagnostics: str) -> bytes:
    """The whole message, with its header."""
    numbered = "" if version is None else f'"version":{version},'
    body = (
        '{"jsonrpc":"2.0","method":"textDocument/publishDiagnostics",'
        f'"params":{{"uri":{json.dumps(uri)},{numbered}"diagnostics":{diagnostics}}}}}'
    ).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)
