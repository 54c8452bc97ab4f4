"""This module is the command `picalint convert`."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import BinaryIO, cast

from picalint.cli.arguments import InputArguments
from picalint.cli.console import Console, opened
from picalint.cli.flags import OPTIONS, choice
from picalint.cli.inputs import make_resolver, named_paths, note_no_files, standard_input
from picalint.conversion.records import TARGETS
from picalint.errors import PicalintError, about, unreadable
from picalint.formats.reader import Reader
from picalint.messages import Text
from picalint.project.files import replacing, unsure_notes
from picalint.project.plugins import load_rules
from picalint.project.resolver import Resolver
from picalint.run.batches import Source
from picalint.run.converting import Conversion
from picalint.run.sources import Sources

_IS_INPUT = Text(
    "is one of the files to convert, and is not overwritten",
    "ist eine der zu konvertierenden Dateien und wird nicht überschrieben",
)
_NOT_WRITTEN = Text(
    "is not written, because not all of the input could be read. Without `--output-file`, what can"
    " be read goes to standard output",
    "wird nicht geschrieben, weil nicht die ganze Eingabe lesbar war. Ohne `--output-file` geht"
    " alles Lesbare an die Standardausgabe",
)
_SHORTENED = Text(
    "Links whose expansion is shortened to the target's name or left out: {count}. The catalogue"
    " makes expansions anew from the IDN.",
    "Verknüpfungen, deren Expansion auf den Namen des Ziels gekürzt oder ausgelassen ist: {count}."
    " Der Katalog bildet Expansionen aus der IDN neu.",
)
_SYSTEM_FIELDS = Text(
    "System fields have no PICA3 tag, and are left out: {tags}.",
    "Systemfelder haben keine Entsprechung in PICA3 und werden ausgelassen: {tags}.",
)
_REPEATED_COPY_NUMBERS = Text(
    "Records in which two copies have one number: {count}. Only the order of their fields keeps"
    " them apart in PICA+. If they are of two libraries, put a line like `[ILN: 22]` above each.",
    "Datensätze, in denen zwei Exemplare dieselbe Nummer haben: {count}. In PICA+ trennt sie nur"
    " die Reihenfolge der Felder. Gehören sie zwei Bibliotheken, über jede eine Zeile wie"
    " `[ILN: 22]` setzen.",
)
_LOSSES = Text(
    "Records written: {records}. Fields that did not convert exactly: {losses}.",
    "Geschriebene Datensätze: {records}. Nicht genau konvertierte Felder: {losses}.",
)


class Arguments(InputArguments):
    to: str = choice(
        OPTIONS, tuple(TARGETS), "the format to write", "das Zielformat", required=True
    )


def run(arguments: Arguments, console: Console) -> int:
    resolver = make_resolver(arguments, console, load_rules().rules)
    paths, is_piped = named_paths(arguments, resolver)
    found = Sources(resolver)
    found.add_checked(paths, arguments.force_exclude)
    sources = found.as_named()
    if not sources and not found.errors:
        note_no_files(arguments, console, resolver)
        return 0
    _protect_input(arguments.output_file, [] if is_piped else sources)
    for error in found.errors:
        console.error(error.text)
    is_read = not found.errors
    with _output(arguments.output_file) as out:
        conversion = Conversion(out, arguments.to, console.error)
        for source in sources:
            is_read &= _add(conversion, source, is_piped, resolver, console)
        conversion.close()
        if arguments.output_file and (conversion.damage or not is_read):
            raise about(arguments.output_file, _NOT_WRITTEN)
    _sum_up(conversion, console)
    if conversion.damage or not is_read:
        return 2
    return 1 if conversion.losses or conversion.system_fields else 0


def _sum_up(conversion: Conversion, console: Console) -> None:
    """Say once what concerns many records alike."""
    if conversion.system_fields:
        counts = sorted(conversion.system_fields.items())
        tags = ", ".join(f"{tag} ({count})" for tag, count in counts)
        console.note(_SYSTEM_FIELDS.format(tags=tags))
    if conversion.with_repeated_copy_numbers:
        console.note(_REPEATED_COPY_NUMBERS.format(count=conversion.with_repeated_copy_numbers))
    if conversion.shortened:
        console.note(_SHORTENED.format(count=conversion.shortened))
    if conversion.losses:
        console.note(_LOSSES.format(records=conversion.records, losses=conversion.losses))


def _add(
    conversion: Conversion, source: Source, is_piped: bool, resolver: Resolver, console: Console
) -> bool:
    """Convert one file, and return whether it could be opened and is PICA."""
    with ExitStack() as stack:
        try:
            file = standard_input() if is_piped else stack.enter_context(open(source.path, "rb"))
            reader = Reader(file, resolver.options.encoding)
        except OSError as error:
            console.error(unreadable(source.path, error).text)
            return False
        if reader.encoding.is_unsure:
            console.note(next(unsure_notes({source.path: reader.encoding})))
        try:
            conversion.add(source.path, reader, resolver.settings_for(source.absolute, reader.head))
        except PicalintError as error:
            console.error(about(source.path, error.text).text)
            return False
    return True


def _protect_input(output: str | None, sources: list[Source]) -> None:
    for source in sources:
        with suppress(OSError):
            if output and os.path.isfile(output) and os.path.samefile(source.path, output):
                raise about(output, _IS_INPUT)


@contextmanager
def _output(path: str | None) -> Iterator[BinaryIO]:
    if not path or (os.path.exists(path) and not os.path.isfile(path)):
        with opened(path) as out:
            yield out
        return
    with suppress(OSError):
        os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    with replacing(path) as out:
        if path.lower().endswith(".gz"):
            import gzip

            with gzip.GzipFile("", "wb", compresslevel=6, fileobj=out, mtime=0) as packed:
                yield cast("BinaryIO", packed)
        else:
            yield out
