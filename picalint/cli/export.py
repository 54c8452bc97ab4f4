"""`picalint export`."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from picalint.cli.arguments import InputArguments
from picalint.cli.console import Console, opened
from picalint.cli.flags import OPTIONS, choice
from picalint.cli.inputs import make_resolver, named_input, note_no_files, protect_records
from picalint.engine.settings import Settings
from picalint.errors import PicalintError, about
from picalint.exports.extract import extract
from picalint.exports.marcxml import MarcXmlWriter
from picalint.exports.pica_plain import PicaPlainWriter
from picalint.formats.chunks import Chunk, whole_chunk
from picalint.formats.encoding import Encoding
from picalint.formats.foreign import NOT_PICA3, foreign_format
from picalint.formats.lines import format_of, read_record
from picalint.formats.source_map import Transcript
from picalint.formats.splitting import split_records
from picalint.messages import Text, verbatim
from picalint.profiles.detection import detect_catalogue
from picalint.profiles.model import Profile
from picalint.project.files import unsure_notes
from picalint.project.plugins import load_rules
from picalint.project.reading import read_chunks
from picalint.records.field import Format
from picalint.records.record import Record
from picalint.run.sources import Sources

_SKIPPED = Text(
    "{path}:{line}: `{field}` is not exported: {reason}",
    "{path}:{line}: `{field}` wird nicht exportiert: {reason}",
)


class Arguments(InputArguments):
    to: str = choice(OPTIONS, ("pica-plain", "marcxml"), "the format", "das Format", required=True)


def run(arguments: Arguments, console: Console) -> int:
    resolver = make_resolver(arguments, console, load_rules().rules)
    paths, stdin = named_input(arguments, resolver)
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
        for path, absolute, *_ in sources:
            given = stdin and (stdin.chunks or [whole_chunk(stdin.text, stdin.encoding)])
            try:
                settings_for = partial(resolver.settings_for, absolute)
                chunks = given or read_chunks(path, resolver.options.encoding)
                for transcript, record in _records(path, chunks, settings_for, unsure, errors):
                    parts = extract(record)
                    skipped = parts.skipped + writer.write(parts, record.profile)
                    for field, reason in sorted(skipped, key=lambda it: it.field.index):
                        place = {"path": verbatim(path), "line": transcript.line_of(field.index)}
                        console.error(_SKIPPED.format(field=field.raw, reason=reason, **place))
                        is_whole = False
            except PicalintError as error:
                errors.append(error)
        writer.close()
    for note in unsure_notes(unsure):
        console.note(note)
    for failure in errors:
        console.error(failure.text)
    return 2 if errors else int(not is_whole)


def _records(
    path: str,
    chunks: Iterable[Chunk],
    settings_for: Callable[[str], Settings],
    unsure: dict[str, Encoding],
    errors: list[PicalintError],
) -> Iterator[tuple[Transcript, Record]]:
    """The title records, each with its place in the file."""
    for chunk in chunks:
        format, profile = format_of(chunk.text), settings_for(chunk.head).profile
        if chunk.line == 1 and (kind := foreign_format(chunk.text)):
            raise about(path, NOT_PICA3.format(kind=kind))
        if chunk.encoding.is_unsure:
            unsure[path] = chunk.encoding
        try:
            texts = list(split_records(chunk.text, chunk.line))
        except PicalintError as error:
            raise about(path, error.text) from None
        transcripts = dict(chunk.streamed.transcripts) if chunk.streamed else {}
        errors += (about(path, it.text) for it in (chunk.streamed.damage if chunk.streamed else ()))
        for line, text in texts:
            if not (record := _read(text, profile, format)).profile.is_authority:
                yield transcripts.get(line) or Transcript(0, line, text), record


def _read(text: str, profile: Profile, format: Format) -> Record:
    """A slip in its type must not give a record another catalogue's tags and numbers."""
    record = read_record(text, profile, format)
    is_foreign_title = record.guest and not record.profile.is_authority
    if is_foreign_title and detect_catalogue(text) != record.profile.name:
        return Record(text, profile, record.format)
    return record
