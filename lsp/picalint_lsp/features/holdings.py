"""This module tells which copy a line belongs to, and what its coded holdings say in words."""

from picalint.formats.line_formats import read_record
from picalint.messages import Text
from picalint.records.field import Field
from picalint.records.holdings import Library
from picalint.records.line import Kind
from picalint_lsp.features.request import Request

_COPY = Text("Copy {number}", "Exemplar {number}")
_NEXT_RUN, _RUNS_ON = "0", "6"


def library_above(request: Request, line: int) -> Library | None:
    """Return the library whose holdings the lines above this one end with, as far as they go.

    The line itself may be half typed, so it is not read.
    """
    lines, first = request.document.lines, line
    while first > 0 and lines[first - 1].strip():
        first -= 1
    text = "\n".join(request.document.line(above) for above in range(first, line))
    if not text:
        return None
    record = read_record(text, request.profile_at(line - 1), request.format_at(line - 1))
    # Some holdings fields may stand among those of the title, and start nothing.
    has_started = record.format.is_plus or any(
        it.kind is Kind.HEADER or record.profile.starts_holdings(it.tag) for it in record.lines
    )
    ends_with_title = record.lines[-1].kind is Kind.FIELD
    return (
        record.libraries[-1] if record.libraries and has_started and not ends_with_title else None
    )


def copy_at(request: Request, line: int) -> str:
    """Name the copy that a line belongs to, with its library and shelf mark if they are given."""
    library = library_above(request, line + 1)
    if not library or not library.copies or (number := library.copies[-1].number) is None:
        return ""
    names = [_COPY.format(number=number).get(request.lang)]
    for owner in library.copies[-1].fields_with("owner"):
        names += [owner.at(owner.expansion)] if owner.expansion else []
    if library.heading:
        names.append(library.heading.text.strip())
    return " · ".join(names)


def holdings_in_words(field: Field) -> str:
    """Write `$d1$j1962$n15$k1976$0 $d20$j1981$6` as `1.1962 - 15.1976; 20.1981 -`."""
    if field.role != "coded-holdings":
        return ""
    words, previous = "", ""
    for subfield in field.subfields:
        side, _, part = subfield.role.partition("-")
        if subfield.code == _NEXT_RUN:
            words, previous = words + "; ", ""
        elif subfield.code == _RUNS_ON:
            words += " -"
        elif part in ("volume", "year"):
            joint = "." if side == previous else " - " if side == "last" else ""
            words, previous = words + joint + subfield.value.strip(), side
    return words
