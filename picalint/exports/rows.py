"""This module turns each relationship of a collection into one row."""

import re
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from picalint.collection.collection import Collection
from picalint.collection.places import relationship_of
from picalint.collection.summary import Summary
from picalint.profiles.model import Profile
from picalint.records.field import Format
from picalint.records.relationships.links import Link
from picalint.records.relationships.relationship import Relationship
from picalint.records.titles import without_filing_mark

_EXPANSION = re.compile(r"--\w{3,4}--[^:]*: *")


class Status(StrEnum):
    RECIPROCAL = "reciprocal"
    ONE_SIDED = "one-sided"
    ONE_WAY = "one-way"
    """The label has no reciprocal."""
    UNRESOLVED = "unresolved"
    TEXT = "text"


class Row(NamedTuple):
    source: Summary
    line: int
    tag: str
    direction: str
    label: str
    note: str
    script: str
    target: str
    """This is the target's IDN. It is empty for a target in text form."""
    target_title: str
    status: Status
    back_line: int | None
    """This is the line of the link back, in the target's file."""
    file_line: int = 0
    """This differs from `line` in a file that has no line for each field."""


def rows_of(record: Summary, collection: Collection) -> Iterator[Row]:
    for link in record.links:
        relationship = relationship_of(record, link)
        prefix, label = relationship.field.prefix, link.label
        idn = relationship.link.value.upper() if relationship.link else ""
        target = collection.with_idn(idn)
        back = _link_back(record, link, target, collection) if target else None
        if not idn:
            status = Status.TEXT
        elif label and not label.reciprocal:
            status = Status.ONE_WAY
        elif not target:
            status = Status.UNRESOLVED
        else:
            status = Status.RECIPROCAL if back else Status.ONE_SIDED
        yield Row(
            record,
            record.line + link.place,
            relationship.field.tag,
            relationship.direction or (label.direction if label else ""),
            relationship.typed_label.value,
            relationship.value("note"),
            prefix.script.value if prefix and prefix.script else "",
            idn,
            (target.title if target else "") or _title_in_field(relationship),
            status,
            target.line + back.place if target and back else None,
        )


def _link_back(source: Summary, link: Link, target: Summary, collection: Collection) -> Link | None:
    if target is source:
        return None
    back_links = collection.links(target, source.idn)
    answers = [it for it in back_links if _answers(link, it, source.profile)]
    return min(answers, key=lambda it: it.label is None, default=None)


def _answers(link: Link, back: Link, profile: Profile) -> bool:
    """Tell whether a link answers another: by their labels if both are current, else by tags."""
    if link.label and back.label:
        return link.label.reciprocal == back.label.name
    labels = profile.relationships[link.tag].labels.values()
    tags = {profile.labels[label.reciprocal].tag for label in labels if label.reciprocal}
    return back.tag in (tags or {link.tag})


def _title_in_field(relationship: Relationship) -> str:
    title = relationship.value("title") or relationship.value("free-text")
    if not title and (expansion := relationship.field.expansion):
        title = relationship.field.at(expansion).strip()
        if relationship.field.format.is_plus:
            title = _title_in_copy(title, relationship.field.format)
        if start := _EXPANSION.match(title):
            title = title[start.end() :].partition(". ISSN: ")[0]
    return without_filing_mark(title)


def _title_in_copy(expansion: str, format: Format) -> str:
    """Return the title in a PICA+ expansion: `$8`, text glued to the link, or a copy of data."""
    if not expansion.startswith(format.sign):
        return expansion
    values = {it.code: it.value for it in format.read_content(expansion, 0, None).subfields}
    return next((values[code] for code in "8Yt" if code in values), "")
