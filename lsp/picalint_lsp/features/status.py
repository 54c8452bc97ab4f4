"""What an editor's status bar says about a document."""

from picalint.profiles.loader import PROFILE_NAMES
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.workspace import Workspace

_NAMES = {"zdb": "ZDB", "k10plus": "K10plus", "gnd": "GND"}


def catalogue_name(profile: str) -> str:
    return _NAMES.get(profile, profile)


def status_of(document: Document, workspace: Workspace) -> dict[str, object]:
    profile = workspace.settings(document).profile.name
    return {
        "uri": document.uri,
        "profile": profile,
        "catalogue": catalogue_name(profile),
        "source": "configured",
        "form": "pica3",
        "catalogues": [{"profile": it, "catalogue": catalogue_name(it)} for it in PROFILE_NAMES],
        "reopenWith": document.better_encoding,
    }
