"""This module makes the fixes of `--fix` in working copies, and gives a patch for each record."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from picalint.conversion.patches import Patch, patch_between
from picalint.engine.findings import Finding
from picalint.engine.rule import Phase
from picalint.fixes.apply import MOST_ROUNDS, is_applicable, stage_of
from picalint.formats.reader import record_of
from picalint.formats.source_map import Transcript
from picalint.messages import Text
from picalint.records.record import Record
from picalint.run.run import Run
from picalint.run.working_copies import WorkingCopies

_IS_PATCH = Text("it is itself a patch", "er ist selbst ein Patch")


class PatchedRecord(NamedTuple):
    """This is a record that the fixes have changed, as its file has it, and its patch."""

    path: str
    transcript: Transcript
    record: Record
    patch: Patch


class Patcher:
    """A patcher fixes round by round, as `Fixer` does, but keeps the texts on disk.

    The run must have been scanned through `copies.record`.
    """

    def __init__(self, run: Run, copies: WorkingCopies, jobs: int | None) -> None:
        self._run = run
        self._copies = copies
        self._jobs = jobs

    def fix(self, unsafe: bool) -> Iterable[Finding]:
        """Fix until nothing changes, and return the findings that remain."""
        for _ in range(MOST_ROUNDS):
            if not self._fix_one_stage(unsafe):
                break
            chunks = {path: self._copies.chunks(path) for path in self._run.checked}
            self._run.scan_again(chunks, jobs=self._jobs)
        return self._run.findings()

    def _fix_one_stage(self, unsafe: bool) -> bool:
        """Make the fixes of the earliest stage that has any, and return whether there was one."""
        run = self._run
        fixable = run.storage.new_list()
        first_stage: Phase | None = None
        for finding in run.findings():
            if finding.fix and is_applicable(finding, unsafe, run.checked):
                stage = stage_of(finding, run.files)
                if first_stage is None or stage <= first_stage:
                    first_stage, edit = stage, min(finding.fix.edits)
                    fixable.add(edit.path, [finding._replace(line=edit.line)])
        if first_stage is None:
            return False
        fixed = WorkingCopies()
        for path in run.checked:
            due = (it for it in fixable.of(path) if stage_of(it, run.files) is first_stage)
            fixed.add_fixed(path, self._copies.parts(path), due)
        self._copies = fixed
        return True

    def patches(self) -> Iterator[PatchedRecord]:
        """Yield the changed records, in the order of the files."""
        for path, file in self._run.files.items():
            if path not in self._run.checked:
                continue
            for chunk, originals, is_guessed in self._copies.parts(path):
                for index, text in sorted(originals.items()):
                    _, fixed = chunk.records[index]
                    given = fixed._replace(text=text)
                    before = record_of(given, file.settings.profile, chunk.format)
                    after = record_of(fixed, file.settings.profile, chunk.format)
                    patch = Patch(obstacle=_IS_PATCH)
                    if not given.is_patch:
                        inexact = dict(given.inexact)
                        patch = patch_between(
                            before, after, inexact, is_encoding_guessed=is_guessed
                        )
                    yield PatchedRecord(path, given, before, patch)
