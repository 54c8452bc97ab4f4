"""Places in the records of a collection, as link rules report them."""

from functools import lru_cache

from picalint.reading.collection import Pair
from picalint.reading.summary import Link, Summary
from picalint.rules.problems import Spot
from picalint.syntax.fields import Field, Span
from picalint.syntax.relationships import LINK, parse_relationship

# The editor asks for the same spots again after every edit.
_remembered = lru_cache(maxsize=8192)


def field_of(link: Link) -> Field:
    return Field(link.line, link.place)


@_remembered
def at_link(record: Summary, link: Link, code: str = LINK) -> Spot:
    """The value of one part of a relationship field: its link, unless another is named."""
    field = field_of(link)
    part = parse_relationship(field).part(code)
    return Spot(record, field, part.value_span if part else field.span)


def at_label(record: Summary, link: Link) -> Spot:
    """Direction and label."""
    field = field_of(link)
    syntax = parse_relationship(field)
    first = syntax.direction or syntax.label
    return Spot(record, field, Span(first.span.start, syntax.label.span.end))


@_remembered
def at_idn(record: Summary) -> Spot:
    return Spot(record, *record.idn_field())


def at_both_ends(pair: Pair) -> tuple[Spot, Spot]:
    return at_link(pair.source, pair.link), at_idn(pair.target)
