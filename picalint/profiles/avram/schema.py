"""This module reads an Avram schema: https://format.gbv.de/schema/avram/specification."""

import os
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from picalint.errors import about, unreadable
from picalint.messages import Text
from picalint.profiles.avram.nodes import Node, read_json
from picalint.profiles.avram.values import ValueReader
from picalint.profiles.definitions import UNMARKED, CodeList, Marker, Position, Shape
from picalint.profiles.tags import PLUS_TAG, SUBFIELD_CODE

MOST_TAGS = 20_000
SCRIPT_CODES = frozenset("TU")
"""A field that has both of these subfields may start with a script prefix."""

_IDENTIFIER = re.compile(
    f"({PLUS_TAG})" + r"(?:(/\$x|x|/(?=[0-9]{2}))([0-9]{1,3})(?:-([0-9]{1,3}))?)?"
)
_PICA3_TAGS = re.compile(r"([0-9E][0-9]{1,2}[0-9A-Z])(?:-[0-9E]([0-9]{2,3}))?")
_NO_MARKER = ("--", "---")
_MOST_NAMED = 10

# These are the keys that are applied. Any other is named on loading, unless it only describes.
_SCHEMA_KEYS = {"fields", "deprecated-fields", "family", "codelists"}
_USE_KEYS = {"pica3", "repeatable", "required", "deprecated"}
_FIELD_KEYS = _USE_KEYS | {"tag", "occurrence", "counter", "subfields", "deprecated-subfields"}
_VALUE_KEYS = {"codes", "deprecated-codes", "pattern", "positions"}
_SUBFIELD_KEYS = _USE_KEYS | _VALUE_KEYS | {"code", "order"}

_NO_FIELDS = Text(
    "this is no Avram schema: it defines no `fields`",
    "dies ist kein Avram-Schema: Es definiert keine `fields`",
)
_NOT_PICA = Text("must be `pica`", "muss `pica` sein")
_NO_TAG = Text(
    "is no PICA+ tag such as `021A`, `045Q/01` or `028B/01-02`",
    "ist keine PICA+-Feldnummer wie `021A`, `045Q/01` oder `028B/01-02`",
)
_NO_CODE = Text(
    "a subfield's code is one letter or digit",
    "ein Unterfeldcode ist ein Buchstabe oder eine Ziffer",
)
_NO_MARKING = Text(
    "is no marker such as `$a`, `_:_` or `!...!`",
    "ist kein Steuerzeichen wie `$a`, `_:_` oder `!...!`",
)
_TOO_MANY = Text(
    "there are more than the limit of {limit} fields", "mehr Felder als die Grenze von {limit}"
)
_UNAPPLIED = Text(
    "picalint doesn't apply these parts of the schema: {parts}",
    "Diese Teile des Schemas wendet picalint nicht an: {parts}",
)
_PART = Text("`{part}` (first at `{place}`)", "`{part}` (zuerst bei `{place}`)")
_MORE = Text("and {count} more", "und {count} weitere")


class SchemaSubfield(NamedTuple):
    """This is what a schema says about one subfield."""

    code: str
    label: str
    markers: tuple[Marker, ...] | None
    """This is None if the schema doesn't say how PICA3 marks the subfield."""
    repeats: bool
    required: bool
    deprecated: bool
    order: int | None
    codes: CodeList | None
    shape: Shape | None
    positions: tuple[Position, ...]


class SchemaField(NamedTuple):
    """This is what a schema says about one field, or about a range of tags that count as one."""

    tags: list[tuple[str, str]]
    """Each pair is a PICA3 tag, which is empty if the schema has none, and its PICA+ tag."""
    label: str
    repeats: bool
    required: bool
    deprecated: bool
    subfields: dict[str, SchemaSubfield] | None
    """This is None if the schema doesn't list them, so that any subfield is allowed."""


@dataclass(frozen=True, eq=False)
class Schema:
    """This is a project's schema, as it was read from its file."""

    path: str
    fields: list[SchemaField]
    is_authority: bool
    """This is true if most of its PICA3 tags have three digits, as those of the GND do."""
    note: Text | None
    """This names what the schema holds and picalint doesn't apply, if there is any such thing."""

    @property
    def has_holdings(self) -> bool:
        return any(not field.tags[0][1].startswith("0") for field in self.fields)

    def __reduce__(self) -> tuple[Any, ...]:
        """Let another process read its own copy, once."""
        return read_schema, (self.path,)


def read_schema(path: str) -> Schema:
    """Return the schema in a file. It stays the same object until the file changes."""
    try:
        status = os.stat(path)
    except OSError as error:
        raise unreadable(path, error) from None
    return _read(path, (status.st_mtime_ns, status.st_ctime_ns, status.st_size))


