"""A baseline lists the findings that a repository has accepted for now."""

import json
import os
import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, NamedTuple

from picalint.engine.findings import Finding, position
from picalint.errors import PicalintError, about
from picalint.messages import Text
from picalint.project.baseline_keys import field_key, record_key
from picalint.project.files import read_content, write_atomically

VERSION = 1

_IDN = re.compile(r"[0-9]{7,9}[0-9Xx]")

_DAMAGED = Text(
    "is no picalint baseline, or is damaged ({cause}); restore it, or delete it and write it anew",
    "ist keine picalint-Baseline oder ist beschädigt ({cause}); wiederherstellen, oder löschen und"
    " neu schreiben",
)
_NO_JSON = Text("no valid JSON in line {line}", "kein gültiges JSON in Zeile {line}")
_TOO_DEEP = Text(
    "nested too deeply, or with too long a number",
    "zu tief verschachtelt oder mit einer zu langen Zahl",
)
_LACKS = Text("`{key}` is missing or not valid", "`{key}` fehlt oder ist ungültig")
_ENTRY_LACKS = Text(
    "in entry {number}, `{key}` is missing or not valid",
    "in Eintrag {number} fehlt `{key}` oder ist ungültig",
)
_TOO_NEW = Text(
    "has baseline format {version}, which needs a newer picalint",
    "hat das Baseline-Format {version}, das ein neueres picalint braucht",
)


class Entry(NamedTuple):
    """An entry stands for an accepted finding. It names no line, so that records may move."""

    record: str
    """The record is named by its IDN, or by its title if it has none."""
    code: str
    field: str
    about: str = ""
    """This names a missing tag, or the other end of a link. If it is empty, any matches."""
    file: str = ""
    """A title may repeat, so its file is named, from the baseline's folder. Empty matches any."""

    @property
    def has_idn(self) -> bool:
        return bool(_IDN.fullmatch(self.record))


Judge = Callable[[Entry], bool]
"""A judge tells whether a run would have met an entry's finding, if that still existed."""


class Baseline:
    def __init__(self, path: str, entries: Counter[Entry]) -> None:
        self.folder = os.path.dirname(os.path.realpath(path))
        self.entries = entries
        self.unmet = entries.copy()
        """These entries met none of the findings last given to `unaccepted`."""
        self.file_key = cache(self._file_key)
        self._codes = {entry.code for entry in entries}
        self._alike: dict[tuple[str, ...], list[Entry]] = {}
        for entry in sorted(entries, reverse=True):
            self._alike.setdefault(entry[:3], []).append(entry)
        self._titles: dict[str, set[str]] = {}

    def entry_of(self, finding: Finding) -> Entry:
        record, source = finding.subject
        entry = Entry(record_key(record), finding.code, field_key(source), field_key(finding.about))
        if entry.has_idn:
            return entry
        return entry._replace(file=self.file_key((finding.origin or finding).path))

    def unaccepted(
        self, findings: list[Finding], own: list[Finding] | None = None
    ) -> list[Finding]:
        """Return the findings that no entry stands for. If `own` is given, only those can match."""
        self.unmet, self._titles = self.entries.copy(), {}
        listed = [it for it in (findings if own is None else own) if it.code in self._codes]
        met = self._match([fault for finding in listed for fault in _faults(finding)])
        remaining, has_moved = [], False
        for finding in findings:
            if (entry := met.get(id(finding))) is None:
                remaining.append(finding)
            elif entry.about and (new := [it for it in _faults(finding) if id(it) not in met]):
                # Its fix would mend the accepted fault too.
                remaining.append(new[0]._replace(fix=None, correction=None))
                has_moved = True
        return _in_order(remaining) if has_moved else remaining

    def stale_entries(self, was_judged: Judge) -> list[Entry]:
        """Return the entries whose findings are gone, each as often as it is no longer needed."""
        return [entry for entry in self.unmet.elements() if was_judged(entry)]

    def has_left_its_file(self, entry: Entry) -> bool:
        if entry.file not in self._titles:
            self._titles[entry.file] = _titles_in(os.path.join(self.folder, entry.file))
        return entry.record not in self._titles[entry.file]

    def _match(self, faults: list[Finding]) -> dict[int, Entry]:
        """Return each accepted fault's entry, by the fault's `id`. Exact matches choose first."""
        met: dict[int, Entry] = {}
        wanted = [(id(fault), self.entry_of(fault)) for fault in faults]
        for candidates in (lambda entry: [entry], self._wider):
            for key, entry in wanted:
                if key not in met:
                    if found := next((it for it in candidates(entry) if self.unmet[it]), None):
                        self.unmet[found] -= 1
                        met[key] = found
        return met

    def _wider(self, wanted: Entry) -> Iterable[Entry]:
        for entry in self._alike.get(wanted[:3], ()):
            if self.unmet[entry] and entry.about in ("", wanted.about):
                if entry.file in ("", wanted.file) or self.has_left_its_file(entry):
                    yield entry

    def _file_key(self, path: str) -> str:
        path = os.path.realpath(path)
        if os.path.splitdrive(path)[0] == os.path.splitdrive(self.folder)[0]:
            path = os.path.relpath(path, self.folder)
        return record_key(path.replace(os.sep, "/"))


