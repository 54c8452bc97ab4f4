"""This module converts files, record by record."""

from collections import Counter
from collections.abc import Callable
from typing import BinaryIO

from picalint.conversion import losses
from picalint.conversion.losses import Loss
from picalint.conversion.new_findings import new_findings
from picalint.conversion.records import TARGETS, convert_record
from picalint.engine.settings import Settings
from picalint.formats.reader import Reader
from picalint.formats.source_map import Damage, Transcript
from picalint.messages import Text, verbatim
from picalint.records.damage import stray_blank_lines
from picalint.records.record import Record

_DAMAGE = Text("{path}: {damage}", "{path}: {damage}")
_LOSS = Text(
    "{path}:{line}: record {number}{idn}: {loss}", "{path}:{line}: Datensatz {number}{idn}: {loss}"
)


class Conversion:
    """A conversion writes the records of any number of files as one.

    It tells `report` of each damaged record and lost field, and counts what is said only once.
    """

    def __init__(self, out: BinaryIO, target: str, report: Callable[[Text], None]) -> None:
        self._out, self._target, self._report = out, target, report
        self._writer = TARGETS[target]
        self.records = self.losses = self.damage = self.shortened = 0
        self.with_repeated_copy_numbers = 0
        self.system_fields: Counter[str] = Counter()
        out.write(self._writer.file_start.encode())

    def add(self, path: str, reader: Reader, settings: Settings) -> None:
        """Convert a file's records."""
        for item in reader.records(settings.profile):
            if isinstance(item, Damage):
                self.damage += 1
                self._report(_DAMAGE.format(path=verbatim(path), damage=item.text))
            else:
                self._add_record(path, item.transcript, item.record, settings)

    def close(self) -> None:
        self._out.write(self._writer.file_end.encode())

    def _add_record(
        self, path: str, transcript: Transcript, record: Record, settings: Settings
    ) -> None:
        converted = convert_record(record, self._target)
        if converted.text:
            between = self._writer.between_records if self.records else ""
            self._out.write((between + converted.text).encode())
            self.records += 1
        self.shortened += converted.shortened
        self.with_repeated_copy_numbers += converted.repeats_copy_number
        self.system_fields += converted.system_fields
        named = [loss for loss in converted.losses if loss.cause != losses.SYSTEM_FIELD]
        named = named or new_findings(record, converted, settings)
        for loss in sorted(named + _changed_by_reading(transcript, record)):
            self.losses += 1
            place = {"path": verbatim(path), "line": transcript.line_of(loss.place)}
            idn = f" ({record.idn})" if record.idn else ""
            self._report(_LOSS.format(number=transcript.number, idn=idn, loss=loss.text, **place))


def _changed_by_reading(transcript: Transcript, record: Record) -> list[Loss]:
    changes = list(transcript.inexact)
    if blank_lines := stray_blank_lines(record):
        following = next(it for it in record.lines[blank_lines[0] :] if it.is_title_field)
        changes.append((following.index, losses.AFTER_BLANK_LINE))
    return [Loss(index, record.lines[index].raw, cause) for index, cause in changes]
