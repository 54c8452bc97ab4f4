"""`picalint check` checks records, and may fix them or write a baseline."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from picalint.cli.arguments import LinkArguments
from picalint.cli.console import Console, opened
from picalint.cli.flags import (
    FILE,
    OUTPUT,
    choice,
    comma_separated,
    file_name,
    switch,
    value,
    values,
)
from picalint.cli.inputs import make_resolver, note_no_files, scan_input
from picalint.cli.reporting import Output, format_by_ending, write_report
from picalint.engine.findings import Finding
from picalint.engine.rule import Severity
from picalint.errors import PicalintError
from picalint.messages import Text, verbatim
from picalint.project.files import FileContent
from picalint.project.plugins import load_rules
from picalint.project.resolver import Resolver
from picalint.reports.counts import FILES, FINDINGS, FIXES, RECORDS, counted
from picalint.reports.report import FOR_READING, FORMATS, WITH_OVERVIEW, WITH_STATISTICS
from picalint.run.run import Run

if TYPE_CHECKING:
    from picalint.fixes.apply import Fixer
    from picalint.run.working_copies import WorkingCopies

_SELECTION = Text(
    "rules (codes, prefixes or names, comma-separated)",
    "Regeln (Codes, Präfixe oder Namen, durch Komma getrennt)",
)
_FIXING = Text("fixes", "Korrekturen")
_GATE = Text("exit status", "Exit-Status")
_RULES = Text("RULES", "REGELN")
_PICA_PATCH = "pica-patch"
_NO_FIXES = Text(
    "Because of their format, these files get findings only: {paths}. `picalint convert --to"
    " pica-plain` makes a file that can be fixed.",
    "Wegen ihres Formats werden diese Dateien nur geprüft: {paths}. `picalint convert --to"
    " pica-plain` erzeugt eine Datei, die sich korrigieren lässt.",
)


class Arguments(LinkArguments):
    select: Sequence[str] | None = values(
        _SELECTION, _RULES, "run only these", "nur diese anwenden", read=comma_separated
    )
    extend_select: Sequence[str] | None = values(
        _SELECTION, _RULES, "run these too", "auch diese anwenden", read=comma_separated
    )
    ignore: Sequence[str] | None = values(
        _SELECTION, _RULES, "don't run these", "diese nicht anwenden", read=comma_separated
    )
    min_severity: str | None = choice(
        _SELECTION,
        [level.value for level in Severity],
        "leave out the findings below this level (default: info)",
        "Meldungen unter dieser Stufe weglassen (Vorgabe: info)",
    )
    fix: bool = switch(_FIXING, "write the safe fixes", "die sicheren Korrekturen schreiben")
    unsafe_fixes: bool = switch(
        _FIXING,
        "with --fix or --diff: also the fixes that guess",
        "mit --fix oder --diff: auch die unsicheren Korrekturen",
    )
    diff: bool = switch(
        _FIXING,
        "show what --fix would change, and write nothing",
        "zeigen, was --fix ändern würde, und nichts schreiben",
    )
    fail_on: str | None = choice(
        _GATE,
        [level.value for level in Severity],
        "the level that fails (default: warning)",
        "ab dieser Stufe scheitert die Prüfung (Vorgabe: warning)",
    )
    exit_zero: bool = switch(
        _GATE, "exit with 0 even if findings remain", "mit 0 enden, auch wenn Meldungen bleiben"
    )
    baseline: str | None = value(
        _GATE,
        FILE,
        "hide the findings that this file lists",
        "die Meldungen ausblenden, die diese Datei aufführt",
    )
    write_baseline: str | None = value(
        _GATE,
        FILE,
        "accept all present findings",
        "alle jetzigen Meldungen hinnehmen",
        read=file_name,
    )
    output_format: str | None = choice(
        OUTPUT,
        (*FORMATS, _PICA_PATCH),
        "default: by the ending of --output-file, such as .html or .xlsx, else full",
        "Vorgabe: nach der Endung von --output-file, etwa .html oder .xlsx, sonst full",
    )
    statistics: bool = switch(
        OUTPUT,
        "count the findings of each rule instead of listing them",
        "die Meldungen je Regel zählen, statt sie aufzulisten",
    )


def run(arguments: Arguments, console: Console) -> int:
    _refuse_conflicts(arguments)
    rules, plugin_errors = load_rules()
    for error in plugin_errors:
        console.error(error.text)
    overrides = {
        "select": arguments.select,
        "ignore": arguments.ignore,
        "extend-select": arguments.extend_select,
        "fail-on": arguments.fail_on,
        "min-severity": arguments.min_severity,
    }
    resolver = make_resolver(arguments, console, rules, overrides)
    _refuse_empty_selection(resolver)
    copies = _working_copies(arguments)
    fixes = (arguments.fix or arguments.diff) and not copies
    check, stdin = scan_input(arguments, console, resolver, fixes=fixes, copies=copies)
    if fixes and (
        unfixable := sorted(it for it in check.checked if not check.files[it].scan.takes_fixes)
    ):
        console.note(_NO_FIXES.format(paths=", ".join(unfixable)))
    if check.checked and not any(check.project_of(it).codes for it in check.checked):
        console.note(Text("No rule is selected.", "Keine Regel ist ausgewählt."))
    if not check.checked and not check.errors:
        note_no_files(arguments, console, resolver)
    if not arguments.write_baseline:
        check.load_baselines(arguments.baseline)
    if copies:
        fails = _show_patches(arguments, console, check, copies)
    elif arguments.diff:
        fails = _show_diff(arguments, console, check)
    else:
        fails = _check_and_report(arguments, console, check, stdin)
    for error in check.unread:
        skipped = Text(
            "Left out of the link check: {cause}", "Fehlt in der Prüfung der Verknüpfungen: {cause}"
        )
        console.note(skipped.format(cause=error.text))
    errors = [*check.errors, *check.plugin_failures()]
    for error in errors:
        console.error(error.text)
    return 2 if errors or plugin_errors else int(fails and not arguments.exit_zero)


def _working_copies(arguments: Arguments) -> "WorkingCopies | None":
    """Return where the records are fixed for patches, which leave the files as they are."""
    if arguments.output_format != _PICA_PATCH:
        return None
    from picalint.run.working_copies import WorkingCopies

    return WorkingCopies()


def _refuse_conflicts(arguments: Arguments) -> None:
    if arguments.diff and arguments.write_baseline:
        message = Text(
            "`--diff` writes nothing, so it doesn't go with `--write-baseline`",
            "`--diff` schreibt nichts und passt darum nicht zu `--write-baseline`",
        )
        raise PicalintError(message)
    if arguments.output_format == _PICA_PATCH and not arguments.diff:
        message = Text(
            "`pica-patch` is a format for fixes: add `--diff`",
            "`pica-patch` ist ein Format für Korrekturen: `--diff` ergänzen",
        )
        raise PicalintError(message)
    if arguments.statistics and _output_format(arguments) not in WITH_STATISTICS:
        message = Text(
            "`--statistics` goes with the formats {formats}",
            "`--statistics` passt zu den Formaten {formats}",
        )
        raise PicalintError(message.format(formats=", ".join(WITH_STATISTICS)))
    if arguments.output_format == "xlsx" and not arguments.output_file:
        message = Text(
            "a workbook needs a file: add `--output-file findings.xlsx`",
            "eine Excel-Mappe braucht eine Datei: `--output-file meldungen.xlsx` ergänzen",
        )
        raise PicalintError(message)


def _output_format(arguments: Arguments) -> str:
    """Return the format that is named, or else the one that the output file's ending asks for."""
    if arguments.output_format:
        return arguments.output_format
    by_ending = format_by_ending(arguments.output_file)
    return "full" if arguments.statistics and by_ending not in WITH_STATISTICS else by_ending


