"""Normalized and binary PICA+, which differ only in the character that ends a record."""

import re
from collections.abc import Iterable, Iterator

from picalint.errors import PicalintError
from picalint.formats.source_map import (
    BAD_BYTES,
    BAD_FIELD,
    CODE,
    CUT_OFF,
    LONG_FIELD,
    MOST_BAD_FIELDS,
    MOSTLY_BAD,
    TAG,
    TOO_LARGE,
    Damage,
    Transcript,
)
from picalint.formats.splitting import LINE_LIMIT, RECORD_LIMIT

SUBFIELD_START, FIELD_END, BINARY_END = "\x1f", "\x1e", "\x1d"

_RECORD_END = re.compile("([\n\x1d][\n\r\x1d]*)")
_FIELD = re.compile(f"{TAG} (?:\x1f{CODE}[^\x1f]*)*")
_FIRST_TAG = re.compile(f"{TAG} \x1f")
# Anything that the quick way of transcribing, two replacements, would get wrong.
_UNUSUAL_FIELD = re.compile(f"\x1e(?!{TAG} \x1f|\\Z)")
_UNUSUAL_CODE = re.compile(f"\x1f(?!{CODE})")
_UNDECODED = re.compile("[\ud800-\udfff]")
_PADDING = " \t\r\x1a\x00\ufeff"


def read_normalized(pieces: Iterable[str], codec: str) -> Iterator[Transcript | Damage]:
    number, line, column, pending, last_end = 0, 1, 1, "", "\n"
    skipped = 0
    for piece in pieces:
        parts = _RECORD_END.split(piece)
        parts[0] = pending + parts[0]
        pending = parts.pop()
        for raw, end in zip(parts[::2], parts[1::2], strict=True):
            if raw.strip(_PADDING):
                number, skipped, last_end = number + 1, 0, end[0]
                yield from _transcribe(raw, number, line, column, codec)
            else:
                skipped += len(raw) + len(end)
            if "\n" in end:
                line, column = line + end.count("\n"), len(end) - end.rfind("\n")
            else:
                column += len(raw) + len(end)
        if skipped + len(pending) > RECORD_LIMIT:
            raise PicalintError(TOO_LARGE.format(limit=RECORD_LIMIT))
    if not pending.strip(_PADDING):
        return
    # Editors and scripts drop a last line feed, but not the end of a binary record.
    if last_end == BINARY_END:
        yield Damage(number + 1, line, CUT_OFF)
    else:
        yield from _transcribe(pending, number + 1, line, column, codec)


def _transcribe(
    raw: str, number: int, line: int, column: int, codec: str
) -> Iterator[Transcript | Damage]:
    if len(raw) > RECORD_LIMIT:
        raise PicalintError(TOO_LARGE.format(limit=RECORD_LIMIT))
    column += len(raw) - len(raw.lstrip(_PADDING))
    raw = raw.strip(_PADDING)
    if not raw.endswith(FIELD_END):
        is_record = FIELD_END in raw or _FIRST_TAG.match(raw) or len(raw) <= len("045Q/01 ")
        yield Damage(number, line, CUT_OFF if is_record else BAD_FIELD.format(field=raw))
        return
    if not raw.isascii() and _UNDECODED.search(raw):
        yield Damage(number, line, BAD_BYTES.format(codec=codec))
    if _is_usual(raw):
        text = raw[:-1].replace(SUBFIELD_START, "$").replace(FIELD_END, "\n")
        yield Transcript(number, line, text, (0, line, column))
    else:
        yield from _field_by_field(raw, number, line, column)


def _is_usual(raw: str) -> bool:
    return bool(_FIRST_TAG.match(raw)) and not (
        len(raw) > LINE_LIMIT
        or "$" in raw
        or "\r" in raw
        or _UNUSUAL_FIELD.search(raw)
        or _UNUSUAL_CODE.search(raw)
    )


def _field_by_field(raw: str, number: int, line: int, column: int) -> Iterator[Transcript | Damage]:
    lines: list[str] = []
    anchors: list[int] = []
    unwrapped: list[int] = []
    offset = faults = 0
    for field in raw[:-1].split(FIELD_END):
        if not _FIELD.fullmatch(field):
            faults += 1
            if faults > MOST_BAD_FIELDS:
                yield Damage(number, line, MOSTLY_BAD)
                return
            shown = field.replace(SUBFIELD_START, "$")
            yield Damage(number, line, BAD_FIELD.format(field=shown))
        elif len(field) + field.count("$") > LINE_LIMIT:
            yield Damage(number, line, LONG_FIELD.format(tag=field[:4], limit=LINE_LIMIT))
        else:
            anchors += (offset, line, column)
            for doubled, dollar in enumerate(re.finditer(r"\$", field), 1):
                anchors += (offset + dollar.start() + doubled, line, column + dollar.start())
            if "\r" in field:
                unwrapped.append(len(lines))
            lines.append(field.replace("$", "$$").replace(SUBFIELD_START, "$").replace("\r", " "))
            offset += len(lines[-1]) + 1
        column += len(field) + 1
    if lines:
        yield Transcript(number, line, "\n".join(lines), anchors, tuple(unwrapped))
