"""Making all safe fixes in a document, quickly enough for saving it."""

from lsprotocol import types

from picalint.engine.findings import Finding
from picalint.engine.scans import Scan, ScannedFile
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
        fixer = _DocumentFixer(request).run()
    except PicalintError:
        return []
    return [
        types.TextEdit(
            types.Range(document.position(it.line - 1, 0), document.position(it.end_line - 1, 0)),
            "".join(it.new),
        )
        for it in fixer.changed_lines(document.name)
    ]


class _DocumentFixer:
    """Each round checks only the records that the last one changed."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.document = request.document
        self.files = request.workspace.files_to_review(self.document)
        self.scan = self.document.scan
        self.lines = self.document.lines

    def run(self) -> Fixer:
        name, text = self.document.name, self.document.line_end.join(self.lines)
        fixer = Fixer(self.files, self._review, lambda _: text, {name}, self._scan_again)
        fixer.set_text(name, text)
        fixer.run(unsafe=False)
        return fixer

    def _scan_again(self, path: str, text: str) -> Scan:
        lines = with_line_feeds(text).split("\n")
        if lines != self.lines:
            self.lines, self.scan = lines, self.scan.of_other_text()
        file = self.scan.update(lines, self.document.line_end, self.files[path].settings)
        return (self.scan.with_fixes(lambda block: block.has_safe_fix) or file).scan

    def _review(self) -> list[Finding]:
        """Links and comments are fixed last, so the link rules wait until nothing else is left."""
        name = self.document.name
        settings, whole = self.files[name]
        unlinked = Scan(whole.style)
        unlinked.findings, unlinked.suppressions = whole.findings, whole.suppressions
        own = self._fixable({name: ScannedFile(settings, unlinked)})
        return [it for it in own if not it.code.startswith("CFG")] or self._fixable(self.files)

    def _lines_of(self, path: str) -> list[str]:
        return self.lines if path == self.document.name else self.request.workspace.lines_of(path)

    def _fixable(self, files: dict[str, ScannedFile]) -> list[Finding]:
        request, name = self.request, self.document.name
        found = request.workspace.findings(self.document, files, lines=self.lines)
        safe = [it for it in found if is_applicable(it, False, {name})]
        return [it for it in without_guesses(safe, self._lines_of, request.lang) if it.fix]
