"""Which codes of a long list come first."""

import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from picalint.profiles.definitions import Code


@cache
def usual_codes() -> dict[tuple[str, str], list[str]]:
    """By profile and tag."""
    table = tomllib.loads(files(__package__).joinpath("usual.toml").read_text("utf-8"))
    return {
        (profile, tag): codes.split()
        for profile, fields in table.items()
        for tags, codes in fields.items()
        for tag in tags.split()
    }


def usual_first(codes: Iterable[Code], profile: str, tag: str) -> list[Code]:
    ranks = {code: rank for rank, code in enumerate(usual_codes().get((profile, tag), ()))}
    return sorted(codes, key=lambda it: ranks.get(it.code, len(ranks)))
