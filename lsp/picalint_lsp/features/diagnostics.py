"""Findings as diagnostics.

They are written as JSON directly: a file may have thousands, and lsprotocol's converter takes
longer for them than checking the file does.
"""

import json
import os
import re
from functools import lru_cache
from typing import Any, NamedTuple

from picalint.engine.findings import Finding, Location
from picalint.engine.rule import Severity
from picalint.messages import Text, printable
from picalint.project.discovery import shown
from picalint_lsp.protocol.positions import Columns
from picalint_lsp.protocol.uris import uri_of
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.workspace import Workspace

_SEVERITIES = {Severity.ERROR: 1, Severity.WARNING: 2, Severity.INFO: 3}
_HINT = 4
# Old records have these by the hundred, and they would bury what needs doing.
_HINTS = ("REL024",)
_OTHER_END = Text("The other end", "Das andere Ende")

_SETTING_FLAG = re.compile(r"`--(profile|reference|online)`")
_ENCODING_ADVICE = re.compile(r"(?:which )?`--encoding`[^;.)]*")
_SETTING = Text("the setting `picalint.{name}`", "die Einstellung `picalint.{name}`")
_SAVING = Text(
    "reopen the file in its encoding and save it as UTF-8",
    "die Datei in ihrer Kodierung neu öffnen und als UTF-8 speichern",
)

_REMEMBERED = 20_000


class Written(NamedTuple):
    findings: list[Finding]
    diagnostics: list[str]


class DiagnosticWriter:
    def __init__(self, document: Document, workspace: Workspace) -> None:
        self.document = document
        self.workspace = workspace
        self.root = workspace.root_of(document)
        self.lang = workspace.projects.settings(document).lang
        self.other_end = json.dumps(_OTHER_END.get(self.lang))
        self._files: dict[str, tuple[str, str, str]] = {}

    def all(self, findings: list[Finding], earlier: Written) -> Written:
        """A record that neither changed nor moved gives the very same findings as before."""
        known = dict(zip(map(id, earlier.findings), earlier.diagnostics, strict=True))
        return Written(findings, [known.get(id(it)) or self.one(it) for it in findings])

    def as_object(self, finding: Finding) -> Any:
        return json.loads(self.one(finding))

    def one(self, finding: Finding) -> str:
        line, column, code, end_column = finding[1:5]
        source, other = self._source(finding), finding.related
        if line == 1 and (mark := self.document.mark):
            source, column, end_column = mark + source, column + 1, end_column + 1
        where = str(line - 1).join(_range(self.document.columns, source, column, end_column))
        if other:
            return f'{{"range":{where},{self._with_other_end(finding, other)}}}'
        description = _description(finding.severity, code, finding.message, self.lang)
        return f'{{"range":{where},{description}}}'

    def _source(self, place: Finding | Location) -> str:
        """The line that the columns count in, which for a transcript is the file's own."""
        if not place.source_columns:
            return place.source
        opened = self.workspace.open_at(place.path)
        return opened.line(place.line - 1) if opened else ""

    def _with_other_end(self, finding: Finding, other: Location) -> str:
        uri, absolute, relative = self._files.get(other.path) or self._learn(other.path)
        message, _, line = finding.message.rpartition(absolute)
        # The line number stays out of what is remembered, because it changes with most edits.
        start = _description(finding.severity, finding.code, message + relative, self.lang)[:-1]
        pieces = _range(self.document.columns, self._source(other), other.column, other.end_column)
        location = f'{{"uri":{uri},"range":{str(other.line - 1).join(pieces)}}}'
        related = f'[{{"location":{location},"message":{self.other_end}}}]'
        return f'{start}{line}","relatedInformation":{related}'

    def _learn(self, path: str) -> tuple[str, str, str]:
        """A message names the other file as the command does when it is run in the root."""
        opened = self.workspace.open_at(path)
        uri = opened.uri if opened else uri_of(path)
        name = shown(path, self.root) if self.root and os.path.isabs(path) else path
        self._files[path] = json.dumps(uri), printable(path), printable(name)
        return self._files[path]


@lru_cache(maxsize=_REMEMBERED)
def _range(columns: Columns, source: str, column: int, end_column: int) -> tuple[str, str, str]:
    """The pieces between which the line number goes."""
    start, end = (columns.to_client(source, it - 1) for it in (column, end_column))
    return '{"start":{"line":', f',"character":{start}}},"end":{{"line":', f',"character":{end}}}}}'


@lru_cache(maxsize=_REMEMBERED)
def _description(severity: Severity, code: str, message: str, lang: str) -> str:
    """Ends with the message."""
    level = _HINT if code in _HINTS and severity is Severity.INFO else _SEVERITIES[severity]
    message = for_editor(message, lang)
    return f'"severity":{level},"code":"{code}","source":"picalint","message":{json.dumps(message)}'


def publication(uri: str, version: int | None, diagnostics: list[str]) -> bytes:
    """The whole message, with its header."""
    numbered = "" if version is None else f'"version":{version},'
    body = (
        '{"jsonrpc":"2.0","method":"textDocument/publishDiagnostics",'
        f'"params":{{"uri":{json.dumps(uri)},{numbered}"diagnostics":[{",".join(diagnostics)}]}}}}'
    ).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def for_editor(message: str, lang: str) -> str:
    """Replace the command's flags in a message by what the user of an editor can do."""
    if "`--" not in message:
        return message
    message = _ENCODING_ADVICE.sub(_SAVING.get(lang), message)
    return _SETTING_FLAG.sub(lambda flag: _SETTING.format(name=flag[1]).get(lang), message)
