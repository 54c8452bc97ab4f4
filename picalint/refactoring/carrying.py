"""This module carries an old record's relationships over to a new one."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from picalint.collection.places import Place, relationship_of
from picalint.collection.summary import Summary
from picalint.engine.findings import Edit
from picalint.profiles.model import Label
from picalint.records.field import Field
from picalint.records.relationships.labels import Standing
from picalint.records.relationships.links import Link
from picalint.records.relationships.notes import carrier_meant
from picalint.records.relationships.periods import read_period
from picalint.records.relationships.relationship import Relationship
from picalint.refactoring.drafts import gap, prefix_of, write_field, write_roles
from picalint.refactoring.edits import removing_line, replacing

Targets = Mapping[str, Summary]
"""These are the known records that the old one links to, by their IDNs."""

_EXPANSION_WITH_TYPE = re.compile(
    r"--[A-Za-z]{2,4}--(?P<creator>.*?): (?P<title>.+?)(?:\. ISSN: .*)?"
)
_TITLE_IN_COPY = re.compile(r"[$ƒ]Y([^$ƒ]+)")
_AFTER_TITLE = re.compile(r" / |\. - | ; ID: |[$ƒ]")
_SINCE = re.compile("^(?:ab|seit) (.*)")


class OldRelationship(NamedTuple):
    """This is a relationship of the old record, in today's wording."""

    link: Link
    typed: Relationship
    label: Label
    leads: str
    """This is the carrier, or the languages, with which the note starts."""
    validity: str
    """This is the rest of the note, which says when the relationship held."""


@dataclass
class Carried:
    """This is what becomes of the old record's relationships."""

    lines: list[str] = field(default_factory=list)
    """These are the fields for the new record."""
    edits: list[Edit] = field(default_factory=list)
    """These end the relationships that move, in the old record and at their other ends."""
    left_out: list[Field] = field(default_factory=list)
    """These fields may matter to the new record, but a person must decide how."""


def read_relationships(old: Summary) -> tuple[list[OldRelationship], list[Field]]:
    """Return the relationships whose meaning is sure, and the fields of all the others."""
    sure, unsure = [], []
    for link in old.record.links:
        typed = relationship_of(old, link)
        label = _current_label(typed)
        if not label or (link.has_link and not link.target):
            unsure.append(typed.field)
            continue
        leads = ", ".join(lead.value for lead in typed.leads(label.note)) or typed.verdict.note
        validity = typed.field.at(typed.validity) if typed.validity else ""
        sure.append(OldRelationship(link, typed, label, leads, validity))
    return sure, unsure


def _current_label(typed: Relationship) -> Label | None:
    label = typed.verdict.meant
    if not label or typed.has_no_upgrade or typed.verdict.standing is Standing.OTHER_FIELD:
        return None
    if label.direction and typed.direction not in ("", label.direction):
        return None
    needs_lead = label.note in ("carrier", "language")
    if needs_lead and not typed.leads(label.note) and not typed.verdict.note:
        return None
    return label if typed.link or typed.value("title") else None


def as_text(old: Summary, new_form: str, targets: Targets, *, keeps_years: bool) -> Carried:
    """Describe the targets in text, since their records are those of the old title's carrier.

    Unless `keeps_years` is set, only a title history keeps its years: another edition has its own.
    """
    relationships, unsure = read_relationships(old)
    carried = Carried(left_out=unsure)
    for it in relationships:
        if _is_reproduction(it) or it.label.link_only or names_form(it, new_form):
            continue
        validity = it.validity if keeps_years or it.label.direction else ""
        if it.link.target:
            values = _head(it, validity) | _description(it, targets)
            line = write_roles(it.label.tag, values, old.record, prefix_of(it.typed.field))
        else:
            line = _rewritten(it, validity, old)
        if line not in carried.lines:
            carried.lines.append(line)
    return carried


def names_form(relationship: OldRelationship, form: str) -> bool:
    """Tell whether the target is an edition in this physical form, such as `O` for online."""
    if relationship.label.note != "carrier":
        return False
    profile, typed = relationship.typed.profile, relationship.leads
    tolerating = (carrier for carrier in profile.carriers.values() if typed in carrier.tolerated)
    carrier = carrier_meant(typed, profile)[0] or next(tolerating, None)
    return carrier is not None and carrier.forms == form