def _refuse_empty_selection(resolver: Resolver) -> None:
    """Refuse a run without rules, so that an unset variable in `--select "$RULES"` fails."""
    has_rules = any(project.codes for project in resolver.projects)
    if not has_rules and not resolver.options.overrides.min_severity:
        message = Text(
            "`--select` and `--ignore` leave no rule to run; `picalint rule` lists them",
            "`--select` und `--ignore` lassen keine Regel übrig; `picalint rule` listet sie auf",
        )
        raise PicalintError(message)


def _check_and_report(
    arguments: Arguments, console: Console, check: Run, stdin: FileContent | None
) -> bool:
    """Fix if asked to, write the report, and return whether the check fails."""
    output_format = _output_format(arguments)
    fixes: Counter[str] = Counter()
    findings: Iterable[Finding]
    if arguments.fix:
        fixer, findings = check.fix(arguments.unsafe_fixes)
        if not (_pass_on(check, fixer, stdin) if stdin else check.write(fixer)):
            findings = check.review()
        fixes = fixer.counts
    else:
        findings = check.findings()
    if path := arguments.write_baseline:
        from picalint.project.baseline import write_baseline

        count = write_baseline(path, findings, check.coverage().judge_for)
        message = Text(
            "The baseline {path} accepts {count}.", "Die Baseline {path} enthält {count}."
        )
        console.note(message.format(path=verbatim(path), count=counted(count, FINDINGS)))
        if output_format in FOR_READING:
            return False
        # All findings are accepted now, but a report for people still shows what they are.
        if output_format not in WITH_OVERVIEW:
            findings = []
    output = Output(
        format=output_format,
        file=arguments.output_file,
        statistics=arguments.statistics,
        to_stderr=bool(stdin and arguments.fix),
    )
    write_report(check, findings, fixes, output, console)
    return not arguments.write_baseline and _fails(findings, check)


