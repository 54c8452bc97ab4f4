"""This module sums up what a relationship field says about its target, for the link rules."""

from functools import lru_cache
from typing import NamedTuple

from picalint.profiles.model import Label, Profile
from picalint.records.field import Format
from picalint.records.identifiers import is_idn
from picalint.records.relationships.notes import carrier_meant
from picalint.records.relationships.relationship import Relationship, read_relationship

_STAND_INS = {9: "300000014", 10: "3000000011", 11: "30000000019"}


class Link(NamedTuple):
    """This is what is kept of a relationship field, whether it has a link or only text."""

    place: int
    """This is the index of the field's line in its record."""
    target: str
    """This is the IDN that the field links to. It is empty if no record can have that number."""
    tag: str
    has_link: bool
    """This is also true where the link is malformed, and so has no target."""
    is_old_practice: bool = True
    label: Label | None = None
    """There is no label if it or the direction is faulty, or follows the old practice."""
    carrier: str = ""
    languages: tuple[str, ...] = ()
    years: str = ""
    """This is the rest of the note, after any carrier or languages, if it has a digit."""
    issn: str = ""
    """This is the ISSN of a target that is described in text, without a link."""
    wording: tuple[str, ...] = ()
    """Fields that say the same have equal wording. Script groups and old practice have none."""

    def without_claims(self) -> "Link":
        """Return the bare link, for a field of another catalogue whose rules we don't judge."""
        return Link(self.place, self.target, self.tag, self.has_link)


@lru_cache(maxsize=64)
def with_stand_in(line: str, tag: str, profile: Profile, format: Format) -> tuple[str, str, int]:
    """Return the line with a stock IDN and no expansion, the true IDN, and where that starts.

    Most lines differ in nothing else, so one reading serves them all.
    """
    if cut := format.cut_target(line, profile.fields[tag]):
        before, idn, after = cut
        if is_idn(idn) and idn not in profile.reserved_targets:
            return before + _STAND_INS[len(idn)] + after, idn, len(before)
    return line, "", 0


def read_link(
    line: str, place: int, tag: str, profile: Profile, format: Format, is_pre_rda: bool
) -> Link | None:
    """Return what a line says about its target, or None if the field is empty."""
    line, target, _ = with_stand_in(line, tag, profile, format)
    link = _link_in(line, profile, format, is_pre_rda)
    return link and Link(place, link.target and (target or link.target), *link[2:])


@lru_cache(maxsize=4096)
def _link_in(line: str, profile: Profile, format: Format, is_pre_rda: bool) -> Link | None:
    field = format.read_field(line, profile)
    if field.is_empty:
        return None
    relationship = read_relationship(field, profile)
    typed = relationship.link
    target = typed.value.upper() if typed and is_idn(typed.value.upper()) else ""
    link = Link(0, target, field.pica3_tag, typed is not None)
    if is_pre_rda and relationship.is_old_style:
        return link
    label = relationship.label
    if label and label.direction and relationship.direction not in (label.direction, ""):
        label = None
    return link._replace(
        is_old_practice=False,
        label=label,
        carrier=_carrier(relationship),
        languages=tuple(lead.value.lower() for lead in relationship.leads("language")),
        years=_years(relationship),
        issn="" if typed else relationship.value("issn").upper(),
        wording=_wording(relationship, target),
    )


def _carrier(relationship: Relationship) -> str:
    for lead in relationship.leads("carrier")[:1]:
        carrier, is_sure = carrier_meant(lead.value, relationship.profile)
        if carrier and is_sure:
            return carrier.name
    return ""


def _years(relationship: Relationship) -> str:
    text = relationship.field.at(relationship.validity) if relationship.validity else ""
    return text if any(character.isdigit() for character in text) else ""


def _wording(relationship: Relationship, target: str) -> tuple[str, ...]:
    if relationship.field.prefix or not relationship.subfields:
        return ()
    link = relationship.link if target else None
    rest = (it.code + it.value for it in relationship.subfields if it is not link)
    return (
        relationship.field.pica3_tag,
        relationship.direction,
        relationship.typed_label.value,
        *rest,
    )
