"""Quick fixes and ignore comments."""

from collections.abc import Sequence

from lsprotocol import types
from lsprotocol.converters import get_converter

from picalint.engine.findings import Edit, Finding
from picalint.engine.ignore_comments import comment_for, extended_comment
from picalint.errors import PicalintError
from picalint.messages import Text, verbatim
from picalint.project.files import read_content
from picalint.rules.comments.ignore_comments import CFG001
from picalint.rules.records.catalogues import REC010
from picalint.rules.records.codes import REC004
from picalint.rules.syntax.lines import SYN009
from picalint_lsp.features.diagnostics import DiagnosticWriter
from picalint_lsp.features.fix_all import fix_all
from picalint_lsp.features.request import Request
from picalint_lsp.protocol.uris import uri_of
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.encodings import may_be_misread, without_guesses
from picalint_lsp.workspace.saved_files import stamp_of

FIX_ALL = "source.fixAll.picalint"

_MOST_FINDINGS = 100
_UNSAFE = Text("{title} (unsafe)", "{title} (unsicher)")
_IGNORE = Text("Ignore {code} here", "{code} hier ignorieren")
_CHOOSE_CATALOGUE = Text("Choose the catalogue…", "Katalog wählen …")
_FIX_ALL = Text("picalint: make all safe fixes", "picalint: alle sicheren Korrekturen ausführen")

_converter = get_converter()


def code_actions(request: Request, params: types.CodeActionParams) -> list[types.CodeAction]:
    only, actions = params.context.only, []
    if _is_wanted(types.CodeActionKind.QuickFix, only):
        actions += _quick_fixes(request, params.range)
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
    """Goes by the lines alone: Neovim sends columns in bytes, whatever was agreed."""
    workspace, document = request.workspace, request.document
    first, last = where.start.line + 1, where.end.line + 1
    files = workspace.files_to_review(document)
    with_fixes = document.scan.with_fixes(lambda it: it.line <= last and first <= it.last_line)
    files[document.name] = with_fixes or files[document.name]
    findings = [it for it in workspace.findings(document, files) if first <= it.line <= last]
    offset = document.offset(where.start) + 1
    findings.sort(key=lambda it: not (it.line == first and it.column <= offset <= it.end_column))
    writer = DiagnosticWriter(document, workspace)
    fixes, ignores = [], {}
    findings = findings[:_MOST_FINDINGS]
    guarded = without_guesses(findings, workspace.lines_of, request.lang)
    for finding, fix in zip(findings, (it.fix for it in guarded), strict=True):
        diagnostic = _converter.structure(writer.as_object(finding), types.Diagnostic)
        if fix and (edit := _workspace_edit(request, fix.edits)):
            title = (
                fix.title
                if fix.safe
                else _UNSAFE.format(title=verbatim(fix.title)).get(request.lang)
            )
            fixes.append(_action(title, diagnostic, edit, fix.safe))
        if (name := request.client.profile_command) and _doubts_catalogue(finding):
            title = _CHOOSE_CATALOGUE.get(request.lang)
            fixes.append(_action(title, diagnostic, None, False))
            fixes[-1].command = types.Command(title, name)
        if finding.code not in (CFG001.code, SYN009.code):
            title = _IGNORE.format(code=finding.code).get(request.lang)
            edit = _workspace_edit(request, [_ignoring(finding, document)])
            ignores[finding.line, finding.code] = _action(title, diagnostic, edit, False)
    return [*fixes, *ignores.values()]


def _doubts_catalogue(finding: Finding) -> bool:
    """Return whether the fault may lie in the choice of the catalogue, and not in the record."""
    return finding.code in (REC004.code, REC010.code)


def _action(
    title: str, diagnostic: types.Diagnostic, edit: types.WorkspaceEdit | None, is_preferred: bool
) -> types.CodeAction:
    return types.CodeAction(
        title, types.CodeActionKind.QuickFix, [diagnostic], is_preferred, edit=edit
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


def _workspace_edit(request: Request, edits: Sequence[Edit]) -> types.WorkspaceEdit | None:
    target = request.workspace.open_at(edits[0].path) or _closed_file(request, edits[0].path)
    if not target:
        return None
    text_edits = [
        types.TextEdit(
            types.Range(
                target.position(it.line - 1, it.column - 1),
                target.position(it.end_line - 1, it.end_column - 1),
            ),
            it.text,
        )
        for it in edits
    ]
    return types.WorkspaceEdit({target.uri: text_edits})


def _closed_file(request: Request, path: str) -> Document | None:
    """None if the file has changed since it was read: the fix might miss its line.

    Also None if the editor, which opens and saves the whole file for an edit, might misread it.
    """
    stamps = [it.stamps.get(path) for it in request.workspace.saved.values()]
    try:
        content = read_content(path, None)
    except PicalintError:
        return None
    if may_be_misread(content.encoding):
        return None
    is_current = all(stamp in (None, stamp_of(path)) for stamp in stamps)
    return Document(uri_of(path), 0, content.text, request.document.columns) if is_current else None
