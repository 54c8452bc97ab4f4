"""This module reads CBS's import format: U+001D opens a record, and U+001E each field's line."""

from collections.abc import Iterable, Iterator

from picalint.errors import PicalintError
from picalint.formats.normalized import FIELD_MARK, PADDING, RECORD_MARK, SUBFIELD_MARK, add_field
from picalint.formats.source_map import BAD_BYTES, BAD_FIELD, CUT_OFF, TOO_LARGE, Damage, Transcript
from picalint.formats.splitting import RECORD_LIMIT
from picalint.formats.transcriber import UNDECODED, Transcriber

_Line = tuple[int, int, str]
"""This is the number of a line, the column at which its text starts, and that text."""


def read_import(pieces: Iterable[str], codec: str) -> Iterator[Transcript | Damage]:
    """Transcribe the decoded content of a file, which has line feeds and may be cut anywhere."""
    number, size = 1, 0
    lines: list[_Line] = []
    has_fields = is_cut = False
    for line, text, has_end in _lines(pieces):
        size += len(text) + 1
        if size > RECORD_LIMIT:
            raise PicalintError(TOO_LARGE.format(limit=RECORD_LIMIT))
        content = text.lstrip(PADDING)
        # A published description of the format names U+001E as the line that opens a record.
        if content.startswith(RECORD_MARK) or (content == FIELD_MARK and has_end):
            content = content[1:]
            if has_fields:
                yield from _transcribe(lines, number, codec)
                number, size, lines, has_fields = number + 1, 0, [], False
        is_comment = content.startswith("#")
        # Of the comments, only those that speak to picalint are kept.
        if content.strip(PADDING) and (not is_comment or "picalint" in content.lower()):
            lines.append((line, len(text) - len(content) + 1, content))
            has_fields = has_fields or not is_comment
            is_cut = not has_end and not is_comment
    if is_cut:
        yield Damage(number, lines[0][0], CUT_OFF)
    elif has_fields:
        yield from _transcribe(lines, number, codec)


def _transcribe(lines: list[_Line], number: int, codec: str) -> list[Transcript | Damage]:
    transcriber = Transcriber(number, lines[0][0])
    for line, _, text in lines:
        if not text.isascii() and UNDECODED.search(text):
            transcriber.report(BAD_BYTES.format(codec=codec), line)
            break
    for line, column, text in lines:
        if text.startswith("#"):
            transcriber.add_line(text, line, column)
        elif text.startswith(FIELD_MARK):
            for field in text[1:].removesuffix(FIELD_MARK).split(FIELD_MARK):
                add_field(transcriber, field, line, column + 1)
                column += len(field) + 1
        else:
            transcriber.report(BAD_FIELD.format(field=text.replace(SUBFIELD_MARK, "$")), line)
    return transcriber.finish()


def _lines(pieces: Iterable[str]) -> Iterator[tuple[int, str, bool]]:
    """Yield the number and text of each line, and whether a line feed ends it."""
    number, pending = 1, ""
    for piece in pieces:
        *whole, pending = (pending + piece).split("\n")
        for text in whole:
            yield number, text, True
            number += 1
        if len(pending) > RECORD_LIMIT:
            raise PicalintError(TOO_LARGE.format(limit=RECORD_LIMIT))
    yield number, pending, False
