"""Reading any line as a field. The checker skips holdings, so their PICA+ tags are new to it."""

from dataclasses import replace

from picalint.conversion.holdings import COPY_LEVEL, COPY_START, COUNTER, LOCAL_LEVEL, start_tags
from picalint.profiles.model import Profile
from picalint.records.field import Field, Format


def read_any_field(raw: str, format: Format, profile: Profile) -> Field:
    field = format.read_field(raw, profile)
    if field.definition or not format.is_plus or field.tag[:1] not in (LOCAL_LEVEL, COPY_LEVEL):
        return field
    tag = _pica3_tag(field, profile)
    if not (definition := profile.fields.get(tag)):
        return field
    content = format.read_content(field.text, field.start, definition)
    return replace(field, pica3_tag=tag, definition=definition, **content._asdict())


def _pica3_tag(field: Field, profile: Profile) -> str:
    """The counter comes last, so while the field is typed it counts as the first of its kind."""
    bare, _, occurrence = field.tag.partition("/")
    if bare == COPY_START:
        return start_tags(profile).get(occurrence, "")
    counter = next((it.value for it in field.subfields if it.code == COUNTER[-1]), "")
    keys = (bare + COUNTER + counter, bare, f"{bare}{COUNTER}00")
    return next(filter(None, map(profile.pica3_tags.get, keys)), "")
