"""This module replaces an IDN in its record and in every link to it."""

import re
from collections.abc import Iterator, Sequence

from picalint.collection.places import Place
from picalint.collection.summary import Summary
from picalint.engine.findings import Edit
from picalint.errors import PicalintError
from picalint.messages import Text
from picalint.records.identifiers import IDN, has_idn_form, idn_check_digit, is_idn
from picalint.records.line import Kind
from picalint.records.spans import Span
from picalint.records.titles import is_part_of
from picalint.refactoring.edits import replacing

_IN_HEADER = re.compile(rf"^ *SET:.*\b(?:PPN|IDN): *({IDN})\b", re.IGNORECASE)
_BETWEEN_MARKS = re.compile(rf"! *({IDN}) *(?=!)", re.IGNORECASE)

_NO_IDN = Text(
    "`{typed}` is no IDN, which has 9 to 11 digits, the last of which may be X",
    "`{typed}` ist keine IDN: Diese hat 9 bis 11 Ziffern, deren letzte ein X sein kann",
)
_WRONG_CHECK_DIGIT = Text(
    "The check digit of {idn} is wrong: the other digits call for {digit}",
    "Die Prüfziffer von {idn} ist falsch: Zu den übrigen Ziffern gehört {digit}",
)
_TAKEN = Text("{idn} is taken by `{title}`", "{idn} ist schon an `{title}` vergeben")
_GIVEN_UP = Text(
    "{idn} is taken: it is a former IDN of `{title}`",
    "{idn} ist schon vergeben: Es ist eine frühere IDN von `{title}`",
)
_AMBIGUOUS = Text(
    "Both `{title}` and `{other}` have the IDN {idn}, so its links may mean either: correct one of"
    " them by hand",
    "`{title}` und `{other}` haben beide die IDN {idn}, die Verknüpfungen sind also mehrdeutig:"
    " Berichtigen Sie eine der beiden von Hand",
)


def idns_in_line(record: Summary, index: int) -> list[Place]:
    """Return where a line has its record's IDN or a link. A wrong check digit counts too."""
    line, field = record.record.lines[index], record.record.field(index)
    if line.kind is Kind.COMMENT:
        return []
    spans = {it.value_span for it in field.with_role("link") if has_idn_form(it.value.upper())}
    if field.role == "idn" and has_idn_form(field.at(field.value_span).upper()):
        spans.add(field.value_span)
    if line.kind is Kind.HEADER:
        spans.update(Span(*found.span(1)) for found in _IN_HEADER.finditer(field.text))
    elif not field.format.is_plus and (spans or not field.definition):
        # These are links in fields that the profile lacks, in wrapped lines and after expansions.
        spans.update(Span(*found.span(1)) for found in _BETWEEN_MARKS.finditer(field.text))
    return [Place(record, field, span) for span in sorted(spans)]


def idn_at(place: Place) -> str:
    return place.field.at(place.span).upper()


def renaming(
    old: str, typed: str, records: Sequence[Summary], in_reference: Summary | None = None
) -> list[Edit]:
    """Return the edits that replace an IDN, or raise `PicalintError` if the new one won't do.

    `in_reference` is the record that has the new IDN in a reference, if there is one.
    """
    new = typed.strip().upper()
    if not has_idn_form(new):
        raise PicalintError(_NO_IDN.format(typed=typed))
    if not is_idn(new):
        raise PicalintError(_WRONG_CHECK_DIGIT.format(idn=new, digit=idn_check_digit(new[:-1])))
    if new == old:
        return []
    _refuse_conflicts(old, new, records, in_reference)
    return [replacing(place, new) for record in records for place in _places_of(old, record)]


def _refuse_conflicts(
    old: str, new: str, records: Sequence[Summary], in_reference: Summary | None
) -> None:
    owners = [record for record in records if record.idn == old]
    for record in records:
        if record.idn == new:
            raise PicalintError(_TAKEN.format(idn=new, title=record.title))
        if new in record.former_idns and record.idn != old:
            raise PicalintError(_GIVEN_UP.format(idn=new, title=record.title))
    # One record may be there twice, as in PICA3 and in PICA+. Then both copies are renamed.
    for other in owners[1:]:
        if not _have_one_title(owners[0], other):
            raise PicalintError(
                _AMBIGUOUS.format(idn=old, title=owners[0].title, other=other.title)
            )
    # A reference may well have this very record under its right IDN.
    if in_reference and owners and not _have_one_title(owners[0], in_reference):
        raise PicalintError(_TAKEN.format(idn=new, title=in_reference.title))


def _have_one_title(record: Summary, other: Summary) -> bool:
    has_same_words = is_part_of(record.title, other.title) and is_part_of(other.title, record.title)
    return has_same_words and record.physical_form == other.physical_form


def _places_of(idn: str, record: Summary) -> Iterator[Place]:
    """Yield the places of an IDN. Only the few records that hold its digits are read."""
    digits = idn[:-1]
    is_known = record.idn == idn or any(link.target == idn for link in record.all_links)
    if is_known or digits.encode() in record.encoded_text:
        for line in record.record.lines:
            if digits in line.text:
                yield from (it for it in idns_in_line(record, line.index) if idn_at(it) == idn)
