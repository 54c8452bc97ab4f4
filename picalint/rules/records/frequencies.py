"""This rule compares the code of a frequency with the note that gives it in words."""

import re

from picalint.engine.problems import Problem
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.intact import only_field
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.records.terms import codes_for

_NOTE = re.compile(r"Erscheint (?P<term>[^,;]+?)\.?$|Erscheinungsweise: (?P<other>[^,;]+?)\.?$")

REC023 = Rule(
    "REC023",
    "frequency-mismatch",
    Severity.WARNING,
    summary=Text(
        "The frequency in 1800 is not that of the note in 4201.",
        "Die Frequenz in 1800 ist nicht die der Anmerkung in 4201.",
    ),
    reason=Text(
        "Usually the frequency changed, and only one of the two was brought up to date. Only a note"
        " as plain as `Erscheint monatlich` is compared.",
        "Meist hat sich die Frequenz geändert, und nur eine der beiden Angaben wurde nachgeführt."
        " Verglichen wird nur eine so schlichte Anmerkung wie `Erscheint monatlich`.",
    ),
    wrong="1800 q\n4201 Erscheint monatlich",
    right="1800 m;q\n4201 Erscheint monatlich",
    basis=Basis.INFERENCE,
)


@REC023.on_record(lambda record: "Erschein" in record.text)
def frequency_mismatch(record: Record, profile: Profile) -> Problems:
    for line in record.lines_by_tag.get(profile.tag_of["remark"], ()):
        if "Erschein" not in line.text or not (coded := only_field(record, "frequency")):
            continue
        remark, definition = record.field(line.index), coded.subfields[0].definition
        note = _NOTE.fullmatch(remark.text, *remark.value_span)
        if not note or not definition or not definition.codes:
            continue
        span = Span(*note.span(note.lastgroup or 0))
        meant = set(codes_for(remark.at(span), definition.codes))
        given = {subfield.value for subfield in coded.subfields}
        if meant and meant.isdisjoint(given) and given <= definition.codes.codes.keys():
            message = Text(
                "`{term}` has the code `{code}`, which {tag} lacks: correct one of them",
                "Zu `{term}` gehört der Code `{code}`, der in {tag} fehlt: eine der Angaben"
                " berichtigen",
            ).format(term=remark.at(span), code=min(meant), tag=coded.tag)
            yield Problem(remark, span, message)
