"""The code actions make a finding's fix, all safe fixes, or an ignore comment."""

import os
from collections.abc import Iterator, Sequence

from lsprotocol import types

from picalint.engine.findings import Edit, Finding, Fix
from picalint.engine.ignore_comments import comment_for, extended_comment
from picalint.messages import Text, verbatim
from picalint.rules.comments.ignore_comments import CFG001
from picalint.rules.records.catalogues import REC010
from picalint.rules.records.codes import REC004
from picalint.rules.syntax.lines import SYN009
from picalint.rules.syntax.unsavable import SYN013
from picalint_lsp.features import related_records
from picalint_lsp.features.diagnostics import DiagnosticWriter
from picalint_lsp.features.file_edits import file_edits
from picalint_lsp.features.fix_all import fix_all
from picalint_lsp.features.request import Request
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.encodings import without_guesses

FIX_ALL = "source.fixAll.picalint"

_MOST_FINDINGS = 100
_NOT_TO_IGNORE = (CFG001.code, SYN009.code, SYN013.code)
_ELSEWHERE = Text("{title}, in {name}", "{title}, in {name}")
_REOPEN = Text("Reopen the file in its encoding", "Datei in ihrer Kodierung neu öffnen")
_SAVE_AS_UTF_8 = Text("Save the file as UTF-8", "Datei als UTF-8 speichern")
_UNSAFE = Text("{title} (unsafe)", "{title} (unsicher)")
_IGNORE = Text("Ignore {code} here", "{code} hier ignorieren")
_CHOOSE_CATALOGUE = Text("Choose the catalogue…", "Katalog wählen …")
_FIX_ALL = Text("picalint: make all safe fixes", "picalint: alle sicheren Korrekturen ausführen")


def code_actions(request: Request, params: types.CodeActionParams) -> list[types.CodeAction]:
    only, actions = params.context.only, []
    if _is_wanted(types.CodeActionKind.QuickFix, only):
        actions += _quick_fixes(request, params.range)
    if _is_wanted(related_records.KIND, only):
        line = params.range.start.line
        actions += related_records.actions(request, line, is_asked_for=bool(only))
    # An editor asks by itself at every move of the cursor, and that is no time to fix a whole file.
    is_automatic = params.context.trigger_kind == types.CodeActionTriggerKind.Automatic
    if _is_wanted(FIX_ALL, only) and (only or not is_automatic):
        if edits := fix_all(request):
            edit = types.WorkspaceEdit({request.document.uri: edits})
            actions.append(types.CodeAction(_FIX_ALL.get(request.lang), FIX_ALL, edit=edit))
    return actions


def _is_wanted(kind: str, only: Sequence[str] | None) -> bool:
    names = [getattr(it, "value", it) for it in (kind, *(only or ()))]
    return not only or any(f"{names[0]}.".startswith(f"{name}.") for name in names[1:])


def _quick_fixes(request: Request, where: types.Range) -> list[types.CodeAction]:
    findings = _findings_in(request, where)
    writer = DiagnosticWriter(request.document, request.workspace)
    guarded = without_guesses(findings, request.workspace.lines_of, request.lang)
    fixes: list[types.CodeAction] = []
    # Several findings may have the same remedy, which is offered once.
    remedies: dict[object, types.CodeAction] = {}
    ignores: dict[object, types.CodeAction] = {}
    for finding, fix in zip(findings, (it.fix for it in guarded), strict=True):
        diagnostic = writer.one(finding)
        if fix and (action := _fixing(request, fix, diagnostic)):
            fixes.append(action)
        for command in _commands_for(request, finding):
            remedies[command.command] = _action(command.title, diagnostic, command=command)
        if finding.code not in _NOT_TO_IGNORE:
            if edits := file_edits(request, [_ignoring(finding, request.document)]):
                title = _IGNORE.format(code=finding.code).get(request.lang)
                action = _action(title, diagnostic, edit=edits.as_workspace_edit())
                ignores[finding.line, finding.code] = action
    return [*fixes, *remedies.values(), *ignores.values()]


def _findings_in(request: Request, where: types.Range) -> list[Finding]:
    """Return the findings in these lines, with the one under the cursor first.

    Columns can't select them: Neovim sends columns in bytes, whatever was agreed.
    """
    document = request.document
    first, last = where.start.line + 1, where.end.line + 1
    findings = [it for it in request.reviewer.findings(document) if first <= it.line <= last]
    offset = document.offset(where.start) + 1
    findings.sort(key=lambda it: not (it.line == first and it.column <= offset <= it.end_column))
    return findings[:_MOST_FINDINGS]


def _fixing(request: Request, fix: Fix, diagnostic: types.Diagnostic) -> types.CodeAction | None:
    if not (edits := file_edits(request, fix.edits)):
        return None
    title, is_elsewhere = verbatim(fix.title), edits.document is not request.document
    if is_elsewhere:
        title = _ELSEWHERE.format(title=title, name=verbatim(os.path.basename(edits.document.name)))
    if not fix.safe:
        title = _UNSAFE.format(title=title)
    action = _action(title.get(request.lang), diagnostic)
    action.is_preferred = fix.safe
    if is_elsewhere and (command := request.client.edit_command):
        action.command = types.Command(action.title, command, arguments=[edits.as_argument()])
    else:
        action.edit = edits.as_workspace_edit()
    return action


def _commands_for(request: Request, finding: Finding) -> Iterator[types.Command]:
    """Yield the editor's own commands that may mend the cause of a finding."""
    client, document, lang = request.client, request.document, request.lang
    if client.reopen_command and (encoding := document.encoding.better):
        arguments = [document.uri, encoding]
        yield types.Command(_REOPEN.get(lang), client.reopen_command, arguments=arguments)
    elif client.utf8_command and finding.code == SYN013.code:
        yield types.Command(_SAVE_AS_UTF_8.get(lang), client.utf8_command, arguments=[document.uri])
    if client.profile_command and _doubts_catalogue(finding):
        yield types.Command(_CHOOSE_CATALOGUE.get(lang), client.profile_command)


def _doubts_catalogue(finding: Finding) -> bool:
    """Return whether the fault may lie in the choice of the catalogue, and not in the record."""
    return finding.code in (REC004.code, REC010.code)


def _action(
    title: str,
    diagnostic: types.Diagnostic,
    edit: types.WorkspaceEdit | None = None,
    command: types.Command | None = None,
) -> types.CodeAction:
    return types.CodeAction(
        title=title,
        kind=types.CodeActionKind.QuickFix,
        diagnostics=[diagnostic],
        is_preferred=False,
        edit=edit,
        command=command,
    )


def _ignoring(finding: Finding, document: Document) -> Edit:
    line, path = finding.line, finding.path
    above = document.line(line - 2) if line > 1 else ""
    if finding.source.startswith("SET:"):
        # A comment above a header would belong to the record before it.
        comment = document.line_end + comment_for(finding.code, "-record")
        return Edit(path, line, len(finding.source) + 1, line, len(finding.source) + 1, comment)
    if extended := extended_comment(above, finding.code):
        return Edit(path, line - 1, 1, line - 1, len(above) + 1, extended)
    return Edit(path, line, 1, line, 1, comment_for(finding.code) + document.line_end)
