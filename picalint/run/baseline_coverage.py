"""This module decides which entries of a baseline a run can tell to be no longer needed."""

from collections.abc import Callable, Container, Iterable, Set
from typing import TYPE_CHECKING, NamedTuple

from picalint.collection.summary import Summary
from picalint.engine.rule import Phase
from picalint.engine.scans import ScannedFile
from picalint.project.baseline_keys import record_key

if TYPE_CHECKING:
    from picalint.project.baseline import Baseline, Entry, Judge


class Coverage(NamedTuple):
    files: dict[str, ScannedFile]
    summaries_of: Callable[[str], Iterable[Summary]]
    checked: Set[str]
    checks_all: bool
    """This is true if every file of the collection was checked."""
    knows_all: bool
    """This is true if every file of the collection was at least read."""

    def judge_for(self, baseline: "Baseline") -> "Judge":
        """An entry counts as judged only if its rule ran wherever its record may be."""
        by_file: dict[str, Container[str]] = {}
        by_record: dict[str, list[Container[str]]] = {}
        wanted = {entry.record for entry in baseline.entries}
        has_files = any(entry.file for entry in baseline.entries)
        if wanted:
            for path, (settings, _) in self.files.items():
                codes = settings.severities if path in self.checked else ()
                if has_files and path in self.checked:
                    by_file[baseline.file_key(path)] = codes
                keys = (record_key(it.key) for it in self.summaries_of(path))
                for key in wanted.intersection(keys):
                    by_record.setdefault(key, []).append(codes)
        in_use = {self.files[path].settings for path in self.checked}

        link_codes = {
            code for it in in_use for code, rule in it.rules.items() if rule.phase is Phase.LINKS
        }

        def was_judged(entry: "Entry") -> bool:
            if entry.code in link_codes and not (self.knows_all or self.checks_all):
                return False
            if entry.file in by_file:
                return entry.code in by_file[entry.file]
            if entry.file and not baseline.has_left_its_file(entry):
                return False
            if entry.record not in by_record:
                return self.checks_all and any(entry.code in it.severities for it in in_use)
            is_placed = entry.has_idn or bool(entry.file) or self.knows_all or self.checks_all
            return is_placed and all(entry.code in codes for codes in by_record[entry.record])

        return was_judged
