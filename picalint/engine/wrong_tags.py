"""This module recognises a field that was pasted under the wrong tag, so that it gets one finding.

In `4201 $d1$j1977$n6$k1982`, each marker is unknown. The one fault is that the tag is not 4024.
"""

from collections.abc import Iterator
from functools import cache

from picalint.engine.fix_safety import CheckLine
from picalint.engine.rule import Phase, RuleProblem, Severity
from picalint.messages import Text
from picalint.profiles.definitions import FieldDefinition
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.line import Line
from picalint.records.record import Record
from picalint.records.values import takes_any_text, value_test

# These limits keep a file full of faulty lines quick to check.
_MOST_CANDIDATES = 16
_LONGEST_LINE = 2000
_MANY_MARKERS = 3

_FITS_OTHER_FIELD = Text(
    "{message}. Is the tag wrong? The content would fit {tag} ({name})",
    "{message}. Ist die Feldnummer falsch? Der Inhalt würde zu {tag} ({name}) passen",
)
_FITS_NO_FIELD = Text(
    "{message}. Is the tag wrong? Most of the line's markers are unknown here",
    "{message}. Ist die Feldnummer falsch? Die meisten Steuerzeichen der Zeile sind hier unbekannt",
)


def with_one_per_wrong_tag(
    found: list[RuleProblem], record: Record, check_line: CheckLine
) -> list[RuleProblem]:
    """Return the problems, with a single one for each line whose tag is probably the fault."""
    by_line: dict[Line, list[RuleProblem]] = {}
    for it in filter(_may_follow_from_tag, found):
        by_line.setdefault(it.line, []).append(it)
    replacements: dict[Line, RuleProblem] = {}
    for line, in_line in by_line.items():
        # Faults that each have a repair are understood as typos in the right field.
        if len(in_line) > 1 and not all(it.problem.repair for it in in_line):
            if single := _single_problem(in_line, record, check_line):
                replacements[line] = single
    kept = [it for it in found if it.line not in replacements or not _may_follow_from_tag(it)]
    return kept + list(replacements.values())


def _may_follow_from_tag(it: RuleProblem) -> bool:
    """Infos, faulty characters and a project's own rules are reported whatever the tag."""
    is_built_in = it.rule.basis is not None
    is_fault = it.rule.phase > Phase.CHARACTERS and it.rule.severity is not Severity.INFO
    return is_built_in and is_fault and it.line.is_title_field


def _single_problem(
    in_line: list[RuleProblem], record: Record, check_line: CheckLine
) -> RuleProblem | None:
    field = record.field(in_line[0].line.index)
    unknown = [it for it in field.subfields if it.code and not it.definition]
    starts = {it.span.start for it in unknown}
    at_markers = [it for it in in_line if it.problem.span.start in starts]
    in_content = [it for it in in_line if it.problem.span.start >= field.start]
    # A problem with a repair suggests another marker, which would distract from the tag.
    plain = [it for it in at_markers if not it.problem.repair]
    first = min(plain or at_markers or in_content or in_line, key=lambda it: it.problem.span)
    message = first.problem.message
    message = Text(message.en.removesuffix("?"), message.de.removesuffix("?"))
    if other := _fitting_field(field, in_line, record, check_line):
        tag = record.own_tag(other.tag)
        message = _FITS_OTHER_FIELD.format(message=message, tag=tag, name=other.name)
    elif len(at_markers) >= _MANY_MARKERS and 2 * len(unknown) > len(field.subfields):
        message = _FITS_NO_FIELD.format(message=message)
    else:
        return None
    return first._replace(problem=first.problem._replace(message=message, repair=None))


