"""This module transcribes a MARC 21 record to PICA Plain, as far as links need it."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

from picalint.formats.marc import read_marc
from picalint.messages import Text
from picalint.profiles.marc import MarcMapping, marc_mapping

if TYPE_CHECKING:
    from pymarc import Field, Record

_NOT_FILED = re.compile("\x98([^\x9c]*)\x9c( ?)")
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f]")
_DAY = re.compile(r"([12][0-9]{3})([01][0-9])([0-3][0-9])")
_CODED = ("001", "003", "005", "007", "008", "016", "040", "338", "889")
_HOLDINGS_AND_AUTHORITIES = "uvxyz"  # Leader/06

_NO_TITLE = Text("holdings or an authority, not a title", "Bestand oder Normdatensatz, kein Titel")
_NO_IDN = Text("no IDN in 001", "keine IDN in 001")
_FOREIGN = Text(
    "{number} is from another catalogue ({organization})",
    "{number} stammt aus einem anderen Katalog ({organization})",
)


class PlainRecord(NamedTuple):
    idn: str
    text: str | None
    """This is None if the record is marked as deleted."""
    changed: str
    """This is the day of the record's last change as YYYY-MM-DD, if the record tells it."""


def plain_records(blocks: Iterable[bytes]) -> Iterator[PlainRecord | Text]:
    """Yield each record of a MARC file, or in its place why no link can lead to it."""
    mapping = marc_mapping()
    for record in read_marc(blocks, {*_CODED, *mapping.fields, *mapping.relationships.tags}):
        yield record if isinstance(record, Text) else _transcribed(record, mapping)


def _transcribed(record: "Record", mapping: MarcMapping) -> PlainRecord | Text:
    leader = str(record.leader)
    if leader[6] in _HOLDINGS_AND_AUTHORITIES:
        return _NO_TITLE
    organization, idn = _control(record, "003"), _control(record, "001").strip().upper()
    if organization not in ("", mapping.idn.organization, mapping.number.organization):
        return _FOREIGN.format(number=idn, organization=organization)
    if not idn:
        return _NO_IDN
    day = _DAY.match(_control(record, "005"))
    changed = "-".join(day.groups()) if day else ""
    if leader[5] == "d":
        return PlainRecord(idn, None, changed)
    lines = [_line(mapping.idn.tag, [("0", idn)]), *_coded(record, mapping)]
    taken = set()
    for field in record.fields:
        if field.tag in mapping.relationships.tags:
            lines.append(_relationship(field, mapping))
        elif (target := mapping.fields.get(field.tag)) and target.tag not in taken:
            lines.append(_line(target.tag, _mapped(field, target.codes)))
            if target.once:
                taken.add(target.tag)
        if field.tag == "245":
            lines += (
                _line(mapping.section.tag, [it]) for it in _mapped(field, mapping.section.codes)
            )
    ordered = sorted(dict.fromkeys(filter(None, lines)), key=lambda line: line[:4])
    return PlainRecord(idn, unicodedata.normalize("NFC", "\n".join(ordered)), changed)


def _control(record: "Record", tag: str) -> str:
    field = record.get(tag)
    return (field.data or "") if field is not None else ""


def _coded(record: "Record", mapping: MarcMapping) -> Iterator[str]:
    """Yield the fields for what MARC keeps in fixed positions."""
    fixed = _control(record, "008").ljust(40)
    numbers = (it for it in record.get_fields("016") if it.get("2") == mapping.number.organization)
    number = next((it.get("a") or "" for it in numbers), "")
    yield _line(mapping.number.tag, [("0", number)])
    for field in record.get_fields("889"):
        yield from (_line(mapping.former_idn, [("0", idn)]) for idn in _idns_in(field, mapping))
    types = mapping.type
    rest = types.kind_by_serial_type.get(fixed[21], types.kind) + types.end
    if str(record.leader)[7] == "m" and not number:
        rest = types.monograph
    yield _line(types.tag, [("0", _form(record, mapping) + rest)])
    if fixed[:6].isdigit():
        agency = next((it.get("a") or "" for it in record.get_fields("040")), "")
        agency = agency if agency.isdigit() else "9999"
        yield _line(mapping.created, [("0", f"{agency}:{fixed[4:6]}-{fixed[2:4]}-{fixed[:2]}")])
    first, last = fixed[7:11], fixed[11:15]
    if first.isdigit():
        has_ended = last.isdigit() and last != "9999"
        yield _line(mapping.dates, [("a", first), ("b", last if has_ended else "")])


def _form(record: "Record", mapping: MarcMapping) -> str:
    """Return the physical form. The first 007 goes before 338, which may also list supplements."""
    types = mapping.type
    if form := _by_start(_control(record, "007"), types.form_by_description):
        return form
    carriers = (code for field in record.get_fields("338") for code in field.get_subfields("b"))
    forms = {_by_start(code, types.form_by_carrier) for code in carriers}
    return (forms.pop() if len(forms) == 1 else None) or types.unknown_form


def _by_start(text: str, table: Mapping[str, str]) -> str | None:
    return next((value for start, value in table.items() if text.startswith(start)), None)


def _relationship(field: "Field", mapping: MarcMapping) -> str:
    relationships = mapping.relationships
    subfields = [("b", relationships.directions.get(field.tag, ""))]
    subfields += _mapped(field, relationships.codes)
    links = _idns_in(field, mapping)
    subfields += [("9", links[0])] if links else _mapped(field, relationships.text_codes)
    tag = _by_start(field.get("i") or "", relationships.tags_by_label)
    return _line(tag or relationships.tags[field.tag], subfields)


def _idns_in(field: "Field", mapping: MarcMapping) -> list[str]:
    """Return the IDNs in a field's `$w`, which may also hold the numbers of other catalogues."""
    source = f"({mapping.idn.organization})"
    numbers = field.get_subfields("w")
    return [it.removeprefix(source).upper() for it in numbers if it.startswith(source)]


def _mapped(field: "Field", codes: Mapping[str, str]) -> list[tuple[str, str]]:
    return [(codes[code], value) for code, value in field.subfields if code in codes]


def _line(tag: str, subfields: Iterable[tuple[str, str]]) -> str:
    content = "".join(f"${code}{text}" for code, value in subfields if (text := _value(value)))
    return f"{tag} {content}" if content else ""


def _value(text: str) -> str:
    if not text.isprintable():
        text = _NOT_FILED.sub(lambda it: it[1] + it[2] + ("" if it.start() else "@"), text)
        text = _CONTROLS.sub(" ", text)
    return text.strip().replace("$", "$$")
