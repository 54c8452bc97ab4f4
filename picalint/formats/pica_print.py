"""This module reads what `pica print` of pica-rs writes: `021A $a Title $d Subtitle`.

It differs from PICA Plain in the blanks around each marker, and it doesn't double a dollar sign.
"""

import re
from itertools import pairwise

from picalint.formats.source_map import Damage, Transcript
from picalint.formats.transcriber import Transcriber
from picalint.profiles.tags import FULL_PLUS_TAG, SUBFIELD_CODE, is_system_tag

PRINTED_FIELD = re.compile(rf"({FULL_PLUS_TAG}) \${SUBFIELD_CODE}(?![^ ])")
_MARKER = re.compile(rf"(?<= )\${SUBFIELD_CODE}(?![^ ])")
_MARKER_IN_SYSTEM_FIELD = re.compile(r"(?<= )\$[^ ](?![^ ])")


def read_printed(number: int, first_line: int, text: str) -> list[Transcript | Damage]:
    """Transcribe one record. A line of another shape, such as a comment, stays as it is."""
    transcriber = Transcriber(number, first_line)
    for line, content in enumerate(text.split("\n"), first_line):
        if field := PRINTED_FIELD.match(content):
            _add_field(transcriber, field[1], content, line)
        else:
            transcriber.add_line(content, line, 1)
    return transcriber.finish()


def _add_field(transcriber: Transcriber, tag: str, content: str, line: int) -> None:
    transcriber.start_field(tag, "", line, 1)
    marker = _MARKER_IN_SYSTEM_FIELD if is_system_tag(tag) else _MARKER
    starts = [found.start() for found in marker.finditer(content)]
    for start, following in pairwise([*starts, len(content) + 1]):
        value_start = start + len("$a ")
        transcriber.start_subfield(content[start + 1], line, start + 1)
        transcriber.add_value(content[value_start : following - 1], line, value_start + 1)
    transcriber.end_field()
