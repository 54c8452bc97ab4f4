"""This module converts files, record by record."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import BinaryIO

from picalint.conversion import losses
from picalint.conversion.losses import Loss
from picalint.conversion.new_findings import new_findings
from picalint.conversion.records import TARGETS, convert_record
from picalint.engine.settings import Settings
from picalint.formats.lines import format_of, read_record
from picalint.formats.source_map import Damage, Transcript
from picalint.formats.streaming import Input
from picalint.messages import Text, verbatim

_SAMPLE_LENGTH = 1 << 16
_MOST_IN_SAMPLE = 1000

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

    def add(self, path: str, opened: Input, settings_for: Callable[[str], Settings]) -> None:
        """Convert a file's records. `settings_for` is given the start of the file's text."""
        items = opened.records()
        first = list(_sample(items))
        sample = "\n\n".join(it.text for it in first if isinstance(it, Transcript))
        settings = settings_for(sample)
        for some in (first, items):
            for item in some:
                if isinstance(item, Transcript):
                    self._add_record(path, item, settings)
                else:
                    self.damage += 1
                    self._report(_DAMAGE.format(path=verbatim(path), damage=item.text))

    def close(self) -> None:
        self._out.write(self._writer.file_end.encode())

    def _add_record(self, path: str, transcript: Transcript, settings: Settings) -> None:
        record = read_record(transcript.text, settings.profile, format_of(transcript.text))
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
        unwrapped = [
            Loss(it, record.lines[it].raw, losses.UNWRAPPED) for it in transcript.unwrapped
        ]
        for loss in sorted(named + unwrapped):
            self.losses += 1
            place = {"path": verbatim(path), "line": transcript.line_of(loss.place)}
            idn = f" ({record.idn})" if record.idn else ""
            self._report(_LOSS.format(number=transcript.number, idn=idn, loss=loss.text, **place))


def _sample(items: Iterator[Transcript | Damage]) -> Iterator[Transcript | Damage]:
    length = 0
    for count, item in enumerate(items):
        yield item
        length += len(item.text) if isinstance(item, Transcript) else 0
        if length > _SAMPLE_LENGTH or count > _MOST_IN_SAMPLE:
            return
