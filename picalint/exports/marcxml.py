"""This module writes a record's relationships in MARC 21, as MARCXML."""

import re
from collections import defaultdict
from typing import BinaryIO, NamedTuple

import pymarc

from picalint.exports.extract import (
    NO_MAPPING,
    Extract,
    FieldScript,
    Skipped,
    Title,
    as_typed,
    script_of,
)
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.field import Subfield
from picalint.records.relationships.relationship import Relationship
from picalint.records.titles import filing_start, without_filing_mark

# The record is new, language material, a serial, in Unicode, and at the abbreviated level.
_LEADER = "00000nas a22000003c 4500"
_TITLE = "title"
_RIGHT_TO_LEFT = ("Arab", "Aran", "Hebr", "Syrc", "Thaa", "Nkoo")

_OLD_PRACTICE = Text(
    "MARC 21 has no place for this old practice", "MARC 21 hat für diese alte Praxis keinen Platz"
)
_NO_INDICATOR = Text(
    "its direction and label give no MARC 21 field and indicator",
    "aus Richtung und Kennzeichnung ergibt sich weder ein MARC-21-Feld noch ein Indikator",
)


class _Mapped(NamedTuple):
    tag: str
    indicators: str
    subfields: list[tuple[str, str]]
    script: FieldScript | None
    source: str


class MarcXmlWriter:
    def __init__(self, out: BinaryIO) -> None:
        self.out = out
        self._writer = pymarc.XMLWriter(out)

    def write(self, record: Extract, profile: Profile) -> list[Skipped]:
        mapped, skipped = [_title(title, profile) for title in record.titles], []
        for relationship in record.relationships:
            result = _relationship(relationship)
            if isinstance(result, Text):
                skipped.append(Skipped(relationship.field, result))
            else:
                mapped.append(result)
        marc = pymarc.Record(leader=_leader(record, profile), force_utf8=True)
        if record.idn:
            marc.add_field(pymarc.Field(profile.marc["fields"]["idn"], data=record.idn))
            if organization := profile.marc["organization"]:
                marc.add_field(pymarc.Field("003", data=organization))
        for field in sorted(_with_twins_tied(mapped), key=lambda field: field.tag):
            subfields = [pymarc.Subfield(code, value) for code, value in field.subfields if value]
            marc.add_field(pymarc.Field(field.tag, pymarc.Indicators(*field.indicators), subfields))
        if marc.fields:
            self.out.write(b"\n")
            self._writer.write(marc)
        return skipped

    def close(self) -> None:
        self.out.write(b"\n")
        self._writer.close(close_fh=False)
        self.out.write(b"\n")


def _leader(record: Extract, profile: Profile) -> str:
    leader, kind = list(_LEADER), f"{record.record_type} {record.content_type}"
    for position, choices in profile.marc.get("leader", {}).items():
        fitting = (character for pattern, character in choices.items() if re.match(pattern, kind))
        leader[int(position)] = next(fitting, leader[int(position)])
    return "".join(leader)


def _title(title: Title, profile: Profile) -> _Mapped:
    skipped = filing_start(title.text)
    text = without_filing_mark(title.text)
    return _Mapped(
        profile.marc["fields"]["title"],
        f"0{skipped if skipped < 10 else 0}",
        [("a", text)],
        title.script,
        _TITLE,
    )


def _relationship(relationship: Relationship) -> _Mapped | Text:
    """Return the MARC field, or the reason why there is none."""
    if relationship.has_no_upgrade:
        return _OLD_PRACTICE
    label_list, label = relationship.label_list, relationship.verdict.meant
    if (
        label
        and label.marc
        and label.tag == label_list.tag
        and relationship.direction in ("", label.direction)
    ):
        tag, indicators = label.marc, label.indicators
    elif relationship.profile.has_open_lists and relationship.direction in label_list.marc:
        tag, indicators = label_list.marc[relationship.direction], label_list.indicators
    elif label_list.is_directed or relationship.direction:
        return _NO_INDICATOR
    else:
        tag, indicators = label_list.marc[""], label_list.indicators
    identifiers, rest = _identifiers(relationship)
    for it in rest:
        if it.role != "link" and it.code not in relationship.profile.marc["subfields"]:
            return NO_MAPPING.format(it=f"${it.code}")
    return _Mapped(
        tag,
        indicators,
        _subfields(relationship) + identifiers,
        script_of(relationship.field.prefix),
        label_list.tag,
    )


def _subfields(relationship: Relationship) -> list[tuple[str, str]]:
    field, mapped = relationship.field, relationship.profile.marc["subfields"]
    values = {"i": as_typed(field, relationship.typed_label.value_span)}
    filled = [it for it in relationship.subfields if it.value and it.code in mapped]
    for subfield in sorted(filled, key=lambda it: list(mapped).index(it.code)):
        (code, *separator), value = mapped[subfield.code], as_typed(field, subfield.value_span)
        if subfield.role in ("creator", "title"):
            value = without_filing_mark(value)
        values[code] = values[code] + "".join(separator) + value if code in values else value
    if relationship.link:
        organization, idn = relationship.profile.marc["organization"], relationship.link.value
        values["w"] = (f"({organization})" if organization else "") + idn.upper()
    return list(values.items())


def _identifiers(relationship: Relationship) -> tuple[list[tuple[str, str]], list[Subfield]]:
    """Return the identifiers that have a scheme and a value, and the subfields that remain."""
    table = relationship.profile.marc.get("identifiers")
    found: list[tuple[str, str]] = []
    rest: list[Subfield] = []
    for it in (it for it in relationship.subfields if it.value):
        if not table or it.code != table["value"]:
            rest.append(it)
            continue
        scheme = rest.pop().value.strip("()") if rest and rest[-1].code == table["scheme"] else ""
        code, prefix = table["schemes"].get(scheme, (table["other"], scheme and f"({scheme})"))
        value = it.value
        if scheme in table["hyphenated"]:
            value = re.sub("^([0-9]+)-?([0-9X])$", r"\1-\2", value.upper())
        found.append((code, prefix + value))
    return found, rest


def _is_latin(field: _Mapped) -> bool:
    return not field.script or field.script.code.title() == "Latn"


def _with_twins_tied(fields: list[_Mapped]) -> list[_Mapped]:
    """The Latin field keeps its tag, the others become 880, and `$6` ties them together.

    Every record needs a 245, so without a Latin title the first in another script keeps that tag.
    """
    titles = [field for field in fields if field.source == _TITLE]
    main_title = titles[0] if titles and not any(map(_is_latin, titles)) else None
    groups: defaultdict[object, list[_Mapped]] = defaultdict(list)
    for index, field in enumerate(fields):
        groups[(field.source, field.script.number) if field.script else index].append(field)
    tied, occurrence = [], 0
    for group in groups.values():
        regular = [it for it in group if _is_latin(it) or it is main_title]
        others = [it for it in group if it not in regular]
        number = "00"
        if regular and others:
            occurrence += 1
            number = f"{occurrence:02}"
            regular[0] = regular[0]._replace(
                subfields=[("6", f"880-{number}"), *regular[0].subfields]
            )
        tied += regular
        for field in others:
            code = field.script.code.title() if field.script else ""
            linkage = f"{field.tag}-{number}/{code}" + ("/r" if code in _RIGHT_TO_LEFT else "")
            tied.append(field._replace(tag="880", subfields=[("6", linkage), *field.subfields]))
    return tied
