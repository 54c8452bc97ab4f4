"""What the catalogue shows of a link's target in PICA+: in `$8`, glued to `$9`, or as a copy."""

import re
from collections.abc import Sequence

from picalint.profiles.definitions import FieldDefinition
from picalint.records.identifiers import IDN, has_idn_form, is_idn

LINK_CODE = "9"
EXPANSION_CODE = "8"

Pairs = Sequence[tuple[str, str]]
"""Each subfield's code and value."""

# The digits of a notation such as `15.43` are not the end of the number.
_IDN_BEFORE_TEXT = re.compile(rf"{IDN}(?=[^\s!0-9])(?!\.[0-9])")
# A copy starts with the target's record type, its number or its title.
_COPY_START = re.compile(r"[7gMRV][A-Z][a-zF][a-z0-9]{0,3}|0[0-9]+-?[0-9Xx]|Y.*")
# The Basisklassifikation, whose expansions are the usual ones that start with digits.
_NOTATION = re.compile(r"[0-9]{2}\.[0-9]{2}(?![0-9])")
_NAME_CODES = "YaPstg"


def glued_idn(value: str) -> str:
    """The number that a `$9` starts with, if an expansion follows. Its check digit ends it."""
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
    """Of the subfields after a link, those that are surely a copy of its target's data."""
    if not following or not _COPY_START.fullmatch("".join(following[0])):
        return ()
    own = {it.code for it in definition.subfields.values() if it.after_link}
    codes = [code for code, _ in following]
    names = [at for at, code in enumerate(codes) if code in _NAME_CODES and code not in own]
    after_name = range(max(names, default=_past_agent(following)), len(codes))
    return following[: next((at for at in after_name if codes[at] in own), len(codes))]


def name_in(copy: Pairs) -> str:
    """The target's title, or its preferred name."""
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
    """K10plus copies a name into the first `$A`; a later one is a source. 0 without such a name."""
    codes = [code for code, _ in copy]
    return codes.index("A") + 1 if codes[0] == "V" and "A" in codes else 0
