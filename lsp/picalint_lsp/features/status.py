"""This module tells an editor what to show about a document in its status bar."""

import os

from picalint.formats.lines import format_of
from picalint.formats.serializations import serialization_of_text
from picalint.formats.splitting import with_line_feeds
from picalint.profiles.loader import PROFILE_NAMES, load_profile
from picalint_lsp.protocol.uris import path_of
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.projects import Projects
from picalint_lsp.workspace.workspace import Workspace


def catalogue_name(profile: str, lang: str) -> str:
    return load_profile(profile).title.get(lang)


def recognised_format(projects: Projects, uri: str, text: str) -> str | None:
    """Of a file whose name leaves open whether it holds records. None if it doesn't."""
    path = path_of(uri)
    project = projects.in_folder(os.path.dirname(path) if path else None)
    is_wanted = path and project.includes(path, text) and not project.excludes(path)
    # One line of normalized PICA+ or of XML is no field.
    is_by_lines = is_wanted and not serialization_of_text(text).is_transcribed
    return format_of(with_line_feeds(text)).name if is_by_lines else None


def status_of(document: Document, workspace: Workspace) -> dict[str, object]:
    settings = workspace.projects.settings(document)
    return {
        "uri": document.uri,
        "profile": settings.profile.name,
        "catalogue": settings.profile.title.get(settings.lang),
        "source": workspace.projects.profile_source(document),
        "form": document.scan.format.name,
        "catalogues": [
            {"profile": it, "catalogue": catalogue_name(it, settings.lang)} for it in PROFILE_NAMES
        ],
        "reopenWith": document.better_encoding,
    }
