"""These functions find the places in a collection's records at which link rules report."""

from typing import NamedTuple

from picalint.collection.collection import Pair
from picalint.collection.summary import AnyLink, Summary
from picalint.records.field import Field
from picalint.records.relationships.links import Link
from picalint.records.relationships.relationship import Relationship, read_relationship
from picalint.records.spans import Span


class Place(NamedTuple):
    """This is a stretch of one field in one record."""

    record: Summary
    field: Field
    span: Span

    @property
    def line(self) -> int:
        return self.record.line + self.field.index


def relationship_of(record: Summary, link: Link) -> Relationship:
    return read_relationship(record.record.field(link.place), record.profile)


def at_link(record: Summary, link: AnyLink, role: str = "link") -> Place:
    """Return the place of the IDN in a linking field, or of its subfield with another role."""
    field = record.record.field(link.place)
    subfield = field.subfield(role)
    return Place(record, field, subfield.value_span if subfield else field.span)


def at_label(record: Summary, link: Link) -> Place:
    """Return the place of a relationship's direction and label."""
    relationship = relationship_of(record, link)
    return Place(record, relationship.field, relationship.head_span)


def at_leads(record: Summary, link: Link, kind: str) -> Place:
    """Return the place of the `carrier` or of each `language` at the start of a note."""
    relationship = relationship_of(record, link)
    leads = relationship.leads(kind)
    return Place(record, relationship.field, Span(leads[0].span.start, leads[-1].span.end))


def at_years(record: Summary, link: Link) -> Place:
    """Return the place of the years in a relationship's note."""
    relationship = relationship_of(record, link)
    return Place(record, relationship.field, relationship.validity or relationship.field.span)


def at_dates(record: Summary) -> Place:
    """Return the place of the years of publication in a record that has them."""
    field = next(record.record.fields_with("dates"))
    return Place(record, field, field.span)


def at_number(record: Summary) -> Place:
    """Return the place of the ZDB number in a record that has one."""
    field = next(record.record.fields_with("number"))
    return Place(record, field, field.value_span)


def at_idn(record: Summary) -> Place:
    """Return the place of the IDN, in its field or in a download's header, else the first line."""
    whole = record.record
    field = next(whole.fields_with("idn"), None) or whole.header("SET:") or whole.field(0)
    idn = record.idn or "\n"
    start = field.text.upper().find(idn, field.value_span.start)
    return Place(record, field, Span(start, start + len(idn)) if start >= 0 else field.span)


def at_redirect(record: Summary, old_idn: str) -> Place:
    """Return the place at which a record says that an IDN was given up."""
    for field in record.record.fields_with("former-idn", "redirect"):
        if field.role == "redirect" or old_idn in field.text.upper():
            link = field.subfield("link")
            return Place(record, field, link.value_span if link else field.value_span)
    return at_idn(record)


def at_both_ends(pair: Pair) -> tuple[Place, Place]:
    return at_link(pair.source, pair.link), at_idn(pair.target)
