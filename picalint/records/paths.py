"""A path such as `4085$u` or `009Q$u` names a field, and perhaps one of its subfields."""

import re
from functools import lru_cache
from typing import NamedTuple

from picalint.errors import PicalintError
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.field import COUNTER, Field, Subfield

_PATH = re.compile(
    r"(?P<tag>[0-9E][0-9]{1,2}[0-9A-Z@](?:/(?:[0-9]{2,3}|\*|\$x[0-9]{2}))?)"
    r"(?: ?\$(?P<code>[0-9A-Za-z]))?"
)
_NO_PATH = Text(
    "`{path}` is no path; write a tag and perhaps a subfield code, such as `4085$u` or `009Q$u`",
    "`{path}` ist kein Pfad; erwartet wird eine Feldnummer, eventuell mit Unterfeldcode, etwa"
    " `4085$u` oder `009Q$u`",
)


class FieldPath(NamedTuple):
    """This is a path that has been resolved for one catalogue."""

    tags: tuple[str, ...]
    """These are the PICA3 tags that it names. `209A` names 7100 and the tags after it."""
    code: str
    """This is the subfield's PICA+ code. It is empty if the path names the whole field."""

    def code_in(self, field: Field) -> str:
        """Return the path's code, or else that of the field's first subfield in the table."""
        if not self.code and field.definition:
            return next(iter(field.definition.subfields), "")
        return self.code

    def subfields_of(self, field: Field) -> list[Subfield]:
        """Return the subfields that hold the path's values. Without a code, the first counts."""
        code = self.code_in(field)
        if not code:
            return list(field.subfields[:1])
        return [subfield for subfield in field.subfields if subfield.code == code]


@lru_cache(maxsize=1024)
def parse_path(path: str, profile: Profile) -> FieldPath:
    """Resolve a path. A tag that the profile lacks names the fields that are typed with it."""
    tag, code = split_path(path)
    return FieldPath(pica3_tags_of(tag, profile), code)


def split_path(path: str) -> tuple[str, str]:
    """Return a path's tag and its code, which may be empty. Raise an error if it is no path."""
    match = _PATH.fullmatch(path)
    if not match:
        raise PicalintError(_NO_PATH.format(path=path))
    return match["tag"], match["code"] or ""


@lru_cache(maxsize=1024)
def pica3_tags_of(tag: str, profile: Profile) -> tuple[str, ...]:
    """Return the PICA3 tags that a tag of either format names. `028C/*` names each occurrence."""
    if tag in profile.fields:
        return (tag,)
    tag = tag.removesuffix("/00")
    more = tag.removesuffix("*") if tag.endswith("/*") else tag + COUNTER
    found = tuple(
        pica3_tag
        for pica3_tag, plus_tag in profile.plus_tags.items()
        if plus_tag == tag.removesuffix("/*") or plus_tag.startswith(more)
    )
    return found or (tag,)
