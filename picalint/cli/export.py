"""`picalint export` writes the relationships of records as PICA Plain or MARCXML."""

from collections.abc import Iterator
from typing import BinaryIO

from picalint.cli.arguments import InputArguments
from picalint.cli.console import Console, opened
from picalint.cli.flags import OPTIONS, choice
from picalint.cli.inputs import (
    make_resolver,
    named_paths,
    note_no_files,
    protect_records,
    standard_input,
)
from picalint.errors import PicalintError, about
from picalint.exports.extract import extract
from picalint.exports.marcxml import MarcXmlWriter
from picalint.exports.pica_plain import PicaPlainWriter
from picalint.formats.encoding import Encoding
from picalint.formats.reader import ReadRecord
from picalint.formats.source_map import Damage
from picalint.messages import Text, verbatim
from picalint.profiles.detection import detect_catalogue
from picalint.profiles.model import Profile
from picalint.project.files import unsure_notes
from picalint.project.plugins import load_rules
from picalint.project.reading import open_reader
from picalint.project.resolver import Resolver
from picalint.records.record import Record
from picalint.run.batches import Source
from picalint.run.sources import Sources

_SKIPPED = Text(
    "{path}:{line}: `{field}` is not exported: {reason}",
    "{path}:{line}: `{field}` wird nicht exportiert: {reason}",
)


class Arguments(InputArguments):
    to: str = choice(OPTIONS, ("pica-plain", "marcxml"), "the format", "das Format", required=True)


def run(arguments: Arguments, console: Console) -> int:
    resolver = make_resolver(arguments, console, load_rules().rules)
    paths, is_piped = named_paths(arguments, resolver)
    found = Sources(resolver)
    found.add_checked(paths, arguments.force_exclude)
    sources, errors = found.in_order(), found.errors
    protect_records(arguments.output_file, (source.path for source in sources))
    if not sources and not errors:
        note_no_files(arguments, console, resolver)
    is_whole = True
    unsure: dict[str, Encoding] = {}
    with opened(arguments.output_file) as out:
        writer = MarcXmlWriter(out) if arguments.to == "marcxml" else PicaPlainWriter(out)
        pipe = standard_input() if is_piped else None
        for source in sources:
            for transcript, record in _titles(source, pipe, resolver, unsure, errors):
                parts = extract(record)
                skipped = parts.skipped + writer.write(parts, record.profile)
                for field, reason in sorted(skipped, key=lambda it: it.field.index):
                    place = {"path": verbatim(source.path), "line": transcript.line_of(field.index)}
                    console.error(_SKIPPED.format(field=field.raw, reason=reason, **place))
                    is_whole = False
        writer.close()
    for note in unsure_notes(unsure):
        console.note(note)
    for failure in errors:
        console.error(failure.text)
    return 2 if errors else int(not is_whole)


def _titles(
    source: Source,
    pipe: BinaryIO | None,
    resolver: Resolver,
    unsure: dict[str, Encoding],
    errors: list[PicalintError],
) -> Iterator[ReadRecord]:
    """Yield the title records of a file, and add to `unsure` and `errors` what is amiss."""
    try:
        with open_reader(source.path, resolver.options.encoding, pipe) as reader:
            if reader.encoding.is_unsure:
                unsure[source.path] = reader.encoding
            profile = resolver.settings_for(source.absolute, reader.head).profile
            for item in reader.records(profile):
                if isinstance(item, Damage):
                    errors.append(about(source.path, item.text))
                elif not item.record.profile.is_authority:
                    yield item._replace(record=_in_own_catalogue(item.record, profile))
    except PicalintError as error:
        errors.append(error)


def _in_own_catalogue(record: Record, profile: Profile) -> Record:
    """Keep a typo in its type from giving a record another catalogue's tags and numbers."""
    is_foreign_title = record.guest and not record.profile.is_authority
    if is_foreign_title and detect_catalogue(record.text) != record.profile.name:
        return Record(record.text, profile, record.format)
    return record
