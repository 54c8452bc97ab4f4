"""This module reads a script prefix such as `$T01$ULatn%%`, however badly it is typed."""

import re

from picalint.records.field import ScriptPrefix
from picalint.records.spans import Span, Token, stripped

_START = re.compile(
    r"[$ƒ] ?(?:T *+(?:[0-9]|[$ƒ]U|\w{0,4} *+%)|U *+\w{0,12} *+(?:%|[$ƒ][TL])|L[a-z]{3}%%)|%%"
)
_LOOSE_START = re.compile(r"[$ƒ][TU]")
# Without the closing marks, a script code ends after its four letters.
_PIECE = re.compile(
    r" *+([$ƒ])([TUL]) *+(\w{0,12}(?= *+(?:%|[$ƒ][TUL]))|[0-9]+|(?<!T)[A-Za-z]{4}|)",
)
_IN_ANY_CASE = re.compile(r"\$([tT])([0-9]{1,2})\$([uU])([A-Za-z]{4})%%")
_END = re.compile(r" *+(%%?)")


def read_script_prefix(text: str, start: int, in_relationship: bool) -> ScriptPrefix | None:
    """Return the prefix, if any. Outside relationships, a `$T` or `$U` may be the field's own."""
    position = start
    if whole := _IN_ANY_CASE.match(text, position):
        number, script = (Token(whole[group], Span(*whole.span(group))) for group in (2, 4))
        return ScriptPrefix(Span(*whole.span()), whole[1] + whole[3], number, script, None, "%%")
    if not _START.match(text, position):
        if not (in_relationship and _LOOSE_START.match(text, position)):
            return None
    codes = closing = ""
    values: dict[str, Token] = {}
    while piece := _PIECE.match(text, position):
        codes += piece[2]
        values.setdefault(piece[2], Token(piece[3], Span(*piece.span(3))))
        position = piece.end()
    if end := _END.match(text, position):
        closing, position = end[1], end.end()
    span = stripped(text, start, position)
    return ScriptPrefix(span, codes, values.get("T"), values.get("U"), values.get("L"), closing)
