"""This module writes what `--diff` has found, as a unified diff or as PICA Patch."""

import sys
from collections.abc import Iterable
from contextlib import suppress
from os import fstat
from stat import S_ISREG

from picalint.cli.console import Console, encoding_of, opened
from picalint.fixes.apply import Fixer
from picalint.messages import Text, printable, verbatim
from picalint.reports.diff import patch, shown_diff, unified_diff
from picalint.run.patching import PatchedRecord
from picalint.run.run import Run

_ONLY_FOR_READING = Text(
    "{path}: its diff is for reading, and won't apply as a patch; use `--fix`.",
    "{path}: Der Diff ist nur zum Lesen und taugt nicht als Patch; `--fix` verwenden.",
)
_NOT_PATCHED = Text(
    "{path}:{line}: record {number}{name} has fixes, but gets no patch: {cause}",
    "{path}:{line}: Datensatz {number}{name} hat Korrekturen, erhält aber keinen Patch: {cause}",
)
_HOLDINGS_LEFT_OUT = Text(
    "{path}:{line}: record {number}{name} has fixes in its holdings, which no patch can hold",
    "{path}:{line}: Datensatz {number}{name} hat Korrekturen in den Exemplardaten, die kein Patch"
    " aufnehmen kann",
)


def write_pica_patches(
    records: Iterable[PatchedRecord], output: str | None, console: Console
) -> tuple[int, int]:
    """Return how many records got a patch, and how many were named for fixes that none holds."""
    on_screen = not output and bool(sys.stdout) and sys.stdout.isatty()
    patched = named = 0
    with opened(output) as out:
        for it in records:
            if it.patch.obstacle or it.patch.changes_holdings:
                console.warn(_left_out(it))
                named += 1
            if not it.patch.text:
                continue
            text = ("\n" if patched else "") + it.patch.text
            if on_screen:
                shown = "\n".join(map(printable, text.split("\n")))
                out.write(shown.encode(encoding_of(sys.stdout), "backslashreplace"))
            else:
                out.write(text.encode())
            patched += 1
    return patched, named


def _left_out(it: PatchedRecord) -> Text:
    fields = it.record.fields_with("title", "name")
    titles = (subfield.value for field in fields for subfield in field.subfields)
    name = it.record.idn or next(titles, "")
    wording = _NOT_PATCHED if it.patch.obstacle else _HOLDINGS_LEFT_OUT
    return wording.format(
        path=verbatim(it.path),
        line=it.transcript.line,
        number=it.transcript.number,
        name=f" ({name})" if name else "",
        cause=it.patch.obstacle,
    )


def write_diffs(
    paths: Iterable[str], run: Run, fixer: Fixer, output: str | None, console: Console
) -> None:
    on_screen = not output and bool(sys.stdout) and sys.stdout.isatty()
    to_pipe = not output and not _is_redirected_to_a_file()
    with opened(output) as out:
        for path in paths:
            before = run.originals[path]
            lines = unified_diff(path, before.text, fixer.changed_lines(path))
            if on_screen:
                out.write(shown_diff(lines, encoding_of(sys.stdout)))
                continue
            data, applies = patch(lines, before.encoding, to_pipe)
            out.write(data)
            if not applies:
                console.note(_ONLY_FOR_READING.format(path=verbatim(path)))


def _is_redirected_to_a_file() -> bool:
    with suppress(OSError, AttributeError):
        return S_ISREG(fstat(sys.stdout.fileno()).st_mode)
    return False
