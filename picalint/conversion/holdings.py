"""How a copy is numbered: by its fields' occurrence in PICA+, by its first tag in PICA3."""

from functools import cache

from picalint.profiles.model import Profile

TITLE_LEVEL, LOCAL_LEVEL, COPY_LEVEL = "012"
COPY_START = "208@"
COUNTER = "/$x"
"""In `209A/$x00`, the subfield that tells fields with one PICA+ tag apart."""


def occurrence_of(start_tag: str) -> str:
    """`7001` starts the copy /01, and `E001` the copy /001."""
    return start_tag[2:] if start_tag.isdigit() else start_tag[1:]


@cache
def start_tags(profile: Profile) -> dict[str, str]:
    """By occurrence."""
    tags = [tag for tag, plus_tag in profile.plus_tags.items() if plus_tag == COPY_START != tag]
    exact = {occurrence_of(tag): tag for tag in tags}
    by_number = {f"{int(it):0{width}}": tag for it, tag in exact.items() for width in (2, 3)}
    return by_number | exact
