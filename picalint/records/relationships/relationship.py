"""This module reads a relationship field, with what its label and its note mean."""

import re
from functools import lru_cache
from typing import NamedTuple

from picalint.profiles.model import Label, LabelList, Profile
from picalint.records.field import Field, Format, Subfield
from picalint.records.relationships.labels import Standing, Verdict, judge_label
from picalint.records.relationships.notes import Note, read_note
from picalint.records.spans import Span, Token

BOTH_DIRECTIONS = "z"
_PREFIX_SHAPES = {"T": r"[0-9]{1,2}(%%.*)?", "U": r"[A-Za-z]{4}(%%.*)?"}


class Relationship(NamedTuple):
    """This is a relationship field as the REL rules see it."""

    field: Field
    profile: Profile
    label_list: LabelList
    typed_direction: Subfield | None
    typed_label: Subfield
    """If the field has no label, this is an empty one at the place where it belongs."""
    subfields: list[Subfield]
    """These are all subfields except the direction and the label."""
    verdict: Verdict
    label: Label | None
    """This is set only for a current label, so a bad one gets no finding about what it needs."""
    note: Note | None

    @property
    def link(self) -> Subfield | None:
        return self.field.subfield("link")

    @property
    def direction(self) -> str:
        return self.typed_direction.value if self.typed_direction else ""

    @property
    def head_span(self) -> Span:
        """This spans the direction and the label, or the tag where the field has neither."""
        direction, label = self.typed_direction, self.typed_label
        if label.value:
            return Span(min(label.span, (direction or label).span).start, label.span.end)
        return direction.span if direction else self.field.tag_span

    @property
    def text_subfields(self) -> list[Subfield]:
        """These subfields describe a target in text, such as its title and its place."""
        uncoded = self.uncoded
        return [
            it
            for it in self.subfields
            if it.value and it.definition and it.role in ("", "creator", "title", "issn")
            if it is not uncoded
        ]

    @property
    def uncoded(self) -> Subfield | None:
        """This is a word right after `$`, as in `$Verzeichnis`, whose code was forgotten."""
        for it in self.subfields:
            is_word = it.code.isupper() and it.value[:2].isalpha() and it.value[:2].islower()
            if is_word and not it.definition:
                return it
        first = next(iter(self.subfields), None)
        if first and self.label and self.label.note and not self.field.subfield("note"):
            word = (first.code + first.value).partition(",")[0]
            if first.value and word in (
                *self.profile.words.common_languages,
                *self.profile.carriers,
            ):
                return first
        return None

    @property
    def marked_label(self) -> Subfield | None:
        """This is a label that is typed in PICA3 with the `$a` that it has in PICA+."""
        first = next(iter(self.subfields), None)
        is_marked = first and first.code == "a" and first.value in self.profile.labels
        return first if is_marked and not self.typed_label.value else None

    @property
    def stray_prefixes(self) -> list[Subfield]:
        """These are the `$T01` and `$ULatn` that don't stand at the start of the field."""
        return [
            it
            for it in self.subfields
            if it.code in _PREFIX_SHAPES and re.fullmatch(_PREFIX_SHAPES[it.code], it.value)
        ]

    @property
    def has_no_upgrade(self) -> bool:
        """This is true of old practice for which today's format has no counterpart."""
        return (
            self.label_list.is_retired
            or (self.label_list.is_directed and self.direction == BOTH_DIRECTIONS)
            or self.field.subfield("free-text") is not None
        )

    @property
    def is_old_style(self) -> bool:
        """In a record from before RDA, this is old practice and no fault."""
        return self.label is None or self.has_no_upgrade

    @property
    def validity(self) -> Span | None:
        """This is the part of `$n` that says when the relationship held."""
        if self.note:
            return self.note.validity
        note = self.field.subfield("note")
        return note.value_span if note else None

    def leads(self, kind: str) -> list[Token]:
        """Return the carrier or the languages in `$n`, if the label has that kind of note."""
        return self.note.leads if self.note and self.label and self.label.note == kind else []

    def missing_lead(self, kind: str) -> Span | None:
        """Return where to report that the carrier or language which the label needs is missing."""
        if not self.label or self.label.note != kind or self.leads(kind):
            return None
        # An empty `$n` and a mistyped `$N` are faults of their own.
        note = self.field.subfield("note")
        if (
            (note and not note.value)
            or self.uncoded
            or any(it.code == "N" for it in self.subfields)
        ):
            return None
        return (note or self.typed_label).value_span

    def value(self, role: str) -> str:
        subfield = self.field.subfield(role)
        return subfield.value if subfield else ""

    def write(self, role: str, value: str) -> str:
        """Return a subfield of this field, as its format writes it."""
        return self.field.format.write(self.profile.fields[self.field.pica3_tag].roles[role], value)


def write_head(label: Label, note: str, profile: Profile, format: Format) -> str:
    """Return a field's direction, label and note, as a format writes them."""
    roles = profile.fields[label.tag].roles
    values = {"direction": label.direction, "label": label.name, "note": note}
    return "".join(format.write(roles[role], value) for role, value in values.items() if value)


@lru_cache(maxsize=4096)
def read_relationship(field: Field, profile: Profile) -> Relationship:
    """Judge a relationship field's label, and split its note."""
    label_list = profile.relationships[field.pica3_tag]
    direction = field.subfield("direction")
    typed = field.subfield("label") or _no_label(field, direction)
    verdict = judge_label(typed.value, direction.value if direction else "", label_list, profile)
    if verdict.standing is Standing.MISSING and (link := field.subfield("link")):
        reserved = (
            it for it in label_list.labels.values() if it.target and it.target == link.value
        )
        verdict = verdict._replace(meant=next(reserved, verdict.meant))
    label = verdict.meant if verdict.standing is Standing.CURRENT else None
    note = None
    if label and label.note and (subfield := field.subfield("note")) and subfield.value:
        note = read_note(field.text, subfield.value_span, label.note, profile)
    rest = [it for it in field.subfields if it is not direction and it is not typed]
    return Relationship(field, profile, label_list, direction, typed, rest, verdict, label, note)


def _no_label(field: Field, direction: Subfield | None) -> Subfield:
    at = field.start
    if direction:
        at = direction.span.end
    elif field.prefix:
        at = len(field.text) - len(field.text[field.prefix.span.end :].lstrip(" "))
    return Subfield("", "", Span(at, at), Span(at, at), role="label")
