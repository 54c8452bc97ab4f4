"""This module reads normalized and binary PICA+, which differ only in what ends a record."""

import re
from collections.abc import Iterable, Iterator

from picalint.errors import PicalintError
from picalint.formats.source_map import BAD_BYTES, BAD_FIELD, CUT_OFF, TOO_LARGE, Damage, Transcript
from picalint.formats.splitting import LINE_LIMIT, RECORD_LIMIT
from picalint.formats.transcriber import UNDECODED, Transcriber
from picalint.profiles.tags import FULL_PLUS_TAG, PLUS_TAG, SUBFIELD_CODE

SUBFIELD_MARK, FIELD_MARK, RECORD_MARK = "\x1f", "\x1e", "\x1d"
PADDING = " \t\r\x1a\x00\ufeff"

_RECORD_END = re.compile("([\n\x1d][\n\r\x1d]*)")
_FIELD_START = re.compile(f"{FULL_PLUS_TAG} \x1f")
# A leader is neither a field that lost its marks, nor the end of a field whose start is cut off:
# the first field of a record follows it. It may also be empty.
_LEADER = re.compile(f"(?:(?!{PLUS_TAG}[ /])[^$\x1e\x1f]{{1,100}}(?=\x1e00[0-3]))?\x1e")
# These find whatever the quick way of transcribing, two replacements, would get wrong.
_UNUSUAL_FIELD = re.compile(f"\x1e(?!{FULL_PLUS_TAG} \x1f)")
_UNUSUAL_CODE = re.compile(f"\x1f(?!{SUBFIELD_CODE})")


def read_normalized(pieces: Iterable[str], codec: str) -> Iterator[Transcript | Damage]:
    """Transcribe the decoded content of a file, which may be cut into pieces anywhere."""
    number, line, column = 0, 1, 1
    pending, last_end = "", "\n"
    skipped = 0
    # Where U+001D opens each record, none need follow the last.
    marks_open_records = False
    for piece in pieces:
        parts = _RECORD_END.split(piece)
        parts[0] = pending + parts[0]
        pending = parts.pop()
        for raw, end in zip(parts[::2], parts[1::2], strict=True):
            if raw.strip(PADDING):
                number, skipped, last_end = number + 1, 0, end
                yield from _transcribe(raw, number, line, column, codec, has_end=True)
            else:
                skipped += len(raw) + len(end)
                last_end += end if RECORD_MARK in end and len(last_end) < 3 else ""
                marks_open_records |= number == 0 and RECORD_MARK in end
            if "\n" in end:
                line, column = line + end.count("\n"), len(end) - end.rfind("\n")
            else:
                column += len(raw) + len(end)
        if skipped + len(pending) > RECORD_LIMIT:
            raise PicalintError(TOO_LARGE.format(limit=RECORD_LIMIT))
    if not pending.strip(PADDING):
        return
    is_whole = marks_open_records and last_end.count(RECORD_MARK) == 1
    # Editors and scripts drop a last line feed, but not the end of a binary record.
    if last_end[0] == RECORD_MARK and not is_whole:
        yield Damage(number + 1, line, CUT_OFF)
    else:
        yield from _transcribe(pending, number + 1, line, column, codec, has_end=is_whole)


def _transcribe(
    raw: str, number: int, line: int, column: int, codec: str, *, has_end: bool
) -> Iterator[Transcript | Damage]:
    if len(raw) > RECORD_LIMIT:
        raise PicalintError(TOO_LARGE.format(limit=RECORD_LIMIT))
    column += len(raw) - len(raw.lstrip(PADDING))
    raw = raw.strip(PADDING)
    leader = _LEADER.match(raw)
    # After a leader, U+001E may open each field in place of closing it.
    if not raw.endswith(FIELD_MARK) and not (leader and has_end):
        is_record = FIELD_MARK in raw or _FIELD_START.match(raw) or len(raw) <= len("045Q/01 ")
        yield Damage(number, line, CUT_OFF if is_record else BAD_FIELD.format(field=raw))
        return
    if not raw.isascii() and UNDECODED.search(raw):
        yield Damage(number, line, BAD_BYTES.format(codec=codec))
    start = leader.end() if leader else 0
    fields = raw[start:].removesuffix(FIELD_MARK)
    column += start
    if _is_usual(fields):
        text = fields.replace(SUBFIELD_MARK, "$").replace(FIELD_MARK, "\n")
        yield Transcript(number, line, text, anchors=(0, line, column))
        return
    transcriber = Transcriber(number, line)
    for field in fields.split(FIELD_MARK):
        add_field(transcriber, field, line, column)
        column += len(field) + 1
        if transcriber.is_hopeless:
            break
    yield from transcriber.finish()


def add_field(transcriber: Transcriber, field: str, line: int, column: int) -> None:
    """Transcribe one field whose subfields start with U+001F."""
    if _is_usual(field):
        transcriber.add_line(field.replace(SUBFIELD_MARK, "$"), line, column)
        return
    head, *subfields = field.split(SUBFIELD_MARK)
    if not head.endswith(" "):
        transcriber.report(BAD_FIELD.format(field=field.replace(SUBFIELD_MARK, "$")), line)
        return
    transcriber.start_field(head[:-1], "", line, column)
    column += len(head)
    for subfield in subfields:
        transcriber.start_subfield(subfield[:1], line, column)
        transcriber.add_value(subfield[1:], line, column + 2)
        column += len(subfield) + 1
    transcriber.end_field()


def _is_usual(fields: str) -> bool:
    return bool(_FIELD_START.match(fields)) and not (
        len(fields) > LINE_LIMIT
        or "$" in fields
        or "\r" in fields
        or _UNUSUAL_FIELD.search(fields)
        or _UNUSUAL_CODE.search(fields)
    )