def _is_reproduction(relationship: OldRelationship) -> bool:
    return relationship.typed.label_list.is_for_reproductions


def _head(relationship: OldRelationship, validity: str) -> dict[str, str]:
    label = relationship.label
    note = ", ".join(filter(None, (relationship.leads, validity)))
    return {"direction": label.direction, "label": label.name, "note": note}


def _description(relationship: OldRelationship, targets: Targets) -> dict[str, str]:
    """Return the target's creator and title, from the link's expansion or the target's record."""
    typed, idn = relationship.typed.field, relationship.link.target
    shown = typed.at(typed.expansion) if typed.expansion else ""
    shown = shown.removeprefix(f"{typed.format.sign}8").strip()
    if with_type := _EXPANSION_WITH_TYPE.fullmatch(shown):
        return {"creator": with_type["creator"], "title": with_type["title"]}
    if in_copy := _TITLE_IN_COPY.search(shown):
        return {"title": in_copy[1]}
    title = _AFTER_TITLE.split(shown)[0]
    if idn in targets:
        title = title_as_typed(targets[idn]) or title
    return {"title": title or gap(f"title of {idn}")}


def title_as_typed(record: Summary) -> str:
    """Return the title proper with its filing mark, which the text form keeps."""
    titles = (it.subfield("title") for it in record.record.fields_with("title"))
    return next((title.value for title in titles if title), "")


def _rewritten(relationship: OldRelationship, validity: str, old: Summary) -> str:
    """Return the relationship with today's label, other years, and its target as it was."""
    typed, tag = relationship.typed, relationship.label.tag
    roles = old.profile.fields[tag].roles
    head = [(roles[role].code, it) for role, it in _head(relationship, validity).items() if it]
    target = [(it.code, it.value) for it in typed.subfields if it.role != "note" and it.code]
    return write_field(tag, [*prefix_of(typed.field), *head, *target], old.record)


def moved(old: Summary, last_year: int, first_year: int, targets: Targets) -> Carried:
    """Hand the relationships that outlive the old title to its successor, and end them there."""
    relationships, unsure = read_relationships(old)
    lists = old.profile.relationships
    carried = Carried(left_out=[it for it in unsure if not lists[it.pica3_tag].is_directed])
    for it in relationships:
        if it.label.direction or _is_reproduction(it):
            continue
        target = targets.get(it.link.target)
        validity = _validity_from(first_year, it.validity)
        if validity is None or (target and _has_ended_before(first_year, target)):
            if validity is None and not read_period(it.validity):
                carried.left_out.append(it.typed.field)
            continue
        carried.lines.append(_rewritten(it, validity, old))
        carried.edits += _ending(old, it.link, last_year)
        if target and not target.reference and target.idn != old.idn:
            for back in target.links:
                if back.target == old.idn and back.label and back.label.name == it.label.reciprocal:
                    carried.edits += _ending(target, back, last_year)
    # Two relationships to one target have the same links back.
    carried.edits = list(dict.fromkeys(carried.edits))
    return carried


def _has_ended_before(year: int, title: Summary) -> bool:
    return title.has_own_dates and title.life.last is not None and title.life.last < year


def _validity_from(year: int, validity: str) -> str | None:
    """Return the part of a note's years that lies in or after the year, or None if none does."""
    if not any(character.isdigit() for character in validity):
        return validity
    period = read_period(validity)
    if period and period.first and period.first.earliest >= year:
        return validity
    if period and period.last:
        return f"{year}-{validity.rpartition('-')[2]}" if period.last.earliest >= year else None
    return f"{year}-" if period or validity.endswith("-") else None


def _ending(record: Summary, link: Link, last_year: int) -> Iterator[Edit]:
    """Yield the edit that ends a relationship's years. One that starts only later is removed."""
    typed = relationship_of(record, link)
    if not typed.validity:
        return
    validity = typed.field.at(typed.validity)
    period = read_period(validity)
    if not period or (period.last and period.last.earliest <= last_year):
        return
    if period.first and period.first.earliest > last_year:
        yield removing_line(record, link.place)
        return
    start = _SINCE.sub(r"\1", validity).partition("-")[0]
    ended = start if start == str(last_year) else f"{start}-{last_year}"
    yield replacing(Place(record, typed.field, typed.validity), ended)
