"""This module makes the fields of a new record from an old one, as a derivation's parts say."""

import re
from collections.abc import Iterator, Mapping, Sequence

from picalint.profiles.data_files import read_table
from picalint.profiles.derivations import Part
from picalint.records.field import Field
from picalint.records.record import Record
from picalint.records.terms import ANY_TERM, codes_for
from picalint.refactoring.drafts import Subfields, gap, subfields_of, write_field

_PLACEHOLDER = re.compile(r"\{([a-z-]+)\}")


def new_fields(old: Record, parts: Sequence[Part], known: Mapping[str, str]) -> list[str]:
    """Return the new record's lines in no order. `known` has the values for some of the gaps."""
    by_tag: dict[str, list[str]] = {}
    for field in old.fields():
        if _is_copied(field, parts) and (line := _copy(field, parts, old)):
            by_tag.setdefault(field.pica3_tag, []).append(line)
    for part in parts:
        for tag, subfields in _read(part.write, known, old):
            by_tag[tag] = [write_field(tag, subfields, old)]
        for tag, subfields in _read(part.add, known, old):
            copied = [old.format.read_field(line, old.profile) for line in by_tag.get(tag, [])]
            before = [subfield for field in copied for subfield in subfields_of(field)]
            by_tag[tag] = [write_field(tag, [*before, *subfields], old)]
    # The later parts are the more special ones, so their defaults come first.
    for part in reversed(parts):
        for tag, subfields in _read(part.default, known, old):
            by_tag.setdefault(tag, [write_field(tag, subfields, old)])
    return list(dict.fromkeys(line for lines in by_tag.values() for line in lines))


def _read(
    templates: Sequence[str], known: Mapping[str, str], old: Record
) -> Iterator[tuple[str, Subfields]]:
    """Yield the tag and subfields of each field of a part that the record's profile has."""

    def filled(value: str) -> str:
        return _PLACEHOLDER.sub(lambda name: known.get(name[1]) or gap(name[1]), value)

    for template in templates:
        tag, *subfields = template.split("$")
        if tag.strip() in old.profile.fields:
            yield tag.strip(), [(subfield[0], filled(subfield[1:])) for subfield in subfields]


def _is_copied(field: Field, parts: Sequence[Part]) -> bool:
    if not field.definition or field.definition.retired or field.is_empty:
        return False
    if not any(part.copies(field.pica3_tag) for part in parts):
        return False
    return not any(
        subfield.code == code and re.fullmatch(pattern, subfield.value)
        for part in parts
        for code, pattern in _for_field(part.omit, field)
        for subfield in field.subfields
    )


def _for_field(entries: Sequence[Sequence[str]], field: Field) -> list[tuple[str, str]]:
    """Return the subfield code and the argument of each entry that is about this field."""
    return [(code, argument) for tag, code, argument in entries if tag == field.pica3_tag]


def _copy(field: Field, parts: Sequence[Part], old: Record) -> str:
    """Return the field's line, as it was typed unless something in it has to change."""
    subfields = original = subfields_of(field)
    if not all(code for code, _ in original):
        return field.raw
    if field.role in ("creator", "contributor"):
        return _with_whole_relators(field)
    for part in parts:
        for code, pattern in _for_field(part.keep_values, field):
            subfields = [it for it in subfields if it[0] != code or re.fullmatch(pattern, it[1])]
        for code, new_code in _for_field(part.recode, field):
            subfields = _recoded(subfields, code, new_code)
    subfields = [(code, _in_rda_wording(value, field.role)) for code, value in subfields]
    if subfields == original:
        return field.raw
    subfields = [(code, value) for code, value in subfields if value]
    return write_field(field.pica3_tag, subfields, old) if subfields else ""


def _with_whole_relators(field: Field) -> str:
    """Return a name's line with both term and code of each relator, as RDA wants them.

    An old term that has no code, such as `Hrsg.`, gives way to gaps for both.
    """
    known = field.definition.subfields if field.definition else {}
    for_term = next((it for it in known.values() if it.term_for), None)
    if not for_term or not (listed := known[for_term.term_for].codes):
        return field.raw
    for_code = known[for_term.term_for]
    typed = [it for it in field.subfields if it.code in (for_term.code, for_code.code)]
    if len({subfield.code for subfield in typed}) != 1:
        return field.raw
    line = field.text
    for subfield in reversed(typed):
        name = f"relator {field.index} {subfield.span.start}"
        term, code = gap(f"{name} term"), gap(f"{name} code")
        if subfield.code == for_code.code:
            entry = listed.codes.get(subfield.value)
            terms = [it for it in entry.terms if it != ANY_TERM] if entry else []
            term, code = next(iter(terms), term), subfield.value
        elif codes := codes_for(subfield.value, listed):
            term, code = subfield.value, codes[0]
        pair = field.format.write(for_term, term) + field.format.write(for_code, code)
        line = line[: subfield.span.start] + pair + line[subfield.span.end :]
    return line


def _recoded(subfields: Subfields, code: str, new_code: str) -> list[tuple[str, str]]:
    moved = [value for its_code, value in subfields if its_code == code]
    others = [subfield for subfield in subfields if subfield[0] != code]
    if moved and new_code and all(its_code != new_code for its_code, _ in others):
        others.append((new_code, " ; ".join(moved)))
    return others


def _in_rda_wording(value: str, role: str) -> str:
    """Spell out or drop what only the older rules have, such as `[S.l.]` and `[u.a.]`."""
    for its_role, pattern, *right in read_table("old-wording.tsv"):
        if its_role == role:
            value = re.sub(pattern if right else f" ?(?:{pattern})", "".join(right), value)
    return value
