"""What an editor's status bar says about a document."""

import os

from picalint.forms.lines import form_of
from picalint.forms.serializations import serialization_of_text
from picalint.forms.splitting import with_line_feeds
from picalint.profiles.loader import PROFILE_NAMES
from picalint_lsp.protocol.uris import path_of
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.workspace import Workspace

_NAMES = {"zdb": "ZDB", "k10plus": "K10plus", "gnd": "GND"}


def catalogue_name(profile: str) -> str:
    return _NAMES.get(profile, profile)


def recognised_form(workspace: Workspace, uri: str, text: str) -> str | None:
    """Of a file whose name leaves open whether it holds records. None if it doesn't."""
    path = path_of(uri)
    project = workspace.project(os.path.dirname(path) if path else None)
    is_wanted = path and project.includes(path, text) and not project.excludes(path)
    # One line of normalized PICA+ or of XML is no field.
    is_by_lines = is_wanted and not serialization_of_text(text).is_transcribed
    return form_of(with_line_feeds(text)).name if is_by_lines else None


def status_of(document: Document, workspace: Workspace) -> dict[str, object]:
    profile = workspace.settings(document).profile.name
    return {
        "uri": document.uri,
        "profile": profile,
        "catalogue": catalogue_name(profile),
        "source": workspace.profile_source(document),
        "form": document.scan.form.name,
        "catalogues": [{"profile": it, "catalogue": catalogue_name(it)} for it in PROFILE_NAMES],
        "reopenWith": document.better_encoding,
    }
