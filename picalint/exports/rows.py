"""Each relationship of a collection as one row."""

import re
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from picalint.profiles.model import Profile
from picalint.reading.collection import Collection
from picalint.reading.records import without_filing_mark
from picalint.reading.relations import Relation, read_relation
from picalint.reading.summary import Link, Meaning, Summary
from picalint.syntax.fields import Field
from picalint.syntax.relationships import FREE_TEXT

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
    """The IDN; empty in text form."""
    target_title: str
    status: Status
    back_line: int | None
    """Of the link back, in the target's file."""


def rows_of(record: Summary, collection: Collection, profile: Profile) -> Iterator[Row]:
    for link in record.links:
        relation = read_relation(Field(link.line, link.place), profile)
        syntax, label = relation.syntax, link.meaning.label
        idn = relation.link.value.upper() if relation.link else ""
        target = collection.by_idn.get(idn)
        back = _link_back(record, link, target, collection, profile) if target else None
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
            relation.field.tag,
            relation.direction or (label.direction if label else ""),
            syntax.label.value,
            relation.value("n"),
            syntax.prefix.script.value if syntax.prefix and syntax.prefix.script else "",
            idn,
            (target.title if target else "") or _title_in_field(relation),
            status,
            target.line + back.place if target and back else None,
        )


def _link_back(
    source: Summary, link: Link, target: Summary, collection: Collection, profile: Profile
) -> Link | None:
    if target is source:
        return None
    back_links = collection.links(target, source.idn)
    answers = [it for it in back_links if _answers(link.meaning, it.meaning, profile)]
    return min(answers, key=lambda it: it.meaning.label is None, default=None)


def _answers(meaning: Meaning, back: Meaning, profile: Profile) -> bool:
    """By the labels where both are current, else by the fields."""
    if meaning.label and back.label:
        return meaning.label.reciprocal == back.label.name
    labels = profile.relationships[meaning.tag].labels.values()
    tags = {profile.labels[label.reciprocal].tag for label in labels if label.reciprocal}
    return back.tag in (tags or {meaning.tag})


def _title_in_field(relation: Relation) -> str:
    title = relation.value("t") or relation.value(FREE_TEXT)
    if not title and (expansion := relation.syntax.expansion):
        title = relation.field.text[expansion.start :].strip()
        if start := _EXPANSION.match(title):
            title = title[start.end() :].partition(". ISSN: ")[0]
    return without_filing_mark(title)
