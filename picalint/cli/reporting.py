"""This module writes the result of `picalint check` in the chosen format, with its summary."""

import os
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from picalint.cli.console import Console, encoding_of, opened, wants_colour, write
from picalint.engine.findings import Finding
from picalint.messages import Text
from picalint.project.repository import from_repository_root
from picalint.reports.counts import FINDINGS, counted
from picalint.reports.report import (
    FOR_CI,
    FOR_READING,
    FORMATS_BY_ENDING,
    WITH_OVERVIEW,
    Comparison,
    MendedFinding,
    Report,
    render,
)
from picalint.reports.summary import catalogues, summary
from picalint.reports.terminal import inert
from picalint.run.run import Run

_STALE = Text(
    "The baseline lists {count} no longer needed; `--write-baseline` brings it up to date.",
    "Die Baseline enthält {count} ohne Anlass; `--write-baseline` aktualisiert sie.",
)


class Output(NamedTuple):
    """The output says where a report goes, and what it looks like."""

    format: str
    file: str | None
    statistics: bool
    to_stderr: bool
    """Standard output is taken when `--fix` passes standard input on to it."""


def format_by_ending(file: str | None) -> str:
    """Return the format that the name of an output file asks for, or else `full`."""
    ending = os.path.splitext(file or "")[1].lower()
    return FORMATS_BY_ENDING.get(ending, "full")


def write_report(
    run: Run, findings: Iterable[Finding], fixes: Counter[str], output: Output, console: Console
) -> None:
    """Write the findings and the closing lines. `fixes` counts the fixes made in each file."""
    stream = sys.stderr if output.to_stderr else sys.stdout
    for_reading = output.format in FOR_READING
    on_screen = for_reading and not output.file
    selection = run.resolver.options.overrides
    comparison = _comparison(run)
    report = Report(
        findings=findings,
        rules=run.resolver.known_rules,
        checked={path: run.files[path].settings.profile for path in run.checked},
        record_count=sum(run.files[path].scan.record_count for path in run.checked),
        lang=console.lang,
        warn=console.warn,
        colour=on_screen and wants_colour(stream),
        encoding=encoding_of(stream) if on_screen else "utf-8",
        selectors={it.lower() for it in (*(selection.select or ()), *selection.extend_select)},
        errors=[error.text for error in (*run.errors, *run.plugin_failures())],
        comparison=comparison,
    )
    closing = []
    if run.checked and not console.quiet and (for_reading or output.file or fixes.total()):
        closing = [*_detected_catalogues(run), *summary(report, fixes, run.hidden)]
    with opened(output.file, stream) as out:
        if output.format == "xlsx":
            from picalint.reports.xlsx import write_workbook

            write_workbook(report, out)
        else:
            pieces = _pieces(report, output)
            # The other formats are read by programs, so their summary is a note.
            if on_screen and output.format == "full":
                pieces = chain(pieces, [line.get(console.lang) + "\n" for line in closing])
                closing = []
            write(out, map(inert, pieces) if for_reading else pieces, report.encoding)
    for line in closing:
        console.note(line)
    if comparison and comparison.mended:
        console.note(_STALE.format(count=counted(len(comparison.mended), FINDINGS)))


def _pieces(report: Report, output: Output) -> Iterator[str]:
    if output.statistics and output.format not in WITH_OVERVIEW:
        from picalint.reports import statistics

        return statistics.render(report, output.format)
    if output.format in FOR_CI:
        report = report._replace(findings=from_repository_root(report.findings))
    return render(output.format, report)


def _comparison(run: Run) -> Comparison | None:
    if not run.baselines:
        return None
    mended = []
    for baseline in run.baselines.values():
        if baseline.unmet.total():
            stale = baseline.stale_entries(run.coverage().judge_for(baseline))
            mended += [MendedFinding(entry.record, entry.code, entry.field) for entry in stale]
    return Comparison(unchanged=run.hidden, mended=mended)


def _detected_catalogues(run: Run) -> Iterator[Text]:
    files = (run.files[path] for path in run.checked)
    found = Counter(it.settings.profile.title for it in files if it.settings.detects_catalogue)
    if found:
        yield catalogues(found)