def _faults(finding: Finding) -> tuple[Finding, ...]:
    return (finding, *finding.origin.others) if finding.origin else (finding,)


def _in_order(findings: list[Finding]) -> list[Finding]:
    paths = {path: rank for rank, path in enumerate(dict.fromkeys(it.path for it in findings))}
    return sorted(findings, key=lambda it: (paths[it.path], position(it)))


def _titles_in(path: str) -> set[str]:
    """Return all that may be a record's title in a file, and the empty title of one without."""
    if not os.path.isfile(path):
        return set()
    try:
        lines = read_content(path, None).text.splitlines()
    except PicalintError:
        return set()
    return {"", *(field_key(line).partition(" ")[2] for line in lines)}


def read_baseline(path: str) -> Baseline:
    try:
        data = json.loads(read_content(path, None).text)
    except json.JSONDecodeError as error:
        raise _damaged(path, _NO_JSON.format(line=error.lineno)) from None
    except (ValueError, RecursionError):
        raise _damaged(path, _TOO_DEEP) from None
    version = data.get("version") if isinstance(data, dict) else None
    if type(version) is not int or version < 1:
        raise _damaged(path, _LACKS.format(key="version"))
    if version > VERSION:
        raise about(path, _TOO_NEW.format(version=version))
    if not isinstance(data.get("findings"), list):
        raise _damaged(path, _LACKS.format(key="findings"))
    entries: Counter[Entry] = Counter()
    for number, item in enumerate(data["findings"], 1):
        if key := _faulty_key(item):
            raise _damaged(path, _ENTRY_LACKS.format(number=number, key=key))
        entry = Entry(*(item.get(name, "") for name in Entry._fields))
        entries[entry] += item.get("count", 1)
    return Baseline(path, entries)


def _damaged(path: str, cause: Text) -> PicalintError:
    return about(path, _DAMAGED.format(cause=cause))


def _faulty_key(item: Any) -> str:
    """Return the first key that an entry lacks or that has a wrong value, or an empty text."""
    given = {**Entry._field_defaults, "count": 1, **(item if isinstance(item, dict) else {})}
    for key in Entry._fields:
        if not isinstance(given.get(key), str):
            return key
    return "count" if type(given["count"]) is not int or given["count"] < 1 else ""


def write_baseline(
    path: str, findings: Iterable[Finding], judge_for: Callable[[Baseline], Judge]
) -> int:
    """Write a baseline, and return how many findings it accepts.

    Old entries that this run couldn't judge are kept. A file that is no baseline is left alone.
    """
    exists = os.path.isfile(path) and os.path.getsize(path)
    old = read_baseline(path) if exists else Baseline(path, Counter())
    entries = Counter(old.entry_of(fault) for finding in findings for fault in _faults(finding))
    was_judged = judge_for(old)
    for entry, count in old.entries.items():
        if not was_judged(entry):
            entries[entry] = max(entries[entry], count)
    body = ",".join(f"\n    {_as_json(entry, count)}" for entry, count in sorted(entries.items()))
    write_atomically(
        path, f'{{\n  "version": {VERSION},\n  "findings": [{body}\n  ]\n}}\n'.encode()
    )
    return entries.total()


def _as_json(entry: Entry, count: int) -> str:
    defaults = {"about": "", "file": "", "count": 1}
    item = {**entry._asdict(), "count": count}
    given = {key: value for key, value in item.items() if value != defaults.get(key)}
    return json.dumps(given, ensure_ascii=False)
