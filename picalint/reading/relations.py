"""A relationship field together with what its label and note mean."""

from typing import NamedTuple

from picalint.profiles.model import Label, Profile, RelationshipSpec
from picalint.reading.labels import Standing, Verdict, judge_label
from picalint.reading.notes import Note, read_note
from picalint.reading.records import NO_CONTEXT, Context
from picalint.syntax.fields import Field, Span, Token
from picalint.syntax.relationships import FREE_TEXT, LINK, Part, Relationship, parse_relationship

BOTH_DIRECTIONS = "z"
NO_TEXT_CODES = (LINK, FREE_TEXT, "n", "T", "U")


class Relation(NamedTuple):
    field: Field
    syntax: Relationship
    spec: RelationshipSpec
    profile: Profile
    context: Context
    verdict: Verdict
    label: Label | None
    """Only a current label of this field; a bad one gets no complaint about what it needs."""
    note: Note | None
    is_old_practice: bool
    """In a record from before RDA, and typed as was usual then."""

    @property
    def link(self) -> Part | None:
        return self.syntax.part(LINK)

    @property
    def direction(self) -> str:
        return self.syntax.direction.value if self.syntax.direction else ""

    @property
    def head_span(self) -> Span:
        """Direction and label, or the tag where the field has neither."""
        direction, label = self.syntax.direction, self.syntax.label
        if label.value:
            return Span(direction.span.start if direction else label.span.start, label.span.end)
        return direction.span if direction else self.field.tag_span

    @property
    def text_parts(self) -> list[Part]:
        """The subfields that describe a target."""
        return [
            part
            for part in self.syntax.parts
            if part.value and part.code in self.spec.subfields and part.code not in NO_TEXT_CODES
        ]

    @property
    def uncoded_part(self) -> Part | None:
        """A word right after `$`, such as `$Verzeichnis`: its subfield code was forgotten."""
        for part in self.syntax.parts:
            is_word = part.code.isupper() and part.value[:2].isalpha() and part.value[:2].islower()
            if is_word and part.code not in self.spec.subfields:
                return part
        return None

    @property
    def marked_label(self) -> Part | None:
        """A label typed with the `$a` that it has in PICA+."""
        first = next(iter(self.syntax.parts), None)
        is_marked = first and first.code == "a" and first.value in self.profile.labels
        return first if is_marked and not self.syntax.label.value else None

    @property
    def has_no_upgrade(self) -> bool:
        """Old practice for which today's format has no counterpart."""
        return (
            self.spec.is_retired
            or (self.spec.is_directed and self.direction == BOTH_DIRECTIONS)
            or self.syntax.part(FREE_TEXT) is not None
        )

    def leads(self, kind: str) -> list[Token]:
        """The carrier or the languages in `$n`, if that is the kind of note the label has."""
        return self.note.leads if self.note and self.label and self.label.note == kind else []

    def missing_lead(self, kind: str) -> Span | None:
        """Where the carrier or language that the label needs is missed."""
        if not self.label or self.label.note != kind or self.leads(kind):
            return None
        # An empty `$n` and a mistyped `$N` are faults of their own.
        note = self.syntax.part("n")
        if (note and not note.value) or self.syntax.part("N") or self.uncoded_part:
            return None
        return note.value_span if note else self.syntax.label.span

    def value(self, code: str) -> str:
        part = self.syntax.part(code)
        return part.value if part else ""


def read_relation(field: Field, profile: Profile, context: Context = NO_CONTEXT) -> Relation:
    syntax = parse_relationship(field)
    spec = profile.relationships[field.tag]
    direction = syntax.direction.value if syntax.direction else ""
    verdict = judge_label(syntax.label.value, direction, spec, profile)
    link = syntax.part(LINK)
    if verdict.standing is Standing.MISSING and link:
        reserved = (it for it in spec.labels.values() if it.target and it.target == link.value)
        verdict = verdict._replace(meant=next(reserved, verdict.meant))
    label = verdict.meant if verdict.standing is Standing.CURRENT else None
    note = None
    if label and label.note and (part := syntax.part("n")) and part.value:
        note = read_note(field.text, part.value_span, label.note, profile)
    relation = Relation(field, syntax, spec, profile, context, verdict, label, note, False)
    if context.is_pre_rda and (label is None or relation.has_no_upgrade):
        return relation._replace(label=None, note=None, is_old_practice=True)
    return relation
