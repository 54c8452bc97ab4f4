"""Findings that a repository has accepted for now."""

import json
import os
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from picalint.engine.findings import Finding
from picalint.errors import about
from picalint.messages import Text, printable
from picalint.profiles.loader import load_profile
from picalint.project.files import read_content, write_atomically
from picalint.syntax.fields import Field
from picalint.syntax.relationships import parse_relationship

VERSION = 1

_DAMAGED = Text(
    "is no picalint baseline, or is damaged ({cause}); restore it, or delete it and write it anew",
    "ist keine picalint-Baseline oder ist beschädigt ({cause}); wiederherstellen, oder löschen und"
    " neu schreiben",
)
_TOO_NEW = Text(
    "has baseline format {version}, which needs a newer picalint",
    "hat das Baseline-Format {version}, das ein neueres picalint braucht",
)


class Entry(NamedTuple):
    """No path and no line, so that records may move."""

    record: str
    """The IDN, or the title of a record that has none."""
    code: str
    field: str


def entry_of(finding: Finding) -> Entry:
    record, source = finding.subject
    return Entry(record_key(record), finding.code, _field_key(source))


def record_key(idn_or_title: str) -> str:
    return printable(unicodedata.normalize("NFC", idn_or_title))


@lru_cache(maxsize=50_000)
def _field_key(source: str) -> str:
    """Without what changes from one download to the next: expansions and result numbers."""
    field = Field(source)
    text = field.text
    if text.startswith("SET:"):
        return "SET:"
    if field.tag in load_profile("zdb").relationships:
        expansion = parse_relationship(field).expansion
        text = text[: expansion.start] if expansion else text
    elif field.tag and text.count("!") > 1:
        text = "!".join(text.split("!")[:2]) + "!"
    return record_key(text)


class Baseline:
    """Remembers which entries met a finding."""

    def __init__(self, entries: Counter[Entry]) -> None:
        self.entries = entries
        self.unmet = entries.copy()
        self._codes = {entry.code for entry in entries}

    def rewind(self) -> None:
        self.unmet = self.entries.copy()

    def accepts(self, finding: Finding) -> bool:
        if finding.code not in self._codes or self.unmet[entry := entry_of(finding)] <= 0:
            return False
        self.unmet[entry] -= 1
        return True

    def stale(self, was_judged: Callable[[Entry], bool]) -> int:
        return sum(count for entry, count in self.unmet.items() if count and was_judged(entry))


def read_baseline(path: str) -> Baseline:
    try:
        data = json.loads(read_content(path, None).text)
        version = data["version"]
        if type(version) is not int or version < 1:
            raise ValueError(f"version {version!r}")
        if version > VERSION:
            raise about(path, _TOO_NEW.format(version=version))
        entries: Counter[Entry] = Counter()
        for item in data["findings"]:
            entry, count = _read_entry(item)
            entries[entry] += count
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise about(path, _DAMAGED.format(cause=f"{type(error).__name__}: {error}")) from None
    return Baseline(entries)


def _read_entry(item: Any) -> tuple[Entry, int]:
    entry, count = Entry(item["record"], item["code"], item["field"]), item.get("count", 1)
    if not all(isinstance(it, str) for it in entry) or type(count) is not int or count < 1:
        raise ValueError(item)
    return entry, count


def write_baseline(
    path: str, findings: Iterable[Finding], was_judged: Callable[[Entry], bool]
) -> int:
    """Entries that this run couldn't judge are kept. Any other kind of file is not overwritten."""
    entries = Counter(map(entry_of, findings))
    if os.path.isfile(path) and os.path.getsize(path):
        for entry, count in read_baseline(path).entries.items():
            if not was_judged(entry):
                entries[entry] = max(entries[entry], count)
    lines = [
        json.dumps(entry._asdict() | ({"count": count} if count > 1 else {}), ensure_ascii=False)
        for entry, count in sorted(entries.items())
    ]
    body = ",".join(f"\n    {line}" for line in lines)
    write_atomically(
        path, f'{{\n  "version": {VERSION},\n  "findings": [{body}\n  ]\n}}\n'.encode()
    )
    return entries.total()
