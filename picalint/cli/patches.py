"""Writes what `--diff` has found."""

import sys
from collections.abc import Iterable
from contextlib import suppress
from os import fstat
from stat import S_ISREG

from picalint.cli.console import Console, encoding_of, opened
from picalint.fixes.apply import Fixer
from picalint.messages import Text, verbatim
from picalint.reports.diff import unified_diff
from picalint.reports.patch import patch, shown_diff
from picalint.run.run import Run

_ONLY_FOR_READING = Text(
    "{path}: its diff is for reading, and won't apply as a patch; use `--fix`.",
    "{path}: Der Diff ist nur zum Lesen und taugt nicht als Patch; `--fix` verwenden.",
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
