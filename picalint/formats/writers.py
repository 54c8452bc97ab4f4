"""Writing records in the forms of PICA+."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple


class PlusField(NamedTuple):
    tag: str
    """With its occurrence, as in `047A/03`."""
    subfields: Sequence[tuple[str, str]]
    """Each code and value."""


class Writer(NamedTuple):
    field: Callable[[PlusField], str]
    unwritable: re.Pattern[str]
    """The characters that a value can't hold in this form."""
    record_start: str = ""
    record_end: str = ""
    between_records: str = ""
    file_start: str = ""
    file_end: str = ""

    def record(self, fields: Sequence[PlusField]) -> str:
        return self.record_start + "".join(map(self.field, fields)) + self.record_end


def plain_line(field: PlusField) -> str:
    content = "".join(f"${code}{value.replace('$', '$$')}" for code, value in field.subfields)
    return f"{field.tag} {content}"


def _normalized(field: PlusField) -> str:
    content = "".join(f"\x1f{code}{value}" for code, value in field.subfields)
    return f"{field.tag} {content}\x1e"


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
XML = Writer(
    _xml,
    re.compile("[\x00-\x08\n-\x1f\ud800-\udfff\ufffe\uffff]"),
    record_start="  <record>\n",
    record_end="  </record>\n",
    file_start='<?xml version="1.0" encoding="UTF-8"?>\n'
    '<collection xmlns="info:srw/schema/5/picaXML-v1.0">\n',
    file_end="</collection>\n",
)
