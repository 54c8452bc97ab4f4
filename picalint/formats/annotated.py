"""This module reads annotated Plain, such as PICA Patch, which has a mark before each field."""

import re

from picalint.formats.source_map import Damage, Transcript
from picalint.formats.transcriber import ADDED, REMOVED, Transcriber
from picalint.profiles.tags import FULL_PLUS_TAG

# Validators mark unknown and faulty fields with `?` and `!`.
ANNOTATION = re.compile(rf"([ +\-?!]) (?={FULL_PLUS_TAG} )")


def read_annotated(number: int, first_line: int, text: str) -> list[Transcript | Damage]:
    """Transcribe one record as it is after the change. A line without a mark stays as it is."""
    transcriber = Transcriber(number, first_line)
    for line, content in enumerate(text.split("\n"), first_line):
        annotation = ANNOTATION.match(content)
        mark, start = (annotation[1], annotation.end()) if annotation else ("", 0)
        transcriber.is_patch |= mark in (ADDED, REMOVED)
        if mark != REMOVED:
            transcriber.add_line(content[start:], line, start + 1)
    return transcriber.finish()
