"""This module tells PICA3, PICA Plain and downloads apart, and reads each record as what it is."""

from picalint.formats.detect import format_of
from picalint.formats.pica3 import PICA3
from picalint.formats.plain import DOWNLOAD, PLAIN
from picalint.profiles.model import Profile
from picalint.records.field import Format
from picalint.records.own_catalogue import in_own_catalogue
from picalint.records.record import Record

LINE_FORMATS = {format.name: format for format in (PICA3, PLAIN, DOWNLOAD)}


def read_record(text: str, profile: Profile, format: Format) -> Record:
    """Read one record of a file, even if it has another format or catalogue than the file."""
    record = Record(text, profile, format)
    # WinIBW appends each download to the same file, in whichever format is on the screen.
    if not record.lines_by_tag and (own_format := format_of(text)) is not format:
        other = in_own_catalogue(Record(text, profile, own_format))
        if other.type or other.profile is not profile:
            return other
    return in_own_catalogue(record)
