"""These parts of regular expressions match a PICA+ tag and a subfield code."""

PLUS_TAG = r"[012][0-9]{2}[A-Z@]"
"""This matches a tag without an occurrence, such as `021A`. Its first digit is the level."""
FULL_PLUS_TAG = rf"{PLUS_TAG}(?:/[0-9]{{2,3}})?"
"""This matches a tag that may have an occurrence, such as `021A` and `047A/03`."""
SUBFIELD_CODE = r"[0-9A-Za-z]"


def is_system_tag(plus_tag: str) -> bool:
    """Tell whether the catalogue itself writes this field, as it does the stamps 001A and 001B."""
    return plus_tag.startswith("001")
