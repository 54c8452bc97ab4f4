"""FLD003 reports lost, doubled and mistyped markers, which keep a field from being split."""

import re
from collections.abc import Iterator

from picalint.engine.problems import Problem, Repair, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity, by_table
from picalint.messages import Text
from picalint.profiles.definitions import FieldDefinition, SubfieldDefinition
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.spans import Span
from picalint.records.values import takes_any_text, value_test
from picalint.rules.fields.lost_markers import lost_markers
from picalint.rules.fields.subfields import is_undefined

_YEAR = re.compile("(?:1[5-9]|20)[0-9]{2}")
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
        "Safe where only one subfield can take the value. Unsafe where the fix chooses one.",
        "Sicher, wenn nur ein Unterfeld den Wert aufnehmen kann. Unsicher, wenn die Korrektur"
        " eines auswählt.",
    ),
    wrong="0600 sm,mm",
    right="0600 sm;mm",
    basis=Basis.TABLES,
    gives_way=True,
)

_SURELY_MEANT = Text(
    "`{typed}` is written `{right}` here", "Statt `{typed}` muss hier `{right}` stehen"
)
_PROBABLY_MEANT = Text(
    "A marker is missing or mistyped in `{typed}`; did you mean `{right}`?",
    "In `{typed}` fehlt ein Steuerzeichen, oder es ist vertippt; ist `{right}` gemeint?",
)


@FLD003.on_field(where=by_table, in_holdings=True, shortcuts=True)
def malformed_field(field: Field, profile: Profile) -> Problems:
    """Report only the first fault, since a damaged marker shifts all that follows."""
    assert field.definition
    for find in (_unmarked_text, _doubled, _run_together, _lost_in_text, missing_subfields):
        for problem in find(field, field.definition):
            yield problem
            return


def _rewritten(field: Field, span: Span, right: str, *, safe: bool) -> Problem:
    wording = _SURELY_MEANT if safe else _PROBABLY_MEANT
    message = wording.format(typed=field.at(span), right=right)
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
            "`{typed}` lacks its marker; field {tag} has, for example, {markers}",
            "Vor `{typed}` fehlt das Steuerzeichen; Feld {tag} kennt etwa {markers}",
        )
        written = [field.format.write(it, "…") for it in listed]
        markers = ", ".join([f"`{it}`" for it in written if it != "…"][:5])
        if not markers:
            message = Text(
                "`{typed}` belongs to no subfield of field {tag}",
                "`{typed}` gehört zu keinem Unterfeld von Feld {tag}",
            )
        values = {"typed": subfield.value, "tag": field.tag, "markers": markers}
        yield Problem(field, subfield.span, message.format(**values))


def _with_marker(
    field: Field, text: Subfield, listed: list[SubfieldDefinition]
) -> Iterator[Problem]:
    """Suggest a marker for the text that starts a field, if one subfield is the likeliest."""
    typed, format = text.value, field.format
    fitting = [it for it in listed if (test := value_test(it)) and test(typed)]
    if _YEAR.fullmatch(typed):  # It fits a volume too, as nearly any text does.
        fitting = [it for it in fitting if not takes_any_text(it)]
    # In PICA+, only the sign may be lost, and the first character be the code.
    own = next((it for it in listed if format.is_plus and it.code == typed[:1]), None)
    if own and typed[1:]:
        test = value_test(own)
        if test(typed[1:]) if test else not (fitting or typed[1].islower()):
            yield _rewritten(field, text.span, format.write(own, typed[1:]), safe=False)
    if fitting:
        has_one_subfield = field.definition is not None and len(field.definition.subfields) == 1
        right = format.write(fitting[0], typed)
        yield _rewritten(field, text.span, right, safe=has_one_subfield)
    elif format.is_plus and (plain := [it for it in listed if not it.markers[0].before]):
        yield _rewritten(field, text.span, format.write(plain[0], typed), safe=False)


def _doubled(field: Field, definition: FieldDefinition) -> Iterator[Problem]:
    """Find punctuation that is typed twice, and so is read once as a marker and once as text."""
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
    """Find several sound codes in one subfield, as in `0600 sm,mm`."""
    for subfield in field.subfields:
        own = subfield.definition
        if not own or not own.repeats or not own.codes or subfield.value in own.codes.codes:
            continue
        values = _SEPARATOR.split(subfield.value)
        if len(values) > 1 and all(value in own.codes.codes for value in values):
            right = values[0] + "".join(_again(field, own, value) for value in values[1:])
            others = [it for it in definition.subfields.values() if it is not own]
            is_ambiguous = any(it.codes and values[-1] in it.codes.codes for it in others)
            yield _rewritten(field, subfield.value_span, right, safe=not is_ambiguous)


def _again(field: Field, definition: SubfieldDefinition, value: str) -> str:
    markers = definition.markers_again or definition.markers
    return field.format.write(definition._replace(markers=markers), value)


def _lost_in_text(field: Field, definition: FieldDefinition) -> Iterator[Problem]:
    for span, right in lost_markers(field, definition):
        yield _rewritten(field, span, right, safe=False)


_LACKS_SUBFIELD = Text(
    "Field {tag} lacks `{marker}` ({name})", "In Feld {tag} fehlt `{marker}` ({name})"
)
_LACKS_FIRST_SUBFIELD = Text(
    "Field {tag} lacks the value that stands without a marker ({name})",
    "In Feld {tag} fehlt der Wert, der ohne Steuerzeichen steht ({name})",
)


def missing_subfields(field: Field, definition: FieldDefinition) -> Iterator[Problem]:
    if any(is_undefined(field, it) or not it.value for it in field.subfields):
        return
    codes = {it.code for it in field.subfields}
    for own in definition.subfields.values():
        if not codes.isdisjoint(own.excused_by):
            continue
        if own.required and own.code not in codes:
            marker = field.format.write(own, "…")
            wording = _LACKS_FIRST_SUBFIELD if marker == "…" else _LACKS_SUBFIELD
            message = wording.format(tag=field.tag, marker=marker, name=own.name)
            yield Problem(field, field.span, message, about=own.code)
