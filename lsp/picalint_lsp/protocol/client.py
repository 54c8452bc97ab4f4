"""This module reads what the editor can do, and what its user has set."""

import os
from typing import NamedTuple

from lsprotocol import types
from pygls.capabilities import get_capability

from picalint.errors import PicalintError, about
from picalint.profiles.loader import PROFILE_NAMES
from picalint.project.config import Config, Rules, parse_config
from picalint.project.locale import system_language
from picalint.project.resolver import Options
from picalint_lsp.protocol.uris import key_of

# The editor's settings, with the configuration keys that they stand for.
_KEYS = {
    "profile": "profile",
    "lang": "lang",
    "select": "select",
    "ignore": "ignore",
    "extendSelect": "extend-select",
    "minSeverity": "min-severity",
}


class Client(NamedTuple):
    lang: str
    takes_snippets: bool
    takes_label_details: bool
    shows_markdown: bool
    shows_progress: bool
    watches_files: bool
    nests_symbols: bool
    refreshes_hints: bool
    suggest_command: str | None
    """This command opens the completion list again, so that one choice leads to the next."""
    profile_command: str | None
    """This command lets the user choose the document's catalogue."""
    edit_command: str | None
    """This command opens another file in its encoding, edits it, and tells the user."""
    edits_command: str | None
    """This command does the same for several files, as one step that can be undone."""
    derive_command: str | None
    """This command asks what it needs to know, and writes a related record with its gaps."""
    utf8_command: str | None
    """This command saves a document as UTF-8."""
    reopen_command: str | None
    """This command opens a document again in another encoding."""
    shows_status: bool


def read_client(params: types.InitializeParams) -> Client:
    def can(path: str) -> bool:
        return bool(get_capability(params.capabilities, path, False))

    hover_formats = get_capability(params.capabilities, "text_document.hover.content_format", [])
    given = params.initialization_options
    options = given if isinstance(given, dict) else {}
    locale = params.locale or system_language()
    return Client(
        lang="de" if locale.lower().startswith("de") else "en",
        takes_snippets=can("text_document.completion.completion_item.snippet_support"),
        takes_label_details=can("text_document.completion.completion_item.label_details_support"),
        shows_markdown=types.MarkupKind.Markdown in (hover_formats or []),
        shows_progress=can("window.work_done_progress"),
        watches_files=can("workspace.did_change_watched_files.dynamic_registration"),
        nests_symbols=can("text_document.document_symbol.hierarchical_document_symbol_support"),
        refreshes_hints=can("workspace.inlay_hint.refresh_support"),
        suggest_command=options.get("suggestCommand"),
        profile_command=options.get("profileCommand"),
        edit_command=options.get("editCommand"),
        edits_command=options.get("editsCommand"),
        derive_command=options.get("deriveCommand"),
        utf8_command=options.get("utf8Command"),
        reopen_command=options.get("reopenCommand"),
        shows_status=bool(options.get("reportsDocuments")),
    )


class EditorSettings(NamedTuple):
    options: Options
    chosen_profiles: dict[str, str]
    """This maps the key of a document's URI to the profile that the user chose for it."""
    is_online: bool
    sru_url: str | None


def read_settings(
    settings: object, client: Client, rules: Rules, folder: str | None
) -> EditorSettings:
    """Read the editor's settings, which stand by themselves or under the key `picalint`.

    A setting that is empty or `auto` counts as not set. Relative paths start at `folder`.
    """
    given = settings.get("picalint", settings) if isinstance(settings, dict) else {}
    given = (
        {name: it for name, it in given.items() if it and it != "auto"}
        if isinstance(given, dict)
        else {}
    )
    table = {"lang": client.lang} | {
        key: given[name] for name, key in _KEYS.items() if name in given
    }
    try:
        defaults = parse_config(table, rules)
        named = parse_config({"reference": given.get("reference", [])}, rules).reference
    except PicalintError as error:
        raise about("settings", error.text) from None
    paths = tuple(os.path.join(folder or "", os.path.expanduser(it)) for it in named)
    chosen = given.get("documentProfiles")
    chosen = chosen if isinstance(chosen, dict) else {}
    return EditorSettings(
        Options(Config(reference=paths), defaults),
        {key_of(uri): name for uri, name in chosen.items() if name in PROFILE_NAMES},
        given.get("online") is True,
        str(given["sruUrl"]) if "sruUrl" in given else None,
    )
