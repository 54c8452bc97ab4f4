"""This module makes all safe fixes in a document, quickly enough for saving it."""

from lsprotocol import types

from picalint.engine.findings import Finding
from picalint.errors import PicalintError
from picalint.fixes.apply import Fixer, is_applicable
from picalint.formats.splitting import with_line_feeds
from picalint_lsp.features.request import Request
from picalint_lsp.workspace.encodings import without_guesses


def fix_all(request: Request) -> list[types.TextEdit]:
    document = request.document
    if document.encoding.better:
        return []
    try:
        fixer = _fixed(request)
    except PicalintError:
        return []
    return [
        types.TextEdit(
            types.Range(document.position(it.line - 1, 0), document.position(it.end_line - 1, 0)),
            "".join(it.new),
        )
        for it in fixer.changed_lines(document.name)
    ]


def _fixed(request: Request) -> Fixer:
    """Fix a copy of the document's text, round by round, as `--fix` does."""
    workspace, document, name = request.workspace, request.document, request.document.name
    files = workspace.files_to_review(document)
    text = document.line_end.join(document.lines)

    def fixable_findings() -> list[Finding]:
        lines = with_line_feeds(fixer.texts[name]).split("\n")

        def lines_of(path: str) -> list[str]:
            return lines if path == name else workspace.lines_of(path)

        found = request.reviewer.findings_in(document, lines, files)
        safe = [it for it in found if is_applicable(it, False, {name})]
        return [it for it in without_guesses(safe, lines_of, request.lang) if it.fix]

    fixer = Fixer(files, fixable_findings, lambda _: text, {name})
    fixer.set_text(name, text)
    fixer.run(unsafe=False)
    return fixer
