"""This module finds a link's expansion in PICA+: in `$8`, glued to `$9`, or as a copy."""

import re
from collections.abc import Sequence

from picalint.profiles.definitions import FieldDefinition
from picalint.records.identifiers import IDN, has_idn_form, is_idn

LINK_CODE = "9"
EXPANSION_CODE = "8"

Pairs = Sequence[tuple[str, str]]
"""These are the code and the value of each subfield."""

# The digits of a notation such as `15.43` are not the end of the number.
_IDN_BEFORE_TEXT = re.compile(rf"{IDN}(?=[^\s!0-9])(?!\.[0-9])")
# A copy starts with the target's record type, its number or its title.
_COPY_START = re.compile(
    r"[7gMRV][A-Z][a-zF][a-z0-9]{0,3}|0[0-9]+-?[0-9Xx]|[DWY].*|4[0-9]{8}[0-9X]"
)
# The Basisklassifikation, whose expansions are the usual ones that start with digits.
_NOTATION = re.compile(r"[0-9]{2}\.[0-9]{2}(?![0-9])")
_NAME_CODES = "YaPstg"
# Every copy has one of these: a name, a place, a notation, or the target's number or type.
_COPIED_CODES = _NAME_CODES + "ADEMVhjp0"
# The target's type or number closes an expansion.
_END = re.compile(r"(?:\[T[a-z][0-9z]e?\]|ID: [0-9a-z/]+-?[0-9X])$")


def glued_idn(value: str) -> str:
    """Return the number that a `$9` starts with, if an expansion follows. A check digit ends it."""
    if has_idn_form(value.upper()):
        return ""
    before_text = match[0] if (match := _IDN_BEFORE_TEXT.match(value)) else ""
    candidates = (before_text, *(value[:length] for length in (9, 10, 11) if not value.isdigit()))
    return next(filter(is_idn, candidates), before_text)


def rival_idns(value: str) -> list[str]:
    """Return the other numbers that a `$9` may start with, where its expansion starts with digits.

    In `102946493653.00`, both 102946493 and 1029464936 have a right check digit.
    """
    idn = glued_idn(value)
    expansion = value[len(idn) :]
    if not idn or not expansion[0].isdigit() or _NOTATION.match(expansion):
        return []
    starts = dict.fromkeys(value[:length] for length in (9, 10, 11))
    return [start for start in starts if start != idn and is_idn(start)]


def copied_data(following: Pairs, definition: FieldDefinition) -> Pairs:
    """Return those subfields after a link that are surely a copy of its target's data."""
    if not following or not _COPY_START.fullmatch("".join(following[0])):
        return ()
    own = {it.code for it in definition.subfields.values() if it.after_link}
    codes = [code for code, _ in following]
    names = [at for at, code in enumerate(codes) if code in _NAME_CODES and code not in own]
    after_name = range(max(names, default=_past_agent(following)), len(codes))
    return following[: next((at for at in after_name if codes[at] in own), len(codes))]


def expansion_length(
    following: Pairs, definition: FieldDefinition | None, shown: str | None
) -> int:
    """Return how many of the subfields after a link still belong to its expansion.

    `shown` is the text that `$8` or the glued expansion has given already, if there is one. What
    may be either the catalogue's or the cataloguer's counts as expansion, and so is not checked.
    """
    own = {it.code for it in definition.subfields.values() if it.after_link} if definition else ()
    codes = [code for code, _ in following]
    length = len(codes)
    while length and codes[length - 1] in own:
        length -= 1
    if not length:
        return 0
    if shown is not None:
        # Where `ƒ` was simply replaced by `$`, the target's own markers look like subfields.
        may_go_on = codes[0].islower() or codes[0] == "P"
        return length if may_go_on and codes[0] not in own and not _END.search(shown) else 0
    if definition and (copy := copied_data(following, definition)):
        return min(len(copy), length)
    has_title_or_type = "Y" in codes or "7" in codes
    has_name = codes[0] not in own and any(code in _COPIED_CODES for code in codes if code)
    return length if has_title_or_type or has_name else 0


def name_in(copy: Pairs) -> str:
    """Return the target's title, or its preferred name."""
    values = dict(reversed(copy))
    entities = {value[:2] for code, value in copy if code == "7"}
    if "Y" not in values and "t" in values and "Tu" in entities:
        return values["t"]
    code = next((it for it in _NAME_CODES if it in values), "")
    if not code and _past_agent(copy):
        return ", ".join(values[it] for it in "AD" if it in values)
    is_person = code == "a" and "d" in values and not entities.isdisjoint(("Tp", "Tn"))
    return f"{values[code]}, {values['d']}" if is_person else values.get(code, "")


def _past_agent(copy: Pairs) -> int:
    """Return the place after the first `$A`, where K10plus copies a name, or else 0."""
    codes = [code for code, _ in copy]
    return codes.index("A") + 1 if codes[0] == "V" and "A" in codes else 0
