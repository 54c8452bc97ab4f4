"""These actions put a related record below an old one, and later add the links back to it."""

import re
from typing import NamedTuple

from lsprotocol import types

from picalint.collection.summary import Summary
from picalint.engine.findings import Edit
from picalint.errors import PicalintError
from picalint.messages import Text, verbatim
from picalint.records.field import CURSOR
from picalint.refactoring.deriving import derivations_for, derive, successor_years
from picalint.refactoring.drafts import Draft
from picalint.refactoring.links_back import missing_links_back
from picalint_lsp.features.collection_edits import (
    CollectionEdits,
    collection_edits,
    listed,
    records_of,
)
from picalint_lsp.features.request import Request

KIND = "refactor.rewrite.picalint"
COMMAND = "picalint.deriveRecord"
"""The server runs this command for an editor that has none of its own."""

_HEAD_ROLES = ("idn", "type", "title")
_NEW = Text("New related record: {title}", "Neuer verknüpfter Datensatz: {title}")
_LINK_BACK = Text("Add the link back in {names}", "Gegenverknüpfung in {names} ergänzen")
_LINKS_BACK = Text("Add the links back in {names}", "Gegenverknüpfungen in {names} ergänzen")
_NOT_HERE = Text(
    "No such record can be derived here. Put the cursor in a serial of the ZDB, or in a serial or"
    " single book of K10plus",
    "Hier lässt sich kein solcher Datensatz ableiten. Setzen Sie den Cursor in einen Titel der ZDB"
    " oder in eine Zeitschrift, eine Reihe oder ein einzelnes Buch des K10plus",
)
_UNCHANGEABLE = Text("Nothing was changed: {files}", "Es wurde nichts geändert: {files}")
_LEFT = Text(
    "End the relationship yourself in these files, which can't be changed: {files}.",
    "Beenden Sie die Beziehung selbst in diesen Dateien, die sich nicht ändern lassen: {files}.",
)
_NO_LINK_BACK = Text(
    "These files can't be changed, and get no link back: {files}.",
    "Diese Dateien lassen sich nicht ändern und erhalten keine Gegenverknüpfung: {files}.",
)


class Insertion(NamedTuple):
    """This is a new record as edits. The last one of the old record's file writes it."""

    edits: CollectionEdits
    remarks: list[Text]


def actions(request: Request, line: int, *, is_asked_for: bool) -> list[types.CodeAction]:
    """Return the refactorings of the record at this line.

    Unless they are asked for by their kind, they appear only at the record's IDN, type and title,
    so that they don't crowd the quick fixes of every line.
    """
    record = request.record_at(line)
    if not record or request.document.encoding.better:
        return []
    is_header = request.document.line(line).startswith("SET:")
    if not (is_asked_for or is_header or request.field_at(line).role in _HEAD_ROLES):
        return []
    found = [action] if (action := _linking_back(request, record)) else []
    for derivation in derivations_for(record):
        title = _NEW.format(title=derivation.title).get(request.lang)
        argument = {"uri": request.document.uri, "line": line, "name": derivation.name}
        command = types.Command(
            title, request.client.derive_command or COMMAND, arguments=[argument]
        )
        found.append(types.CodeAction(title, KIND, command=command))
    return found


def _linking_back(request: Request, record: Summary) -> types.CodeAction | None:
    if not record.idn or not any(link.target for link in record.links):
        return None
    files = request.workspace.files_to_review(request.document)
    records = records_of(files, request)
    if not (missing := missing_links_back(record, records)):
        return None
    edits = collection_edits(request, files, [edit for _, edit in missing])
    changed = {file.document.name for file in edits.files}
    idns = dict.fromkeys(target.name for target, _ in missing if target.path in changed)
    if not idns:
        return None
    wording = _LINKS_BACK if len(idns) > 1 else _LINK_BACK
    title = wording.format(names=listed([verbatim(idn) for idn in idns])).get(request.lang)
    if command := request.client.edits_command:
        left = [_NO_LINK_BACK.format(files=listed(edits.left))] if edits.left else []
        argument = {"files": edits.as_argument(), "remarks": [it.get(request.lang) for it in left]}
        return types.CodeAction(
            title, KIND, command=types.Command(title, command, arguments=[argument])
        )
    return types.CodeAction(title, KIND, edit=edits.as_workspace_edit())