def _pass_on(check: Run, fixer: "Fixer", stdin: FileContent) -> bool:
    """Write standard input to standard output, and return whether its fixes could be made."""
    data, is_fixed = stdin.data, True
    for path, text in check.changed(fixer).items():
        try:
            data = check.encode(path, text)
        except PicalintError as error:
            check.errors.append(error)
            fixer.undo(path, stdin.text)
            is_fixed = False
    with opened(None) as out:
        out.write(data)
    return is_fixed


def _show_diff(arguments: Arguments, console: Console, check: Run) -> bool:
    from picalint.cli.patches import write_diffs

    fixer, findings = check.fix(arguments.unsafe_fixes)
    changed = check.changed(fixer)
    write_diffs(changed, check, fixer, arguments.output_file, console)
    message = Text(
        "Would make {fixes} in {files}; {findings} would remain.",
        "{fixes} in {files} möglich; danach noch offen: {findings}.",
    )
    console.note(
        message.format(
            fixes=counted(fixer.counts.total(), FIXES),
            files=counted(len(changed), FILES),
            findings=counted(len(findings), FINDINGS),
        )
    )
    return bool(changed) or _fails(findings, check)


def _show_patches(
    arguments: Arguments, console: Console, check: Run, copies: "WorkingCopies"
) -> bool:
    from picalint.cli.patches import write_pica_patches
    from picalint.run.patching import Patcher

    patcher = Patcher(check, copies, arguments.jobs)
    findings = patcher.fix(arguments.unsafe_fixes)
    patched, named = write_pica_patches(patcher.patches(), arguments.output_file, console)
    message = Text(
        "Patches for {records}; after all fixes, {findings} would remain.",
        "Patches für {records}; nach allen Korrekturen noch offen: {findings}.",
    )
    remaining = counted(sum(1 for _ in findings), FINDINGS)
    console.note(message.format(records=counted(patched, RECORDS), findings=remaining))
    if named:
        message = Text(
            "Left to be corrected by hand: {records}, named above.",
            "Von Hand zu korrigieren: {records}, oben genannt.",
        )
        console.note(message.format(records=counted(named, RECORDS)))
    return bool(patched or named) or _fails(findings, check)


def _fails(findings: Iterable[Finding], check: Run) -> bool:
    seen = {(it.origin.ruling_path if it.origin else it.path, it.severity) for it in findings}
    return any(severity.reaches(check.project_of(path).fail_on) for path, severity in seen)
