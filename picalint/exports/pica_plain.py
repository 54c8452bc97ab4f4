"""PICA+ in its plain text form, as the catalogue stores it."""

from typing import BinaryIO

from picalint.exports.extract import Extract, Script, Skipped, as_typed, script_of
from picalint.profiles.model import Profile
from picalint.reading.relations import Relation
from picalint.syntax.relationships import FREE_TEXT, LINK

_Subfields = list[tuple[str, str]]


class PicaPlainWriter:
    def __init__(self, out: BinaryIO) -> None:
        self.out = out
        self._separator = ""

    def write(self, record: Extract, profile: Profile) -> list[Skipped]:
        fields: list[tuple[str, _Subfields]] = [("0100", [("0", record.idn)])] if record.idn else []
        fields += [("4000", [*_prefix(it.script), ("a", it.text)]) for it in record.titles]
        fields += [(it.field.tag, _subfields(it)) for it in record.relations]
        stored = [(profile.fields[tag].pica_plus, subfields) for tag, subfields in fields]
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


def _prefix(script: Script | None) -> _Subfields:
    return [("T", script.number), ("U", script.code)] if script else []


def _subfields(relation: Relation) -> _Subfields:
    field, syntax = relation.field, relation.syntax
    subfields = _prefix(script_of(syntax.prefix))
    subfields += [("b", relation.direction), ("a", as_typed(field, syntax.label.span))]
    for part in sorted(syntax.parts, key=lambda part: part.code != "n"):
        if part.code == LINK:
            subfields.append(("9", part.value.upper()))
        else:
            code = "r" if part.code == FREE_TEXT else part.code
            subfields.append((code, as_typed(field, part.value_span)))
    return subfields
