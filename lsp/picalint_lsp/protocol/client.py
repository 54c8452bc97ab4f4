"""What the editor can do, and what its user has set."""

from typing import NamedTuple

from lsprotocol import types
from pygls.capabilities import get_capability

from picalint.errors import PicalintError, about
from picalint.project.config import Config, Rules, parse_config
from picalint.project.locale import system_language

# The editor's settings, with the configuration keys that they stand for.
_KEYS = {
    "profile": "profile",
    "lang": "lang",
    "select": "select",
    "ignore": "ignore",
    "extendSelect": "extend-select",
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
    """Opens the completion list again, so that one choice leads to the next."""
    profile_command: str | None
    """Lets the user choose the document's catalogue."""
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
        shows_status=bool(options.get("reportsDocuments")),
    )


def editor_config(settings: object, client: Client, rules: Rules) -> Config:
    """The settings stand by themselves or under `picalint`. Empty ones and `auto` are not set."""
    given = settings.get("picalint", settings) if isinstance(settings, dict) else {}
    table = {"lang": client.lang}
    for name, key in _KEYS.items():
        if isinstance(given, dict) and (value := given.get(name)) and value != "auto":
            table[key] = value
    try:
        return parse_config(table, rules)
    except PicalintError as error:
        raise about("settings", error.text) from None
