"""The commands that read records find their configuration, files and standard input here."""

import io
import os
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, BinaryIO, Literal

from picalint.cli.arguments import InputArguments, LinkArguments
from picalint.cli.console import Console
from picalint.errors import PicalintError, about
from picalint.messages import Text, verbatim
from picalint.project.config import DEFAULT_INCLUDE, Config, Rules, UnknownRuleError, parse_config
from picalint.project.content_detection import OPEN_ENDINGS, has_open_ending, is_side_file
from picalint.project.file_patterns import matching_paths
from picalint.project.files import (
    FileContent,
    checked_encoding,
    unsure_notes,
)
from picalint.project.locale import system_language
from picalint.project.reading import read_piped
from picalint.project.resolver import Options, Resolver
from picalint.run.batches import profile_finder
from picalint.run.run import Run

if TYPE_CHECKING:
    from picalint.collection.online import OnlineCatalogues
    from picalint.run.working_copies import WorkingCopies

STDIN = "-"


def make_resolver(
    arguments: InputArguments,
    console: Console,
    rules: Rules,
    overrides: Mapping[str, object] | None = None,
) -> Resolver:
    """Apply the options, and give the console the language of the first path's configuration."""
    given = {
        "exclude": arguments.exclude,
        "profile": arguments.profile,
        "lang": arguments.lang,
        "reference": arguments.reference if isinstance(arguments, LinkArguments) else None,
        **(overrides or {}),
    }
    keys = {key: it for key, it in given.items() if it is not None}
    options = Options(
        defaults=Config(lang=system_language()),
        config_path=arguments.config,
        isolated=arguments.isolated,
        encoding=checked_encoding(arguments.encoding),
    )
    try:
        resolver = Resolver(options._replace(overrides=parse_config(keys, rules)), rules)
    except UnknownRuleError:
        # The command line may select a house rule, which only a configuration knows.
        named = [arguments.stdin_filename] if arguments.stdin_filename else arguments.paths
        paths = [os.path.abspath(path) for path in named or ["."]]
        searching = Resolver(options, rules)
        searching.meet_projects(paths)
        selection = parse_config(keys, searching.known_rules)
        resolver = Resolver(options._replace(overrides=selection), rules)
        resolver.meet_projects(paths)
    console.lang = resolver.project_of(_first_folder(arguments)).lang
    for note in resolver.take_notes():
        console.note(note)
    return resolver


def _first_folder(arguments: InputArguments) -> str:
    path = os.path.abspath(arguments.stdin_filename or next(iter(arguments.paths), "."))
    return path if os.path.isdir(path) else os.path.dirname(path)


def named_input(
    arguments: InputArguments, resolver: Resolver, passes_on: bool = False
) -> tuple[list[str], FileContent | None]:
    """Return the paths to read, and standard input if it stands in for the one path."""
    paths, is_piped = named_paths(arguments, resolver)
    if not is_piped:
        return paths, None
    profile_for = profile_finder(os.path.abspath(paths[0]), resolver)
    encoding = resolver.options.encoding
    return paths, read_piped(paths[0], standard_input(), encoding, profile_for, whole=passes_on)


def standard_input() -> BinaryIO:
    return sys.stdin.buffer if sys.stdin else io.BytesIO()


def named_paths(arguments: InputArguments, resolver: Resolver) -> tuple[list[str], bool]:
    """Return the paths to read, and whether standard input stands in for the one path."""
    paths = list(arguments.paths) or [STDIN if arguments.stdin_filename else "."]
    if STDIN not in paths and not arguments.stdin_filename:
        paths = [found for path in paths for found in matching_paths(path)]
        if arguments.only_records:
            paths = [path for path in paths if not _is_other_file(path, resolver)]
        return paths, False
    name = arguments.stdin_filename or STDIN
    if paths != [STDIN] or os.path.isdir(name):
        message = Text(
            "`-` and `--stdin-filename` stand for one file, and take no other path",
            "`-` und `--stdin-filename` stehen für eine Datei und erlauben keinen weiteren Pfad",
        )
        raise PicalintError(message)
    return [name], True


