"""This module withholds the fixes that would rest on a guess at a file's encoding."""

from collections.abc import Callable, Container, Sequence
from functools import cache

from picalint.engine.findings import Edit, Finding
from picalint.messages import Text

_WITHHELD = Text(
    " (no fix, since the encoding is only guessed; `--encoding` names it)",
    " (keine Korrektur, da die Kodierung nur geraten ist; `--encoding` gibt sie an)",
)


class _GuessedText:
    """Only what is ASCII means the same in every encoding that the file may have."""

    def __init__(self, lines: Sequence[str]) -> None:
        self.lines = lines
        self.guessed_tags = {line[:4] for line in lines if not line.isascii()}

    def is_at_risk(self, edit: Edit) -> bool:
        lines = list(self.lines[edit.line - 1 : edit.end_line])
        if not lines:
            return not edit.text.isascii()
        whole_lines = lines[: edit.end_line - edit.line + (edit.end_column > 1)] or lines
        # Rules read past what is invisible: `$t†` would go as an empty subfield.
        if any(not line.isascii() and not line.isprintable() for line in whole_lines):
            return True
        if edit.end_line <= len(self.lines):
            lines[-1] = lines[-1][: edit.end_column - 1]
        lines[0] = lines[0][edit.column - 1 :]
        # A line may go as the double of one that differs from it by a guessed character.
        drops_line = edit.end_line > edit.line and not edit.text
        if drops_line and any(line[:4] in self.guessed_tags for line in whole_lines):
            return True
        return not (edit.text.isascii() and all(map(str.isascii, lines)))


def without_guessed_fixes(
    findings: list[Finding],
    unsure: Container[str],
    lines_of: Callable[[str], Sequence[str]],
    lang_of: Callable[[str], str],
) -> list[Finding]:
    """No fix, safe or not, reads or writes more than ASCII in the `unsure` files."""
    text_of = cache(lambda path: _GuessedText(lines_of(path)))

    def rests_on_guess(finding: Finding, edits: Sequence[Edit]) -> bool:
        marked = finding.source[finding.column - 1 : finding.end_column - 1]
        if not marked.isascii() and finding.path in unsure:
            return True
        # Text may be copied from either end of a link.
        ends = (finding, finding.related) if finding.related else (finding,)
        if not all(edit.text.isascii() for edit in edits):
            if any(not end.source.isascii() and end.path in unsure for end in ends):
                return True
        return any(it.path in unsure and text_of(it.path).is_at_risk(it) for it in edits)

    return [
        it._replace(fix=None, correction=None, text=it.text + _WITHHELD.get(lang_of(it.path)))
        if it.fix and rests_on_guess(it, it.fix.edits)
        else it
        for it in findings
    ]
