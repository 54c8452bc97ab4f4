"""This module turns findings into diagnostics, and words their messages for an editor."""

import os
import re

from lsprotocol import types

from picalint.engine.findings import Finding, Location
from picalint.engine.rule import Severity
from picalint.messages import Text
from picalint.project.discovery import shown
from picalint_lsp.protocol.uris import uri_of
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.workspace import Workspace

_SEVERITIES = {
    Severity.ERROR: types.DiagnosticSeverity.Error,
    Severity.WARNING: types.DiagnosticSeverity.Warning,
    Severity.INFO: types.DiagnosticSeverity.Information,
}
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


class DiagnosticWriter:
    """This writes the diagnostics of one document."""

    def __init__(self, document: Document, workspace: Workspace) -> None:
        self.document = document
        self.workspace = workspace
        self.root = workspace.root_of(document)
        self.lang = workspace.projects.settings(document).lang
        self._other_files: dict[str, tuple[str, str]] = {}

    def one(self, finding: Finding) -> types.Diagnostic:
        message, related = finding.text, None
        if other := finding.related:
            uri, name = self._other_file(other.path)
            message = finding._replace(related=other._replace(path=name)).message
            location = types.Location(uri=uri, range=self._range(other))
            related = [types.DiagnosticRelatedInformation(location, _OTHER_END.get(self.lang))]
        is_hint = finding.code in _HINTS and finding.severity is Severity.INFO
        return types.Diagnostic(
            range=self._range(finding),
            message=for_editor(message, self.lang),
            severity=types.DiagnosticSeverity.Hint if is_hint else _SEVERITIES[finding.severity],
            code=finding.code,
            source="picalint",
            related_information=related,
        )

    def _range(self, place: Finding | Location) -> types.Range:
        line, start, end = place.source, place.column - 1, place.end_column - 1
        if place.source_columns or place.line == 1:
            # A transcript's columns count in the file's own line, and a byte order mark counts too.
            if opened := self.workspace.open_at(place.path):
                return opened.range(place.line - 1, start, end)
            line = "" if place.source_columns else line
        return self.document.columns.range(place.line - 1, line, start, end)

    def _other_file(self, path: str) -> tuple[str, str]:
        """Return the URI of a file, and its name as the command shows it when run in the root."""
        if path not in self._other_files:
            opened = self.workspace.open_at(path)
            name = shown(path, self.root) if self.root and os.path.isabs(path) else path
            self._other_files[path] = opened.uri if opened else uri_of(path), name
        return self._other_files[path]


def for_editor(message: str, lang: str) -> str:
    """Replace the command's flags in a message by what the user of an editor can do."""
    if "`--" not in message:
        return message
    message = _ENCODING_ADVICE.sub(_SAVING.get(lang), message)
    return _SETTING_FLAG.sub(lambda flag: _SETTING.format(name=flag[1]).get(lang), message)
