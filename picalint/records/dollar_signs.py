"""A `$` after free text starts a subfield, or is a dollar sign whose writer forgot to double it."""

from functools import lru_cache

from picalint.records.field import Field, Subfield

_NO_FREE_TEXT = ("label", "direction", "link", "issn")


def follows_free_text(field: Field, subfield: Subfield) -> bool:
    """Tell whether this `$` may be a dollar sign, as in `Big Buck$s`.

    No safe fix may then remove or move it.
    """
    if field.format.sign != "$" or (subfield.role == "link" and not field.format.is_plus):
        return False
    return subfield.span.start in _starts_after_free_text(field)


# Rules ask about each subfield, which would take quadratic time in a long field.
@lru_cache(maxsize=4)
def _starts_after_free_text(field: Field) -> set[int]:
    starts = set()
    last: Subfield | None = None
    last_filled: Subfield | None = None
    for it in field.subfields:
        # The text may also start with the sign, as in `$t$tar Wars`.
        goes_on = it.value[:1].islower() and it.role != "note"
        if (before := last if goes_on else last_filled) and before.role not in _NO_FREE_TEXT:
            starts.add(it.span.start)
        last, last_filled = it, it if it.value else last_filled
    return starts


def may_be_text(field: Field, subfield: Subfield) -> bool:
    """Tell whether the `$` even reads as a part of the text, as in `Ca$h` or `Micro$oft`."""
    if not follows_free_text(field, subfield):
        return False
    following = field.text[subfield.span.start + 2 : subfield.span.start + 3]
    return not subfield.definition or not subfield.value or following == " " or following.islower()


def is_likely_text(field: Field, subfield: Subfield) -> bool:
    """Tell whether the `$` is so likely text that not even an unsafe fix may touch it.

    The second in `$dKiel$e Verlag` is likely a marker.
    """
    if not may_be_text(field, subfield):
        return False
    start = subfield.span.start
    if field.text[start - 1] == " " or subfield.value[:1].islower():
        return True
    alike = (it for it in field.subfields if it.code == subfield.code)
    return field.text[start + 2 : start + 3] == " " and next(alike, subfield).span < subfield.span


def splits_word(field: Field, subfield: Subfield) -> bool:
    """Tell whether the `$` stands inside a word, as in `Ca$h` or `Ke$ha`.

    In `Seewind$deine Chronik` it doesn't, because both sides are words.
    """
    if not is_likely_text(field, subfield):
        return False
    before = field.text[: subfield.span.start].rpartition(" ")[2]
    after = field.text[subfield.span.start + 2 :].partition(" ")[0]
    return len(after) < 3 or (len(before) < 4 and (before.isalpha() or not before))
