"""This module tells an editor what to show about a document in its status bar."""

import os

from picalint.formats.detect import detect_format
from picalint.profiles.loader import PROFILE_NAMES, load_profile
from picalint.project.content_detection import has_record_content
from picalint.rules.syntax.unsavable import unsavable_lines
from picalint_lsp.protocol.uris import path_of
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.projects import Projects
from picalint_lsp.workspace.workspace import Workspace


def catalogue_name(profile: str, lang: str) -> str:
    return load_profile(profile).title.get(lang)


def recognised_format(projects: Projects, uri: str, text: str) -> str | None:
    """Return the format of the records in a new tab or a `.txt` file, or None if it has none."""
    if path := path_of(uri):
        project = projects.in_folder(os.path.dirname(path))
        holds_records = project.includes(path, text) and not project.excludes(path)
    else:
        holds_records = has_record_content(uri, text)
    found = detect_format(text)
    # One line of normalized PICA+ or of XML is no field.
    if not holds_records or found.is_transcribed:
        return None
    return found.line_format.name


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
        "reopenWith": document.encoding.better,
        "losesCharacters": any(unsavable_lines(document.lines, document.encoding.codec)),
    }
