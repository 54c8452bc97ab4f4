"""Markers that were lost, doubled or mistyped, so that a field doesn't fall into its subfields."""

import re
from collections.abc import Iterator

from picalint.engine.problems import Problem, Repair, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity, by_table
from picalint.messages import Text
from picalint.profiles.definitions import FieldDefinition, SubfieldDefinition
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.spans import Span
from picalint.records.values import value_test
from picalint.rules.fields.lost_markers import lost_markers
from picalint.rules.fields.subfields import is_undefined

_SEPARATOR = re.compile(" *[,;:/+] *| +")

FLD003 = Rule(
    "FLD003",
    "malformed-field",
    Severity.ERROR,
    summary=Text(
        "A marker is missing, doubled or mistyped.",
        "Ein Steuerzeichen fehlt, steht doppelt oder ist vertippt.",
    ),
    reason=Text(
        "The markers tell the catalogue which subfield a value belongs in. Without the right one"
        " it refuses the field, or stores the value where no search finds it.",
        "An den Steuerzeichen erkennt der Katalog, in welches Unterfeld ein Wert gehört. Ohne das"
        " richtige weist er das Feld ab oder legt den Wert dort ab, wo keine Suche ihn findet.",
    ),
    fix=Text(
        "Safe where the field can be read in only one way, unsafe within free text.",
        "Sicher, wenn sich das Feld nur auf eine Art lesen lässt, unsicher in freiem Text.",
    ),
    wrong="0600 sm,mm",
    right="0600 sm;mm",
    basis=Basis.TABLES,
    gives_way=True,
)

_MEANT = Text("`{typed}` is written `{right}` here", "Statt `{typed}` muss hier `{right}` stehen")


@FLD003.on_field(where=by_table, shortcuts=True)
def malformed_field(field: Field, profile: Profile) -> Problems:
    """Only the first, since a damaged marker shifts all that follows."""
    assert field.definition
    for find in (_unmarked_text, _doubled, _run_together, _lost_in_text, _missing):
        for problem in find(field, field.definition):
            yield problem
            return


def _rewritten(field: Field, span: Span, right: str, *, safe: bool) -> Problem:
    message = _MEANT.format(typed=field.at(span), right=right)
    return Problem(field, span, message, replace(span, right, safe=safe))


def _unmarked_text(field: Field, definition: FieldDefinition) -> Iterator[Problem]:
    # The tables know little of how retired fields were typed.
    if definition.retired:
        return
    for subfield in field.subfields:
        if subfield.code or subfield.role:
            continue
        listed = [it for it in definition.subfields.values() if not it.unlisted and it.markers]
        if subfield is field.subfields[0]:
            yield from _with_marker(field, subfield, listed)
        message = Text(
            "`{typed}` has no marker of field {tag}, such as {markers}",
            "`{typed}` hat kein Steuerzeichen von Feld {tag}, etwa {markers}",
        )
        markers = ", ".join(f"`{field.format.write(it, '…')}`" for it in listed[:5])
        values = {"typed": subfield.value, "tag": field.tag, "markers": markers}
        yield Problem(field, subfield.span, message.format(**values))


def _with_marker(
    field: Field, text: Subfield, listed: list[SubfieldDefinition]
) -> Iterator[Problem]:
    """The start of a field as it was most likely meant."""
    typed, form = text.value, field.format
    fitting = [it for it in listed if (test := value_test(it)) and test(typed)]
    # In PICA+, only the sign may be lost, and the first character be the code.
    own = next((it for it in listed if form.is_plus and it.code == typed[:1]), None)
    if own and typed[1:]:
        test = value_test(own)
        if test(typed[1:]) if test else not (fitting or typed[1].islower()):
            yield _rewritten(field, text.span, form.write(own, typed[1:]), safe=False)
    if fitting:
        first = fitting[0]
        is_sure = len({it.role for it in fitting}) == 1 and (len(fitting) == 1 or bool(first.role))
        # Many a word fits a shape by chance.
        is_telling = first.codes or first.role or len(listed) == 1 or not typed.isalpha()
        right = form.write(first, typed)
        yield _rewritten(field, text.span, right, safe=is_sure and bool(is_telling))
    elif form.is_plus and (plain := [it for it in listed if not it.markers[0].before]):
        yield _rewritten(field, text.span, form.write(plain[0], typed), safe=False)


def _doubled(field: Field, definition: FieldDefinition) -> Iterator[Problem]:
    """Punctuation that is typed twice is read once as a marker, and once as text."""
    if field.format.is_plus:
        return
    for before, subfield in zip((None, *field.subfields), field.subfields, strict=False):
        opener = field.text[subfield.span.start : subfield.value_span.start].strip()
        if before and not opener:
            opener = field.text[before.value_span.end : before.span.end].strip()
        is_punctuation = opener and opener[0] not in "$ƒ!" and subfield.role != "link"
        if is_punctuation and field.text.startswith(opener, subfield.value_span.start):
            rest = subfield.value.removeprefix(opener)
            # As in `Kiel : :grafik`, a name may start with the sign.
            if field.text[subfield.value_span.start - 1] == " " and rest[:1].strip():
                continue
            start = subfield.value_span.start
            span = Span(start, start + len(subfield.value) - len(rest.lstrip(" ")))
            message = Text("The marker `{typed}` stands twice", "`{typed}` steht doppelt")
            repair = Repair(Text("Remove one", "Eines entfernen"), False, ((span, ""),))
            yield Problem(field, span, message.format(typed=opener), repair)


def _run_together(field: Field, definition: FieldDefinition) -> Iterator[Problem]:
    """Several sound codes in one subfield."""
    for subfield in field.subfields:
        own = subfield.definition
        if not own or not own.repeats or not own.codes or subfield.value in own.codes.codes:
            continue
        values = _SEPARATOR.split(subfield.value)
        if len(values) > 1 and all(value in own.codes.codes for value in values):
            right = values[0] + "".join(_again(field, own, value) for value in values[1:])
            yield _rewritten(field, subfield.value_span, right, safe=True)


def _again(field: Field, definition: SubfieldDefinition, value: str) -> str:
    markers = definition.markers_again or definition.markers
    return field.format.write(definition._replace(markers=markers), value)


def _lost_in_text(field: Field, definition: FieldDefinition) -> Iterator[Problem]:
    for span, right in lost_markers(field, definition):
        yield _rewritten(field, span, right, safe=False)


def _missing(field: Field, definition: FieldDefinition) -> Iterator[Problem]:
    if any(is_undefined(field, it) or not it.value for it in field.subfields):
        return
    codes = {it.code for it in field.subfields}
    for own in definition.subfields.values():
        if own.required and own.code not in codes:
            message = Text(
                "Field {tag} lacks `{marker}`: {name}", "In Feld {tag} fehlt `{marker}`: {name}"
            ).format(tag=field.tag, marker=field.format.write(own, "…"), name=own.name)
            yield Problem(field, field.span, message, about=own.code)
