"""This is the command `picalint index`, which makes an index of dumps."""

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress

from picalint.cli.arguments import CommonArguments
from picalint.cli.console import Console
from picalint.cli.flags import FILE, INPUT, NAME, OUTPUT, choice, file_name, positional, value
from picalint.cli.inputs import STDIN
from picalint.collection.store import is_database, is_index
from picalint.collection.store_writer import writing_store
from picalint.errors import PicalintError, about
from picalint.messages import Text, verbatim
from picalint.profiles.loader import PROFILE_NAMES, load_profile
from picalint.project.file_patterns import matching_paths
from picalint.project.files import checked_encoding
from picalint.run.indexing import Indexer

_NO_INDEX = Text(
    "is no index, and is not overwritten with one", "ist kein Index und wird nicht überschrieben"
)
_NOTHING = Text(
    "found no record with an IDN, so no index was written",
    "kein Datensatz mit IDN gefunden; darum wurde kein Index geschrieben",
)
_DONE = Text("Records in {path}: {count}.", "Datensätze in {path}: {count}.")
_REPLACED = Text(
    "Replaced by a later record with the same IDN: {count}.",
    "Durch einen späteren Datensatz mit derselben IDN ersetzt: {count}.",
)
_LEFT_OUT = Text("Left out as bad: {count}.", "Als fehlerhaft ausgelassen: {count}.")
_NAMED = Text("The first {count} are named above.", "Die ersten {count} sind oben genannt.")


class Arguments(CommonArguments):
    dumps: Sequence[str] = positional(
        verbatim("DUMP"),
        "files in PICA3, PICA+ or MARC 21, gzipped or not; - for standard input",
        "Dateien in PICA3, PICA+ oder MARC 21, auch mit gzip gepackt; - für die Standardeingabe",
        count="+",
    )
    output_file: str = value(
        OUTPUT,
        FILE,
        "the index to write, such as zdb.index",
        "der zu schreibende Index, etwa zdb.index",
        read=file_name,
        required=True,
        alias="-o",
    )
    profile: str | None = choice(
        INPUT,
        PROFILE_NAMES,
        "the catalogue of PICA files (default: detected)",
        "der Katalog der PICA-Dateien (Vorgabe: wird erkannt)",
    )
    encoding: str | None = value(
        INPUT,
        NAME,
        "of PICA files (default: detected)",
        "Kodierung der PICA-Dateien (Vorgabe: wird erkannt)",
    )


def run(arguments: Arguments, console: Console) -> int:
    paths = [path for given in arguments.dumps for path in matching_paths(given)]
    output, encoding = arguments.output_file, checked_encoding(arguments.encoding)
    _protect(output, paths)
    profile = load_profile(arguments.profile) if arguments.profile not in (None, "auto") else None
    with writing_store(output) as writer:
        indexer = Indexer(writer, profile, encoding)
        with console.progress(Text("Indexing", "Indexiere")) as progress:
            _add_all(indexer, paths, progress)
        for fault in indexer.named:
            console.note(fault.text)
        if not writer.count:
            raise PicalintError(_NOTHING)
    console.note(_DONE.format(path=verbatim(output), count=writer.count))
    if writer.replaced:
        console.note(_REPLACED.format(count=writer.replaced))
    if indexer.faults:
        console.note(_LEFT_OUT.format(count=indexer.faults))
    if indexer.faults > len(indexer.named):
        console.note(_NAMED.format(count=len(indexer.named)))
    return 0


def _add_all(indexer: Indexer, paths: list[str], progress: Callable[[float], None] | None) -> None:
    sizes = [os.path.getsize(path) if os.path.isfile(path) else 0 for path in paths]
    done, total = 0, sum(sizes) or 1

    def advance(size: int) -> None:
        if progress:
            progress((done + size) / total)

    indexer.progress = advance
    for path, size in zip(paths, sizes, strict=True):
        indexer.add(path, sys.stdin.buffer if path == STDIN and sys.stdin else None)
        done += size


def _protect(output: str, dumps: list[str]) -> None:
    """Refuse to overwrite anything but an index, as swapped arguments would have it."""
    if not os.path.exists(output):
        return
    if not os.path.isfile(output):
        raise about(output, _NO_INDEX)
    # An index that is damaged from its first byte on is known only by its name.
    is_replaceable = output.lower().endswith(".index") and not is_database(output)
    for dump in dumps:
        with suppress(OSError):
            is_replaceable = is_replaceable and not os.path.samefile(dump, output)
    if os.path.getsize(output) and not is_replaceable and not is_index(output):
        raise about(output, _NO_INDEX)