@lru_cache(maxsize=64)
def _read(path: str, stamp: object) -> Schema:
    root = read_json(path)
    if not isinstance(root.value, dict) or not root.get("fields", dict):
        raise root.error(_NO_FIELDS)
    if root.get("family", str) not in (None, "pica"):
        raise root.child("family").error(_NOT_PICA)
    root.note_keys_besides(_SCHEMA_KEYS)
    values = ValueReader(root)
    fields, count = [], 0
    for identifier, node in _schedule(root, "fields"):
        fields.append(_field(identifier, node, values))
        count += len(fields[-1].tags)
        if count > MOST_TAGS:
            raise root.child("fields").error(_TOO_MANY.format(limit=MOST_TAGS))
    lengths = [len(field.tags[0][0]) for field in fields]
    return Schema(path, fields, is_authority=lengths.count(3) > lengths.count(4), note=_note(root))


def _note(root: Node) -> Text | None:
    parts = [_PART.format(part=part, place=place) for part, place in root.unapplied.items()]
    if not parts:
        return None
    if len(parts) > _MOST_NAMED:
        parts[_MOST_NAMED:] = [_MORE.format(count=len(parts) - _MOST_NAMED)]
    listed = Text(", ".join(part.en for part in parts), ", ".join(part.de for part in parts))
    return about(root.path, _UNAPPLIED.format(parts=listed)).text


def _schedule(node: Node, key: str) -> list[tuple[str, Node]]:
    """Return the fields or subfields. Older schemas keep deprecated ones under their own key."""
    return [*node.child(key).children(), *node.child(f"deprecated-{key}").children()]


def _is_deprecated(node: Node) -> bool:
    return bool(node.get("deprecated", bool)) or node.keys[-2].startswith("deprecated-")


def _field(identifier: str, node: Node, values: ValueReader) -> SchemaField:
    if not (plus_tags := _plus_tags(identifier)):
        raise node.error(_NO_TAG)
    node.note_keys_besides(_FIELD_KEYS)
    tags = _pica3_tags(node.get("pica3", str) or "")
    if len(plus_tags) == 1:
        plus_tags *= len(tags) or 1
    subfields = {code: _subfield(code, it, values) for code, it in _schedule(node, "subfields")}
    _note_keys_of_subfields(node, set(subfields))
    return SchemaField(
        tags=list(zip(tags + [""] * len(plus_tags), plus_tags, strict=False)),
        label=node.label,
        repeats=bool(node.get("repeatable", bool)),
        required=bool(node.get("required", bool)),
        deprecated=_is_deprecated(node),
        subfields=subfields if subfields or node.get("subfields", dict) is not None else None,
    )


def codes_read_apart(codes: set[str]) -> set[str]:
    """Return those of a field's codes that are read as its script prefix, or as an expansion."""
    apart = {*SCRIPT_CODES, "L"} if codes >= SCRIPT_CODES else set()
    return apart | {"8"} if "9" in codes else apart


def _note_keys_of_subfields(field: Node, codes: set[str]) -> None:
    apart = codes_read_apart(codes)
    for code, node in _schedule(field, "subfields"):
        unapplied = {"required", "deprecated", *_VALUE_KEYS} if code in apart else set()
        node.note_keys_besides(_SUBFIELD_KEYS - unapplied)


def _plus_tags(identifier: str) -> list[str]:
    if not (match := _IDENTIFIER.fullmatch(identifier)):
        return []
    tag, sign, first, last = match.groups()
    # The occurrence of a copy's field is only the number of that copy.
    if not sign or (sign == "/" and tag.startswith("2")):
        return [tag]
    start = tag + ("/" if sign == "/" else "/$x")
    return [(start + number).removesuffix("/00") for number in _counting(first, last or first)]


def _pica3_tags(typed: str) -> list[str]:
    """Return the tags of a range. Published schemas also have `---`, and backward ranges."""
    if not (match := _PICA3_TAGS.fullmatch(typed)):
        return []
    first, last = match.groups()
    numbers = _counting(first[1:], last) if last and first[1:].isdigit() else []
    return [first[0] + number for number in numbers] or [first]


def _counting(first: str, last: str) -> list[str]:
    return [str(number).zfill(len(first)) for number in range(int(first), int(last) + 1)]


def _subfield(code: str, node: Node, values: ValueReader) -> SchemaSubfield:
    if not re.fullmatch(SUBFIELD_CODE, code):
        raise node.error(_NO_CODE)
    return SchemaSubfield(
        code=code,
        label=node.label,
        markers=_markers(node.child("pica3")),
        repeats=bool(node.get("repeatable", bool)),
        required=bool(node.get("required", bool)),
        deprecated=_is_deprecated(node),
        order=node.get("order", int),
        codes=values.codes(node),
        shape=values.shape(node),
        positions=values.positions(node),
    )


def _markers(node: Node) -> tuple[Marker, ...] | None:
    typed = node.of(str)
    # Published schemas have remarks here, such as `Blank` or the field's tag.
    if typed is None or (len(typed) > 2 and typed.isalnum()):
        return None
    if typed in _NO_MARKER:
        return ()
    if not typed.isprintable() or len(typed) > 20:
        raise node.error(_NO_MARKING)
    before, _, after = typed.replace("…", "...").replace("_", " ").partition("...")
    return (Marker(before, after) if typed else UNMARKED,)