def offers(request: Request, line: int) -> list[dict[str, object]]:
    """Return what can be derived from the record at or above this line, with years to ask for."""
    old = _old_record(request, line)
    found: list[dict[str, object]] = []
    for derivation in derivations_for(old):
        offer: dict[str, object] = {
            "name": derivation.name,
            "title": derivation.title.get(request.lang),
            "label": f"{old.profile.labels[derivation.label].tag} {derivation.label}",
        }
        if derivation.ends_old_title:
            years = successor_years(old)
            offer["years"] = {
                "earliest": years.earliest,
                "latest": years.latest,
                "likely": years.likely,
                "hasEnded": years.old_title_has_ended,
            }
        found.append(offer)
    return found


def years_to_choose(request: Request, line: int, name: str, count: int) -> list[int]:
    """Return the likeliest years of a successor, the latest first. Other records need none."""
    old = _old_record(request, line)
    if not any(it.name == name and it.ends_old_title for it in derivations_for(old)):
        return []
    years = successor_years(old)
    return [*range(min(years.likely + 1, years.latest), years.earliest - 1, -1)][:count]


def insertion(
    request: Request,
    line: int,
    name: str,
    year: int | None,
    last_year: int | None,
    *,
    as_snippet: bool,
) -> Insertion:
    """Derive a record, and return the edits that put it below the old one."""
    old = _old_record(request, line)
    derivation = next((it for it in derivations_for(old) if it.name == name), None)
    if not derivation:
        raise PicalintError(_NOT_HERE)
    files = request.workspace.files_to_review(request.document)
    targets = request.targets().with_idns({link.target for link in old.links if link.target})
    derived = derive(old, derivation, targets, year, last_year)
    # A new tab stands alone, and may be a copy of any file. So it changes none.
    changes = [edit for edit in derived.edits if edit.path in files]
    edits = collection_edits(request, files, _with_draft(old, derived.draft, changes, as_snippet))
    if all(file.document is not request.document for file in edits.files):
        raise PicalintError(_UNCHANGEABLE.format(files=listed(edits.left)))
    left = [_LEFT.format(files=listed(edits.left))] if edits.left else []
    return Insertion(edits, [*derived.remarks, *left])


def _old_record(request: Request, line: int) -> Summary:
    block = request.document.scan.block_at(line + 1)
    old = request.document.scan.summary_of(block) if block else None
    if not old or not derivations_for(old):
        raise PicalintError(_NOT_HERE)
    return old


def _with_draft(old: Summary, draft: Draft, edits: list[Edit], as_snippet: bool) -> list[Edit]:
    """Return the edits, and last one that adds the draft after the old record."""
    lines = old.text.rstrip("\n").split("\n")
    end = old.line + len(lines) - 1, len(lines[-1]) + 1
    # Editors disagree on the order of two edits at one place, so those become one.
    at_end = [it for it in edits if it.path == old.path and (it.end_line, it.end_column) == end]
    last = at_end[0] if at_end else Edit(old.path, *end, *end, "")
    whole = Draft(f"{last.text}\n\n{draft.text_with_gaps}")
    text = _snippet(whole) if as_snippet else whole.text()
    return [*(edit for edit in edits if edit is not last), last._replace(text=text)]


def _snippet(draft: Draft) -> str:
    """Return the draft in the protocol's snippet syntax. Gaps with one name are typed at once."""
    numbers: dict[str, int] = {}

    def placeholder(name: str) -> str:
        return f"${{{numbers.setdefault(name, len(numbers) + 1)}:{CURSOR}}}"

    return Draft(re.sub(r"[\\$}]", r"\\\g<0>", draft.text_with_gaps)).text(placeholder)
