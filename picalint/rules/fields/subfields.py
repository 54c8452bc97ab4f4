"""These rules report subfields that a field doesn't have, or may have only once."""

import re
from bisect import bisect_left

from picalint.engine.problems import Problem, Repair, removal, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity, by_table
from picalint.messages import Text
from picalint.profiles.definitions import UNMARKED, SubfieldDefinition
from picalint.profiles.model import Profile
from picalint.records.dollar_signs import is_likely_text, splits_word
from picalint.records.field import COUNTER, Field, Subfield
from picalint.records.spans import Span
from picalint.records.values import takes_any_text, value_test

# Downloads don't double a dollar sign in text.
_PRICE_OR_FORMULA = re.compile(r"\$(?:[0-9][0-9.,]*(?:[kKmM]|bn)?|[^$]{1,60}\$)(?![\w$])")

FLD001 = Rule(
    "FLD001",
    "undefined-subfield",
    Severity.ERROR,
    summary=Text("The field has no such marker.", "Das Feld kennt dieses Steuerzeichen nicht."),
    reason=Text(
        "The catalogue refuses the field, or takes the marker for text. Each catalogue has its own"
        " markers: K10plus puts `$h` before the statement of responsibility, the ZDB ` / `. A"
        " dollar sign in text is typed as `$$`.",
        "Der Katalog weist das Feld ab oder hält das Steuerzeichen für Text. Jeder Katalog hat"
        " eigene Steuerzeichen: K10plus setzt `$h` vor die Verantwortlichkeitsangabe, die ZDB"
        " ` / `. Ein Dollarzeichen im Text wird als `$$` erfasst.",
    ),
    fix=Text(
        "Unsafe: writes the marker that was probably meant.",
        "Unsicher: schreibt das vermutlich gemeinte Steuerzeichen.",
    ),
    wrong="0500 Abxz\n4000 Seewind$hVerein der Fördeschiffer",
    right="0500 Abxz\n4000 Seewind / Verein der Fördeschiffer",
    basis=Basis.TABLES,
    gives_way=True,
)


@FLD001.on_field(where=by_table, in_holdings=True, shortcuts=True)
def undefined_subfield(field: Field, profile: Profile) -> Problems:
    for subfield in field.subfields:
        if is_undefined(field, subfield):
            yield _undefined(field, subfield)


def is_undefined(field: Field, subfield: Subfield) -> bool:
    """Return whether a subfield starts with a marker that the field lacks, and that is no text."""
    if subfield.definition or not subfield.code:
        return False
    if field.format.is_plus:
        # In holdings, `$x` tells apart the fields that share a PICA+ tag.
        is_counted = field.definition is not None and COUNTER in field.definition.plus_tag
        return not (is_counted and subfield.code == COUNTER[-1])
    if subfield.role:
        return False
    if _PRICE_OR_FORMULA.match(field.text, subfield.span.start):
        return _follows_year(field, subfield) or _lost_code(field, subfield) is not None
    own, before = _by_code(field, subfield.code), _subfield_before(field, subfield)
    if not own or not _is_unmarked(own) or not subfield.value:
        return True
    # The subfield without a marker takes its code before a blank, and wherever else its marker
    # can't tell where it starts.
    if not before:
        return field.text[subfield.span.start + 2 : subfield.span.start + 3] != " "
    return bool(own.markers_again) and before.definition is own


def _subfield_before(field: Field, subfield: Subfield) -> Subfield | None:
    place = bisect_left(field.subfields, subfield.span.start, key=lambda it: it.span.start)
    return field.subfields[place - 1] if place else None


def _follows_year(field: Field, subfield: Subfield) -> bool:
    before = _subfield_before(field, subfield)
    return before is not None and before.role in ("first-year", "last-year")


def _lost_code(field: Field, subfield: Subfield) -> SubfieldDefinition | None:
    """Return the subfield whose code is missing before a number, as `b` is in `1965$1976`."""
    before, number = _subfield_before(field, subfield), subfield.code + subfield.value
    if not (field.definition and before and before.definition and number[:4].isdigit()):
        return None
    if not before.value.isdigit():  # After text, it may be a price.
        return None
    listed = list(field.definition.subfields.values())
    for later in listed[listed.index(before.definition) + 1 :]:
        test = value_test(later)
        if test and test(number) and not takes_any_text(later):
            return None if any(it.code == later.code for it in field.subfields) else later
    return None


def _by_code(field: Field, code: str) -> SubfieldDefinition | None:
    return field.definition.subfields.get(code) if field.definition else None


def _is_unmarked(definition: SubfieldDefinition | None) -> bool:
    return definition is not None and (not definition.markers or UNMARKED in definition.markers)


def marker_span(subfield: Subfield) -> Span:
    """Return the span of the `$` and the code that start a subfield."""
    return Span(subfield.span.start, subfield.span.start + 2)


_HAS_OTHER_MARKER = Text(
    "Field {tag} has no `{typed}`; the subfield “{name}” is written `{right}`",
    "Feld {tag} hat kein `{typed}`; das Unterfeld „{name}“ wird als `{right}` erfasst",
)
_HAS_NO_MARKER = Text(
    "Field {tag} has no `{typed}`; the subfield “{name}” takes no marker",
    "Feld {tag} hat kein `{typed}`; das Unterfeld „{name}“ steht ohne Steuerzeichen",
)


