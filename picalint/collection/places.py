"""Places in the records of a collection, as link rules report them."""

from typing import NamedTuple

from picalint.collection.collection import Pair
from picalint.collection.summary import Summary
from picalint.records.field import Field
from picalint.records.relationships.links import Link
from picalint.records.relationships.relationship import Relationship, read_relationship
from picalint.records.spans import Span


class Place(NamedTuple):
    record: Summary
    field: Field
    span: Span

    @property
    def line(self) -> int:
        return self.record.line + self.field.index


def relationship_of(record: Summary, link: Link) -> Relationship:
    return read_relationship(record.record.field(link.place), record.profile)


def at_link(record: Summary, link: Link, role: str = "link") -> Place:
    """The value of one subfield of a relationship field: its link, unless another is named."""
    field = record.record.field(link.place)
    subfield = field.subfield(role)
    return Place(record, field, subfield.value_span if subfield else field.span)


def at_label(record: Summary, link: Link) -> Place:
    """Direction and label."""
    relationship = relationship_of(record, link)
    return Place(record, relationship.field, relationship.head_span)


def at_number(record: Summary) -> Place:
    field = next(record.record.fields_with("number"))
    return Place(record, field, field.value_span)


def at_idn(record: Summary) -> Place:
    """In its field or in the header of a download; else the record's first line."""
    whole = record.record
    field = next(whole.fields_with("idn"), None) or whole.header("SET:") or whole.field(0)
    idn = record.idn or "\n"
    start = field.text.upper().find(idn, field.value_span.start)
    return Place(record, field, Span(start, start + len(idn)) if start >= 0 else field.span)


def at_both_ends(pair: Pair) -> tuple[Place, Place]:
    return at_link(pair.source, pair.link), at_idn(pair.target)
