"""This module folds the many link findings that have one cause, such as a second copy of a file."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from picalint.engine.findings import Finding
from picalint.engine.scans import ScannedFile

_MOST_BETWEEN_FILES = 3
# Within one file, separate mistakes are likelier than a copy, and users want to see each.
_MOST_WITHIN_A_FILE = 20


@dataclass
class _Flood:
    """A flood is the findings of one rule between two files or folders."""

    most: int
    count: int = 0
    kept: list[Finding] = field(default_factory=list)
    """These are all findings while there are at most `most`, and after that only the first."""

    def add(self, finding: Finding) -> None:
        self.count += 1
        self.kept.append(finding)
        if self.count > self.most:
            self.kept = [min(self.kept, key=lambda it: (it.path, it.line))]


def without_floods(
    findings: Iterable[Finding], files: Mapping[str, ScannedFile]
) -> Iterator[Finding]:
    """Where a rule has wording for a flood, replace many findings between two files with one."""
    groups: dict[tuple[str, str, str], _Flood] = {}
    for finding in findings:
        if not finding.related or not files[finding.path].settings.rules[finding.code].flood:
            yield finding
            continue
        here, there = _without_common_end(finding.path, finding.related.path)
        most = _MOST_WITHIN_A_FILE if here == there else _MOST_BETWEEN_FILES
        groups.setdefault((finding.code, here, there), _Flood(most)).add(finding)
    for (code, here, there), group in groups.items():
        first = group.kept[0]
        settings = files[first.path].settings
        describe = settings.rules[code].flood
        if describe and group.count > group.most:
            yield first._replace(text=describe(group.count, here, there).get(settings.lang))
        else:
            yield from group.kept


def _without_common_end(first: str, second: str) -> tuple[str, str]:
    """Return what tells two paths apart: of `new/a/1.pp` and `old/a/1.pp`, `new` and `old`."""
    while first != second and os.path.basename(first) == os.path.basename(second):
        first, second = os.path.dirname(first), os.path.dirname(second)
    return first or os.curdir, second or os.curdir
