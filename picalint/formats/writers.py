"""This module writes records in each format of PICA+."""

import json
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple


class PlusField(NamedTuple):
    """This is a field of PICA+ as plain data."""

    tag: str
    """The tag includes its occurrence, as in `047A/03`."""
    subfields: Sequence[tuple[str, str]]
    """Each subfield is a pair of its code and its value."""


class Writer(NamedTuple):
    """A writer says how one format spells a field, and what it puts around fields and records."""

    field: Callable[[PlusField], str]
    unwritable: re.Pattern[str]
    """This finds the characters that a value can't hold in this format."""
    between_fields: str = ""
    record_start: str = ""
    record_end: str = ""
    between_records: str = ""
    file_start: str = ""
    file_end: str = ""

    def record(self, fields: Sequence[PlusField]) -> str:
        """Return the text of one record."""
        content = self.between_fields.join(map(self.field, fields))
        return self.record_start + content + self.record_end


def plain_subfields(subfields: Sequence[tuple[str, str]]) -> str:
    """Return subfields as PICA Plain writes them."""
    return "".join(f"${code}{value.replace('$', '$$')}" for code, value in subfields)


def plain_line(field: PlusField) -> str:
    """Return a field as a line of PICA Plain, without its line end."""
    return f"{field.tag} {plain_subfields(field.subfields)}"


def _with_separators(field: PlusField) -> str:
    content = "".join(f"\x1f{code}{value}" for code, value in field.subfields)
    return f"{field.tag} {content}"


def _normalized(field: PlusField) -> str:
    return f"{_with_separators(field)}\x1e"


def _import(field: PlusField) -> str:
    return f"\x1e{_with_separators(field)}\n"


def _json(field: PlusField) -> str:
    tag, _, occurrence = field.tag.partition("/")
    parts = [tag, occurrence, *(part for subfield in field.subfields for part in subfield)]
    return json.dumps(parts, ensure_ascii=False, separators=(",", ":"))


def _xml(field: PlusField) -> str:
    tag, _, occurrence = field.tag.partition("/")
    attributes = f'tag="{tag}" occurrence="{occurrence}"' if occurrence else f'tag="{tag}"'
    content = "".join(
        f'      <subfield code="{code}">{_escaped(value)}</subfield>\n'
        for code, value in field.subfields
    )
    return f"    <datafield {attributes}>\n{content}    </datafield>\n"


def _escaped(value: str) -> str:
    return value.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


# Lone surrogates stand for bytes that could not be decoded.
_SEPARATORS = re.compile("[\n\r\x1d-\x1f\ud800-\udfff]")

PLAIN = Writer(lambda field: plain_line(field) + "\n", _SEPARATORS, between_records="\n")
NORMALIZED = Writer(_normalized, _SEPARATORS, record_end="\n")
BINARY = Writer(_normalized, _SEPARATORS, record_end="\x1d")
IMPORT = Writer(_import, _SEPARATORS, record_start="\x1d\n")
JSON = Writer(_json, _SEPARATORS, between_fields=",", record_start="[", record_end="]\n")
XML = Writer(
    _xml,
    re.compile("[\x00-\x08\n-\x1f\ud800-\udfff\ufffe\uffff]"),
    record_start="  <record>\n",
    record_end="  </record>\n",
    file_start='<?xml version="1.0" encoding="UTF-8"?>\n'
    '<collection xmlns="info:srw/schema/5/picaXML-v1.0">\n',
    file_end="</collection>\n",
)