def _fitting_field(
    field: Field, in_line: list[RuleProblem], record: Record, check_line: CheckLine
) -> FieldDefinition | None:
    """Return a field under whose tag the line is sound, if that is more than chance."""
    if len(field.text) > _LONGEST_LINE:
        return None
    faulty = [it for it in field.subfields if _is_marked_as_faulty(it, in_line)]
    unknown = [it for it in faulty if it.code and not it.definition]
    if not unknown and (len(faulty) < 2 or len(faulty) < len(field.subfields) - 1):
        return None
    best, most_confirmed = None, -1
    for definition in _candidates(field, faulty, record.profile)[:_MOST_CANDIDATES]:
        text = f"{record.own_tag(definition.tag)} {field.content}"
        other = record.format.read_field(text, record.profile)
        if not all(it.definition for it in other.subfields):
            continue
        confirmed = [it.value for it in other.subfields if _is_confirmed(it, record.profile)]
        is_confirmed = any(it.value in confirmed for it in faulty)
        is_confirmed = is_confirmed or len(confirmed) == len(other.subfields)
        has_many_markers = len(unknown) > 1 or (bool(unknown) and len(faulty) >= _MANY_MARKERS)
        if (is_confirmed or has_many_markers) and len(confirmed) > most_confirmed:
            if not check_line(record, field.index, text):
                best, most_confirmed = definition, len(confirmed)
    return best


def _is_marked_as_faulty(subfield: Subfield, in_line: list[RuleProblem]) -> bool:
    start, end = subfield.span
    return any(it.problem.span.start < end and start < it.problem.span.end for it in in_line)


def _is_confirmed(subfield: Subfield, profile: Profile) -> bool:
    """Return whether a value is a code, a number or a label that belongs in its subfield."""
    if subfield.role == "label":
        return subfield.value in profile.labels
    if not subfield.definition or takes_any_text(subfield.definition):
        return False
    test = value_test(subfield.definition)
    return bool(test and test(subfield.value))


def _candidates(field: Field, faulty: list[Subfield], profile: Profile) -> list[FieldDefinition]:
    """Return the other fields that have the line's unknown markers, or take its faulty values."""
    codes = frozenset(it.code for it in faulty if it.code and not it.definition)
    if codes:
        fields = _fields_with_codes(codes, field.format.is_plus, profile)
    else:
        fields = list(_fields_taking(faulty[0].value, profile))
    label = profile.labels.get(field.subfields[0].value)
    if label and label.tag in profile.fields:
        fields = [profile.fields[label.tag], *fields]
    return [it for it in fields if it is not field.definition]


def _fields_with_codes(
    codes: frozenset[str], is_plus: bool, profile: Profile
) -> list[FieldDefinition]:
    return [it for it, known in _codes_by_field(is_plus, profile) if codes <= known]


@cache
def _codes_by_field(is_plus: bool, profile: Profile) -> list[tuple[FieldDefinition, set[str]]]:
    """Return each field with the characters that may follow `$` in it."""
    fields = []
    for definition in _title_fields(profile):
        subfields = definition.subfields.values()
        markers = [marker for it in subfields for marker in it.markers + it.markers_again]
        typed = {marker.before[1] for marker in markers if marker.is_dollar}
        fields.append((definition, set(definition.subfields) if is_plus else typed))
    return fields


def _fields_taking(value: str, profile: Profile) -> Iterator[FieldDefinition]:
    for definition in _fields_with_formal_start(profile):
        test = value_test(next(iter(definition.subfields.values())))
        if test and test(value):
            yield definition


@cache
def _fields_with_formal_start(profile: Profile) -> list[FieldDefinition]:
    fields = _title_fields(profile)
    return [it for it in fields if not takes_any_text(next(iter(it.subfields.values())))]


@cache
def _title_fields(profile: Profile) -> list[FieldDefinition]:
    """Return the fields that cataloguers type. Those with a role are common, so they come first."""
    fields = dict.fromkeys(profile.fields.values())
    typed = [it for it in fields if it.subfields and not (it.holdings or it.system or it.retired)]
    return sorted((it for it in typed if it.role != "prose"), key=lambda it: not it.role)
