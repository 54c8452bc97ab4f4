"""Reading an Avram schema: https://format.gbv.de/schema/avram/specification."""

import os
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from picalint.errors import PicalintError, unreadable
from picalint.messages import Text, printable
from picalint.profiles.avram.nodes import Node, read_json
from picalint.profiles.avram.patterns import pattern_test
from picalint.profiles.definitions import UNMARKED, Code, CodeList, Marker, Shape

MOST_TAGS = 20_000
MOST_CODES = 50_000
MOST_PATTERN_TEXT = 200_000

_Lists = dict[str, CodeList | None]

_IDENTIFIER = re.compile(
    r"([012][0-9]{2}[A-Z@])(?:(/\$x|x|/(?=[0-9]{2}))([0-9]{1,3})(?:-([0-9]{1,3}))?)?"
)
_PICA3_TAGS = re.compile(r"([0-9E][0-9]{1,2}[0-9A-Z])(?:-[0-9E]([0-9]{2,3}))?")
_NO_MARKER = ("--", "---")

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
_TOO_MANY_CODES = Text(
    "there are more than the limit of {limit} codes", "mehr Codes als die Grenze von {limit}"
)
_TOO_MANY_PATTERNS = Text(
    "with this, the patterns pass the limit of {limit} characters in all",
    "hiermit überschreiten die Muster die Grenze von insgesamt {limit} Zeichen",
)
_SHAPE = Text("the schema's pattern `{pattern}`", "das Muster `{pattern}` des Schemas")


class SchemaSubfield(NamedTuple):
    code: str
    label: str
    markers: tuple[Marker, ...] | None
    """None if the schema doesn't say."""
    repeats: bool
    required: bool
    deprecated: bool
    order: int | None
    codes: CodeList | None
    shape: Shape | None


class SchemaField(NamedTuple):
    tags: list[tuple[str, str]]
    """PICA3 and PICA+, as a profile writes them. The first is empty if the schema has none."""
    label: str
    repeats: bool
    required: bool
    deprecated: bool
    subfields: dict[str, SchemaSubfield]


@dataclass(frozen=True, eq=False)
class Schema:
    path: str
    fields: list[SchemaField]
    is_authority: bool
    """Most of its PICA3 tags have three digits."""

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process reads its own copy, once."""
        return read_schema, (self.path,)


class _Shapes:
    """A schema's patterns, each compiled once."""

    def __init__(self) -> None:
        self._by_pattern: dict[str, Shape] = {}
        self._length = 0

    def of(self, node: Node) -> Shape | None:
        if not (pattern := node.of(str)):
            return None
        if pattern not in self._by_pattern:
            try:
                test = pattern_test(pattern)
            except PicalintError as error:
                raise node.error(error.text) from None
            self._by_pattern[pattern] = Shape("", pattern, "", _SHAPE.format(pattern=pattern), test)
            self._length += len(pattern)
            if self._length > MOST_PATTERN_TEXT:
                raise node.error(_TOO_MANY_PATTERNS.format(limit=MOST_PATTERN_TEXT))
        return self._by_pattern[pattern]


def read_schema(path: str) -> Schema:
    """The same object until the file changes."""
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
    lists = {name: _code_list(it.child("codes")) for name, it in root.child("codelists").children()}
    fields, count = [], 0
    shapes = _Shapes()
    for identifier, node in _schedule(root, "fields"):
        fields.append(_field(identifier, node, lists, shapes))
        if (count := count + len(fields[-1].tags)) > MOST_TAGS:
            raise root.child("fields").error(_TOO_MANY.format(limit=MOST_TAGS))
    lengths = [len(it.tags[0][0]) for it in fields]
    return Schema(path, fields, lengths.count(3) > lengths.count(4))


def _schedule(node: Node, key: str) -> list[tuple[str, Node]]:
    """Older schemas keep what is deprecated under a key of its own."""
    return [*node.child(key).children(), *node.child(f"deprecated-{key}").children()]


def _is_deprecated(node: Node) -> bool:
    return bool(node.get("deprecated", bool)) or node.keys[-2].startswith("deprecated-")


def _label(node: Node) -> str:
    return printable(node.get("label", str) or "")


def _field(identifier: str, node: Node, lists: _Lists, shapes: _Shapes) -> SchemaField:
    if not (plus_tags := _plus_tags(identifier)):
        raise node.error(_NO_TAG)
    tags = _pica3_tags(node.get("pica3", str) or "")
    if len(plus_tags) == 1:
        plus_tags *= len(tags) or 1
    return SchemaField(
        list(zip(tags + [""] * len(plus_tags), plus_tags, strict=False)),
        _label(node),
        bool(node.get("repeatable", bool)),
        bool(node.get("required", bool)),
        _is_deprecated(node),
        {code: _subfield(code, it, lists, shapes) for code, it in _schedule(node, "subfields")},
    )


def _plus_tags(identifier: str) -> list[str]:
    if not (match := _IDENTIFIER.fullmatch(identifier)):
        return []
    tag, sign, first, last = match.groups()
    if not sign:
        return [tag]
    start = tag + ("/" if sign == "/" else "/$x")
    return [(start + it).removesuffix("/00") for it in _counting(first, last or first)]


def _pica3_tags(typed: str) -> list[str]:
    """Published schemas also have `---` for none, and ranges that run backwards."""
    if not (match := _PICA3_TAGS.fullmatch(typed)):
        return []
    first, last = match.groups()
    numbers = _counting(first[1:], last) if last and first[1:].isdigit() else []
    return [first[0] + it for it in numbers] or [first]


def _counting(first: str, last: str) -> list[str]:
    return [str(number).zfill(len(first)) for number in range(int(first), int(last) + 1)]


def _subfield(code: str, node: Node, lists: _Lists, shapes: _Shapes) -> SchemaSubfield:
    if not re.fullmatch("[0-9A-Za-z]", code):
        raise node.error(_NO_CODE)
    codes = node.child("codes")
    return SchemaSubfield(
        code,
        _label(node),
        _markers(node.child("pica3")),
        bool(node.get("repeatable", bool)),
        bool(node.get("required", bool)),
        _is_deprecated(node),
        node.get("order", int),
        # A name that `codelists` lacks is an address, and is not fetched.
        lists.get(codes.value) if isinstance(codes.value, str) else _code_list(codes),
        shapes.of(node.child("pattern")),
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


def _code_list(node: Node) -> CodeList | None:
    if len(node.of(dict) or ()) > MOST_CODES:
        raise node.error(_TOO_MANY_CODES.format(limit=MOST_CODES))
    codes = {}
    for code, it in node.children():
        label = printable(it.value) if isinstance(it.value, str) else _label(it)
        # A fix may write a code into a record.
        if not code or not code.isprintable():
            raise it.error(Text("is no code", "ist kein Code"))
        codes[code] = Code(code, (label,) if label else (), label)
    return CodeList("", _Codes(codes)) if codes else None


class _Codes(dict[str, Code]):
    """Downloads have decomposed letters."""

    def __contains__(self, code: object) -> bool:
        return any(map(super().__contains__, (code, unicodedata.normalize("NFC", str(code)))))

    def __missing__(self, code: str) -> Code:
        if found := self.get(unicodedata.normalize("NFC", code)):
            return found
        raise KeyError(code)