def scan_input(
    arguments: InputArguments,
    console: Console,
    resolver: Resolver,
    whole_collection: bool = False,
    *,
    fixes: bool = False,
    copies: "WorkingCopies | None" = None,
) -> tuple[Run, FileContent | None]:
    """Scan the named files. Return the run, and standard input if it stands in for a file."""
    paths, stdin = named_input(arguments, resolver, passes_on=fixes)
    run = Run(resolver, _online_catalogues(arguments))
    collection: Literal["always", "for rules"] = "always" if whole_collection else "for rules"
    with console.progress() as progress:
        run.scan(
            paths,
            content=stdin,
            force_exclude=arguments.force_exclude,
            # Unnamed input may be a copy of any file, which would then count as its duplicate.
            collection="never" if paths == [STDIN] else collection,
            jobs=arguments.jobs,
            progress=progress,
            may_use_disk=not (fixes or whole_collection),
            copies=copies,
        )
    references = [it.path for it in run.references.stores] if run.references else []
    # A patch counts as a record file, but that of an earlier run may be replaced.
    output = arguments.output_file
    if not (copies and output and output.endswith(".patch") and output not in paths):
        protect_records(output, [*run.files, *references])
    for note in resolver.take_notes():
        console.note(note)
    if run.online:
        for notice in run.online.notices:
            console.warn(notice)
    for note in unsure_notes({path: it for path, it in run.unsure.items() if path in run.checked}):
        console.note(note)
    return run, stdin


def _online_catalogues(arguments: InputArguments) -> "OnlineCatalogues | None":
    if not isinstance(arguments, LinkArguments):
        return None
    if arguments.online:
        from picalint.collection.online import OnlineCatalogues

        return OnlineCatalogues(arguments.sru_url)
    if arguments.sru_url is not None:
        message = Text("`--sru-url` needs `--online`", "`--sru-url` gilt nur mit `--online`")
        raise PicalintError(message)
    return None


def _is_other_file(path: str, resolver: Resolver) -> bool:
    """Tell whether this is a file such as `requirements.txt`, which pre-commit hands over too."""
    path = os.path.abspath(path)
    if is_side_file(path):
        return True
    if not has_open_ending(path) or not os.path.isfile(path):
        return False
    return not resolver.project_of(os.path.dirname(path)).includes(path)


def note_no_files(arguments: InputArguments, console: Console, resolver: Resolver) -> None:
    project = resolver.project_of(_first_folder(arguments))
    patterns = verbatim(", ".join(project.include))
    if project.config.include is None:
        patterns = Text(
            "{patterns}, and for records in {endings}", "{patterns} sowie Datensätze in {endings}"
        ).format(patterns=patterns, endings=", ".join(f"*{it}" for it in OPEN_ENDINGS))
    message = Text(
        "No record files found in {paths} (looked for {patterns}, skipping excluded files).",
        "Keine Datensatzdateien in {paths} gefunden (gesucht: {patterns}, ohne ausgeschlossene).",
    )
    console.note(message.format(paths=", ".join(arguments.paths) or ".", patterns=patterns))


def protect_records(output: str | None, records: Iterable[str]) -> None:
    """Refuse to write output over a record file, as swapped arguments would ask for."""
    if not output or not os.path.isfile(output) or not os.path.getsize(output):
        return
    is_records = output.lower().endswith(tuple(it[1:] for it in DEFAULT_INCLUDE))
    for path in records:
        with suppress(OSError):
            is_records = is_records or os.path.samefile(path, output)
    if is_records:
        cause = Text(
            "is a record file, and is not overwritten with output",
            "ist eine Datensatzdatei und wird nicht mit der Ausgabe überschrieben",
        )
        raise about(output, cause)
