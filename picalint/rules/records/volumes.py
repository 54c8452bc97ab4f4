"""This rule compares the number of a volume between a statement and the link beside it."""

import re
from collections.abc import Iterator

from picalint.engine.problems import Problem
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.intact import intact_fields
from picalint.records.record import Record
from picalint.rules.records.gates import has_field

_NUMBERING = "l"
# The link in 4160 goes with the statement in 4150, and that in 4181 with 4171.
_TAGS_APART = 10

REC024 = Rule(
    "REC024",
    "volume-mismatch",
    Severity.WARNING,
    summary=Text(
        "A volume has different numbers in its statement, its link and its sort key.",
        "Ein Band hat in Angabe, Verknüpfung und Sortierzählung verschiedene Nummern.",
    ),
    reason=Text(
        "4150 and 4170 give the number as the item does. The links in 4160 and 4180 repeat it, and"
        " sort the volume by it. Usually the record of the previous volume was copied.",
        "4150 und 4170 nennen die Zählung nach der Vorlage. Die Verknüpfungen in 4160 und 4180"
        " wiederholen sie und sortieren den Band danach. Meist wurde der Datensatz des vorigen"
        " Bandes kopiert.",
    ),
    config='profile = "k10plus"',
    wrong="0500 Aau\n4000 Knotenkunde\n4170 Seemannschaft$lBand 8\n4180 #7#!300000014!$l7",
    right="0500 Aau\n4000 Knotenkunde\n4170 Seemannschaft$lBand 8\n4180 #8#!300000014!$l8",
    basis=Basis.INFERENCE,
)

_DIFFERS = Text(
    "The number is `{typed}` here, but `{other}` in {tag}: correct one of them",
    "Die Zählung lautet hier `{typed}`, in {tag} aber `{other}`: eine der Angaben berichtigen",
)


@REC024.on_record(has_field("volume-link"))
def volume_mismatch(record: Record, profile: Profile) -> Problems:
    for link in intact_fields(record, "volume-link"):
        if numbering := _numbering(link):
            yield from list(_differences(link, numbering, record))[:1]


def _differences(link: Field, numbering: Subfield, record: Record) -> Iterator[Problem]:
    """A statement may name a subseries' number too, so one number in common is enough."""
    numbers = _numbers(numbering)
    statements = list(record.fields(str(int(link.pica3_tag) - _TAGS_APART)))
    stated = [it for it in map(_numbering, statements) if it]
    if stated and len(stated) == len(statements):
        if all(set(numbers).isdisjoint(_numbers(it)) for it in stated):
            message = _DIFFERS.format(
                typed=numbering.value, other=stated[0].value, tag=statements[0].tag
            )
            yield Problem(link, numbering.value_span, message)
    key = link.subfields[0]
    # A sort key may be padded, as `1300` is for volume 13.
    if key.role == "sort-key" and key.value.isdigit() and len(numbers) == 1:
        if numbers[0] not in key.value:
            message = Text(
                "The sort key `{key}` is not that of `{numbering}`",
                "Die Sortierzählung `{key}` passt nicht zu `{numbering}`",
            ).format(key=key.value, numbering=numbering.value)
            yield Problem(link, key.value_span, message)


def _numbering(field: Field) -> Subfield | None:
    """Return the field's numbering, if it has just one, and that has digits."""
    found = [subfield for subfield in field.subfields if subfield.code == _NUMBERING]
    return found[0] if len(found) == 1 and _numbers(found[0]) else None


def _numbers(numbering: Subfield) -> list[str]:
    return re.findall("0*([0-9]+)", numbering.value)
