"""These functions check and fix a string or a file from a script, and read records."""

import os
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from picalint.engine.checker import checker_for
from picalint.engine.findings import Finding
from picalint.engine.review import Review
from picalint.engine.scans import ScannedFile
from picalint.engine.settings import Settings
from picalint.engine.storage import Storage
from picalint.errors import about, with_count
from picalint.fixes.apply import Fixer
from picalint.formats.chunks import chunks_of
from picalint.formats.reader import Reader
from picalint.formats.source_map import Damage
from picalint.messages import Text
from picalint.project.config import parse_config
from picalint.project.files import checked_encoding
from picalint.project.plugins import load_rules, take_failures
from picalint.project.reading import failures_named, open_reader
from picalint.project.resolver import Options, Project, Resolver
from picalint.records.line import Kind
from picalint.records.record import Record
from picalint.run.run import Run

Keys = Mapping[str, Any] | None
"""These are keys and values as in `picalint.toml`."""

_BYTE_ORDER_MARK = "\ufeff"
_NO_CONTENT = (Kind.COMMENT, Kind.HEADER, Kind.BLANK)
_projects: dict[str, Project] = {}


class FixResult(NamedTuple):
    text: str
    fixed: int
    """This many fixes were made."""
    findings: list[Finding]
    """These findings remain in the fixed text."""


def check_text(text: str, *, path: str = "<text>", config: Keys = None) -> list[Finding]:
    """Return the findings in a text by itself. No file is read; `path` only names it."""
    reader = Reader(text.removeprefix(_BYTE_ORDER_MARK))
    settings = _settings_for(path, reader.head, config)
    with failures_named(path):
        chunks = list(chunks_of(reader, settings.profile))
    scan = checker_for(settings).scan_chunks(path, chunks)
    return _review_alone({path: ScannedFile(settings, scan)})


def fix_text(
    text: str, *, unsafe: bool = False, path: str = "<text>", config: Keys = None
) -> FixResult:
    """Return the text with its fixes made. A format that takes no fixes comes back as it is."""
    body = text.removeprefix(_BYTE_ORDER_MARK)
    settings = _settings_for(path, Reader(body).head, config)
    files = {path: ScannedFile(settings, checker_for(settings).scan_text(path, body))}
    fixer = Fixer(files, lambda: _review_alone(files), lambda _: body, {path})
    findings = fixer.run(unsafe)
    mark = text[: len(text) - len(body)]
    return FixResult(mark + fixer.texts.get(path, body), fixer.counts.total(), findings)


def check_file(path: str | os.PathLike[str], *, encoding: str | None = None) -> list[Finding]:
    """Return what `picalint check PATH` finds, with configuration, baseline and collection."""
    run = _scan_file(path, encoding)
    return run.review()


def fix_file(
    path: str | os.PathLike[str], *, unsafe: bool = False, encoding: str | None = None
) -> FixResult:
    """Fix a file in place, as `picalint check --fix PATH` does."""
    run = _scan_file(path, encoding)
    fixer, findings = run.fix(unsafe)
    run.write(fixer)
    (name,) = run.checked
    text = fixer.texts[name] if name in fixer.texts else run.read(name)
    _raise_first_error(run)
    return FixResult(text or "", fixer.counts.total(), findings)


def read(
    path: str | os.PathLike[str], *, profile: str | None = None, encoding: str | None = None
) -> Iterator[Record]:
    """Yield the records of a file in any format, in memory that doesn't grow with the file.

    The catalogue is `profile`, else that of the file's configuration, else the content decides.
    A damaged record is left out. Once all others are read, the damage raises `PicalintError`.
    """
    name, rules = os.fspath(path), load_rules().rules
    overrides = parse_config({} if profile is None else {"profile": profile}, rules)
    resolver = Resolver(Options(overrides=overrides, encoding=checked_encoding(encoding)), rules)
    return _records(name, resolver)


def _records(path: str, resolver: Resolver) -> Iterator[Record]:
    first_damage, count = None, 0
    with open_reader(path, resolver.options.encoding) as reader:
        settings = resolver.settings_for(os.path.abspath(path), reader.head)
        for item in reader.sound_records(settings.profile):
            if isinstance(item, Damage):
                first_damage, count = first_damage or item, count + 1
            elif any(line.kind not in _NO_CONTENT for line in item.record.lines):
                yield item.record
    if first_damage:
        raise with_count(about(path, first_damage.text), count)


def _settings_for(path: str, head: str, config: Keys) -> Settings:
    key = repr(config)
    if key not in _projects:
        rules = load_rules().rules
        _projects[key] = Project(None, parse_config(config or {}, rules), Options(), rules)
    return _projects[key].settings_for(os.path.abspath(path), head)


def _review_alone(files: dict[str, ScannedFile]) -> list[Finding]:
    """Review a text without any other file. Damage and faulty plugins raise an error."""
    for path, file in files.items():
        for error in file.scan.errors(path):
            raise error
    for error in (*load_rules().errors, *take_failures().values()):
        raise error
    return list(Review(Storage(files), files.keys(), sees_all_links=False).findings())


def _scan_file(path: str | os.PathLike[str], encoding: str | None) -> Run:
    if os.path.isdir(path):
        raise about(os.fspath(path), Text("is a folder, not a file", "ist ein Ordner, keine Datei"))
    run = Run(Resolver(Options(encoding=checked_encoding(encoding)), load_rules().rules))
    run.scan([os.fspath(path)])
    _raise_first_error(run)
    run.load_baselines()
    return run


def _raise_first_error(run: Run) -> None:
    for error in (*run.errors, *load_rules().errors, *run.plugin_failures()):
        raise error
