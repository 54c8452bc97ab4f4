"""A relationship field together with what its label and note mean."""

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
    field: Field
    profile: Profile
    label_list: LabelList
    typed_direction: Subfield | None
    typed_label: Subfield
    """Empty, and at the place where it belongs, if the field has none."""
    subfields: list[Subfield]
    """All but direction and label."""
    verdict: Verdict
    label: Label | None
    """Only a current label of this field; a bad one gets no complaint about what it needs."""
    note: Note | None

    @property
    def link(self) -> Subfield | None:
        return self.field.subfield("link")

    @property
    def direction(self) -> str:
        return self.typed_direction.value if self.typed_direction else ""

    @property
    def head_span(self) -> Span:
        """Direction and label, or the tag where the field has neither."""
        direction, label = self.typed_direction, self.typed_label
        if label.value:
            return Span(min(label.span, (direction or label).span).start, label.span.end)
        return direction.span if direction else self.field.tag_span

    @property
    def text_subfields(self) -> list[Subfield]:
        """Those that describe a target."""
        uncoded = self.uncoded
        return [
            it
            for it in self.subfields
            if it.value and it.definition and it.role in ("", "creator", "title", "issn")
            if it is not uncoded
        ]

    @property
    def uncoded(self) -> Subfield | None:
        """A word right after `$`, such as `$Verzeichnis`: its subfield code was forgotten."""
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
        """A label typed with the `$a` that it has in PICA+."""
        first = next(iter(self.subfields), None)
        is_marked = first and first.code == "a" and first.value in self.profile.labels
        return first if is_marked and not self.typed_label.value else None

    @property
    def stray_prefixes(self) -> list[Subfield]:
        """Each `$T01` or `$ULatn` that doesn't stand at the start of the field."""
        return [
            it
            for it in self.subfields
            if it.code in _PREFIX_SHAPES and re.fullmatch(_PREFIX_SHAPES[it.code], it.value)
        ]

    @property
    def has_no_upgrade(self) -> bool:
        """Old practice for which today's format has no counterpart."""
        return (
            self.label_list.is_retired
            or (self.label_list.is_directed and self.direction == BOTH_DIRECTIONS)
            or self.field.subfield("free-text") is not None
        )

    @property
    def is_old_style(self) -> bool:
        """In a record from before RDA, this is old practice and no fault."""
        return self.label is None or self.has_no_upgrade

    def leads(self, kind: str) -> list[Token]:
        """The carrier or the languages in `$n`, if that is the kind of note the label has."""
        return self.note.leads if self.note and self.label and self.label.note == kind else []

    def missing_lead(self, kind: str) -> Span | None:
        """Where the carrier or language that the label needs is missed."""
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
        """A subfield of this field, as its form writes it."""
        return self.field.format.write(self.profile.fields[self.field.pica3_tag].roles[role], value)


def write_head(label: Label, note: str, profile: Profile, format: Format) -> str:
    """Direction, label and note, as a form writes them."""
    roles = profile.fields[label.tag].roles
    values = {"direction": label.direction, "label": label.name, "note": note}
    return "".join(format.write(roles[role], value) for role, value in values.items() if value)


@lru_cache(maxsize=4096)
def read_relationship(field: Field, profile: Profile) -> Relationship:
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
