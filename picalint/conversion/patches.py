"""This module writes the difference between a record and its fixed version as PICA Patch.

The specification is at https://format.gbv.de/pica/patch/specification.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from picalint.conversion import losses
from picalint.conversion.losses import Loss
from picalint.conversion.records import start_of_second_record, stored_fields
from picalint.conversion.to_plus import StoredField
from picalint.formats.expansions import EXPANSION_CODE, LINK_CODE, glued_idn
from picalint.formats.writers import PlusField, plain_line
from picalint.messages import Text
from picalint.records.field import TITLE_LEVEL
from picalint.records.identifiers import has_idn_form
from picalint.records.line import Kind
from picalint.records.record import Record

_IDN_TAG = "003@"
_COMPARE, _REMOVE, _ADD = _MARKS = " -+"

_NO_IDN = Text("it has no IDN", "er hat keine IDN")
_BAD_IDN = Text(
    "a patch finds its record by the IDN, which is faulty",
    "ein Patch findet seinen Datensatz über die IDN, und diese ist fehlerhaft",
)
_TWO_RECORDS = Text(
    "a blank line is missing between it and the next record",
    "zwischen ihm und dem nächsten Datensatz fehlt die Leerzeile",
)
_UNKNOWN_FIELD = Text(
    "it is unsure what the catalogue stores. In PICA+, {loss}",
    "es ist unsicher, was der Katalog speichert. In PICA+ gilt: {loss}",
)
_GUESSED_ENCODING = Text(
    "the encoding of `{field}` is only guessed; `--encoding` names it",
    "die Kodierung von `{field}` ist nur geraten; `--encoding` gibt sie an",
)


class Patch(NamedTuple):
    """This is what can be sent to the catalogue for one record."""

    text: str = ""
    """The text is empty if nothing changes in PICA+, or if there is an obstacle."""
    obstacle: Text | None = None
    """This says why the record's fixes can't be written as a patch."""
    changes_holdings: bool = False
    """This is true if fixes to the holdings are left out. A patch has fields of one level only."""


def patch_between(
    before: Record, after: Record, inexact: Mapping[int, Text], *, is_encoding_guessed: bool
) -> Patch:
    """Return the patch that turns `before` into `after`.

    `inexact` has, by their index, the lines of `before` that are not quite what its file says.
    """
    old, new = stored_fields(before), stored_fields(after)
    old_lines, new_lines = _plain_lines(old, before), _plain_lines(new, after)
    changed = [*(old_lines - new_lines), *(new_lines - old_lines)]
    in_title = {line for line in changed if line.startswith(TITLE_LEVEL)}
    changes_holdings = len(in_title) < len(changed)
    doubts = [*_doubts(old, before, after, inexact), *_doubts(new, after, before, {})]
    if not in_title and not doubts:
        return Patch(changes_holdings=changes_holdings)
    idn_line = f"{_IDN_TAG} $0{before.idn}"
    if not before.idn:
        return Patch(obstacle=_NO_IDN)
    if start_of_second_record(before) is not None:
        return Patch(obstacle=_TWO_RECORDS)
    # To a catalogue, a removed 003@ would mean that the record is to be deleted.
    changes_idn = any(line.startswith(_IDN_TAG) for line in in_title)
    if changes_idn or idn_line not in old_lines or not has_idn_form(before.idn):
        return Patch(obstacle=_BAD_IDN)
    if doubts:
        return Patch(obstacle=_UNKNOWN_FIELD.format(loss=doubts[0].text))
    marked = [(_COMPARE, idn_line), *_marked_lines(in_title, old_lines, new_lines)]
    if is_encoding_guessed:
        for mark, line in marked:
            if mark == _REMOVE and not line.isascii():
                return Patch(obstacle=_GUESSED_ENCODING.format(field=line))
    marked.sort(key=lambda it: (it[1].partition(" ")[0], _MARKS.index(it[0])))
    text = "".join(f"{mark} {line}\n" for mark, line in marked)
    return Patch(text, changes_holdings=changes_holdings)


def _marked_lines(
    changed: set[str], old_lines: Counter[str], new_lines: Counter[str]
) -> Iterator[tuple[str, str]]:
    """Yield the lines to remove and to add, each with its mark, in the order of the record."""
    for line in old_lines:
        if line in changed and old_lines[line] > new_lines[line]:
            yield _REMOVE, line
    # A patch removes all identical fields, so the one that remains of a double is added again.
    for line in new_lines:
        if line in changed:
            yield _ADD, line


def _doubts(
    stored: list[StoredField], record: Record, other: Record, inexact: Mapping[int, Text]
) -> Iterator[Loss]:
    """Yield what is lost in PICA+ of the title's lines that the other version lacks."""
    unchanged = {line.raw for line in other.lines}
    for it in stored:
        line = record.lines[it.place]
        if line.raw in unchanged or line.kind in (Kind.COMMENT, Kind.HEADER):
            continue
        is_in_title = it.field.tag[0] == TITLE_LEVEL if it.field else line.kind is not Kind.HOLDINGS
        # A field that is written as it was typed is no risk: if it is wrong, the patch is refused.
        is_lost = not it.field or it.loss == losses.BELOW_HOLDINGS
        cause = inexact.get(it.place) or (it.loss if is_lost else None)
        if is_in_title and cause and cause != losses.EMPTY:
            yield Loss(it.place, line.raw, cause)


def _plain_lines(stored: list[StoredField], record: Record) -> Counter[str]:
    fields = (it.field for it in stored if it.field)
    return Counter(plain_line(_as_in_catalogue(it, record)) for it in fields)


def _as_in_catalogue(field: PlusField, record: Record) -> PlusField:
    """Drop the occurrence `/00`, and put into `$8` an expansion that a download glues to `$9`."""
    subfields: list[tuple[str, str]] = []
    has_expansion = any(code == EXPANSION_CODE for code, _ in field.subfields)
    may_be_glued = record.format.is_plus and not has_expansion
    for code, value in field.subfields:
        if code == LINK_CODE and may_be_glued and (idn := glued_idn(value)):
            subfields += [(code, idn), (EXPANSION_CODE, value[len(idn) :])]
        else:
            subfields.append((code, value))
    return PlusField(field.tag.removesuffix("/00"), subfields)
