"""This module writes a record's relationships in PICA Plain, as the catalogue stores them."""

from typing import BinaryIO

from picalint.exports.extract import Extract, FieldScript, Skipped, as_typed, script_of
from picalint.profiles.model import Profile
from picalint.records.relationships.relationship import Relationship

_Subfields = list[tuple[str, str]]


class PicaPlainWriter:
    def __init__(self, out: BinaryIO) -> None:
        self.out = out
        self._separator = ""

    def write(self, record: Extract, profile: Profile) -> list[Skipped]:
        idn, title = profile.tag_of["idn"], profile.tag_of["title"]
        fields: list[tuple[str, _Subfields]] = [(idn, [("0", record.idn)])] if record.idn else []
        fields += [(title, [*_prefix(it.script), ("a", it.text)]) for it in record.titles]
        fields += [(it.field.pica3_tag, _subfields(it)) for it in record.relationships]
        stored = [(profile.plus_tags[tag], subfields) for tag, subfields in fields]
        lines = [_line(*field) for field in sorted(stored, key=lambda field: field[0])]
        if lines:
            self.out.write((self._separator + "".join(lines)).encode())
            self._separator = "\n"
        return []

    def close(self) -> None:
        self.out.flush()


def _line(tag: str, subfields: _Subfields) -> str:
    content = "".join(f"${code}{value.replace('$', '$$')}" for code, value in subfields if value)
    return f"{tag} {content}\n" if content else ""


def _prefix(script: FieldScript | None) -> _Subfields:
    return [("T", script.number), ("U", script.code)] if script else []


def _subfields(relationship: Relationship) -> _Subfields:
    field, label = relationship.field, relationship.typed_label
    subfields = _prefix(script_of(field.prefix))
    subfields += [("b", relationship.direction), (label.code, as_typed(field, label.value_span))]
    for it in sorted(relationship.subfields, key=lambda it: it.role != "note"):
        value = it.value.upper() if it.role == "link" else as_typed(field, it.value_span)
        subfields.append((it.code, value))
    return subfields
