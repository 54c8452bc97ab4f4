"""This module chooses the fields that a rule may compare with others.

A field with a wrong marker, or one that stands twice, has a finding of its own. What it means is
in doubt, so comparing it would only report the same fault again.
"""

from picalint.records.field import Field
from picalint.records.field_group import FieldGroup


def is_intact(field: Field) -> bool:
    """Tell whether the field has subfields, and all of them are known and filled."""
    for subfield in field.subfields:
        if not subfield.definition or not (subfield.value or subfield.definition.may_be_empty):
            return False
    return bool(field.subfields) and not field.is_empty


def intact_fields(group: FieldGroup, *roles: str) -> list[Field]:
    """Return the intact fields that have one of these roles."""
    return [field for field in group.fields_with(*roles) if is_intact(field)]


def only_field(group: FieldGroup, role: str) -> Field | None:
    """Return the field with this role, if there is just one and it is intact."""
    lines = group.lines_by_tag.get(group.profile.tag_of[role])
    if not lines or len(lines) > 1:
        return None
    field = group.field(lines[0].index)
    return field if is_intact(field) else None


def texts_with(group: FieldGroup, role: str) -> list[str]:
    """Return the unparsed lines of the first tag with this role, for a quick look at them."""
    return [line.text for line in group.lines_by_tag.get(group.profile.tag_of[role], ())]