def _undefined(field: Field, subfield: Subfield) -> Problem:
    if lost := _lost_code(field, subfield):
        right = field.format.write(lost, subfield.code + subfield.value)
        message = Text(
            "The subfield's code is missing in `{typed}`; did you mean `{right}` ({name})?",
            "In `{typed}` fehlt der Code des Unterfelds; ist `{right}` ({name}) gemeint?",
        ).format(typed=field.at(subfield.span), right=right, name=lost.name)
        return Problem(field, subfield.span, message, replace(subfield.span, right, safe=False))
    span, meant = marker_span(subfield), _meant(field, subfield)
    values = {"tag": field.tag, "typed": field.at(span)}
    if not meant or not subfield.value or _would_cut_text(field, subfield, meant):
        message = Text("Field {tag} has no `{typed}`", "Feld {tag} hat kein `{typed}`")
        return Problem(field, span, message.format(**values))
    right = field.format.write(meant, "…")
    wording = _HAS_NO_MARKER if right == "…" else _HAS_OTHER_MARKER
    message = wording.format(**values, name=meant.name, right=right)
    start = len(field.text[: span.start].rstrip(" ")) if span.start > field.start else span.start
    before, _, after = field.format.write(meant, "\n").partition("\n")
    changes = [(Span(start, subfield.value_span.start), before)]
    if after:
        changes.append((Span(subfield.span.end, subfield.span.end), after))
    title = replace(span, right, safe=False).title
    if right == "…":
        title = Text("Remove `{typed}`", "`{typed}` entfernen").format(**values)
    return Problem(field, span, message, Repair(title, False, tuple(changes)))


def _would_cut_text(field: Field, subfield: Subfield, meant: SubfieldDefinition) -> bool:
    """Return whether the new marker would take a letter from a word, or a digit from a number."""
    if subfield.code.isdigit() and subfield.value[0].isdigit():
        return meant.code != subfield.code
    if value_test(meant):
        return False
    if subfield is field.subfields[0]:
        return not field.format.is_plus and subfield.value[0].islower()
    return (splits_word if meant.code == subfield.code else is_likely_text)(field, subfield)


def _meant(field: Field, subfield: Subfield) -> SubfieldDefinition | None:
    """Return the subfield with that code in either case, or the only one that takes the value."""
    assert field.definition
    used = {it.code for it in field.subfields if it.definition}
    free = [
        it
        for it in field.definition.subfields.values()
        if (it.repeats or it.code not in used) and it.markers and not it.unlisted
        if field.format.is_plus or it.markers[0].before or subfield is field.subfields[0]
    ]
    free += [
        it._replace(markers=it.markers_again)
        for it in field.definition.subfields.values()
        if it.markers_again and it.code == subfield.code and it.code in used and it not in free
    ]
    fitting = [it for it in free if (test := value_test(it)) and test(subfield.value)]
    for code in (subfield.code, subfield.code.swapcase()):
        for it in free:
            if it.code == code and (it in fitting or not value_test(it)):
                return it
    return fitting[0] if len(fitting) == 1 else None


FLD002 = Rule(
    "FLD002",
    "unrepeatable-subfield",
    Severity.ERROR,
    summary=Text(
        "A subfield that doesn't repeat stands twice.",
        "Ein nicht wiederholbares Unterfeld steht zweimal.",
    ),
    reason=Text(
        "The catalogue refuses the field. One of the two has the wrong marker, or belongs in a"
        " field of its own.",
        "Der Katalog weist das Feld ab. Eines der beiden hat das falsche Steuerzeichen oder gehört"
        " in ein eigenes Feld.",
    ),
    fix=Text("Unsafe: removes an exact copy.", "Unsicher: entfernt eine wörtliche Wiederholung."),
    wrong="1100 1962$b1976$b1976",
    right="1100 1962$b1976",
    basis=Basis.TABLES,
    gives_way=True,
)


@FLD002.on_field(where=by_table, in_holdings=True, shortcuts=True)
def unrepeatable_subfield(field: Field, profile: Profile) -> Problems:
    first: dict[str, Subfield] = {}
    for subfield in field.subfields:
        definition = subfield.definition
        if not definition and _is_unmarked(own := _by_code(field, subfield.code)):
            definition = own
        if not definition or definition.repeats or not subfield.value:
            continue
        earlier = first.setdefault(definition.code, subfield)
        if earlier is not subfield:
            message = Text(
                "{name}{code} may stand only once in field {tag}",
                "{name}{code} darf in Feld {tag} nur einmal stehen",
            ).format(
                name=definition.name,
                code=f" (`${definition.code}`)" if field.format.is_plus else "",
                tag=field.tag,
            )
            repair = None
            # With anything between them, the two may be of fields that ran together.
            is_next = not field.text[earlier.span.end : subfield.span.start].strip()
            if is_next and subfield.value == earlier.value and subfield.role != "link":
                title = Text("Remove the copy", "Wiederholung entfernen")
                repair = Repair(title, False, (removal(field, subfield.span),))
            yield Problem(field, subfield.span, message, repair)
