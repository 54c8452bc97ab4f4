"""This module reads what a schema says about values: code lists, patterns and positions."""

import re
import unicodedata

from picalint.errors import PicalintError
from picalint.messages import Text, printable
from picalint.profiles.avram.nodes import Node
from picalint.profiles.avram.patterns import pattern_test
from picalint.profiles.definitions import Code, CodeList, Position, Shape

MOST_CODES = 50_000
MOST_PATTERN_TEXT = 200_000

_POSITION = re.compile("([0-9]{1,6})(?:-([0-9]{1,6}))?")
_CODE_KEYS = {"code", "deprecated"}
_POSITION_KEYS = {"start", "end", "codes", "deprecated-codes", "flags", "pattern"}

_NO_CODE = Text("is no code", "ist kein Code")
_NO_POSITION = Text(
    "is no position such as `00` or `02-03`", "ist keine Position wie `00` oder `02-03`"
)
_TOO_MANY_CODES = Text(
    "there are more than the limit of {limit} codes", "mehr Codes als die Grenze von {limit}"
)
_TOO_MANY_PATTERNS = Text(
    "with this, the patterns pass the limit of {limit} characters in all",
    "hiermit überschreiten die Muster die Grenze von insgesamt {limit} Zeichen",
)
_SHAPE = Text("the schema's pattern `{pattern}`", "das Muster `{pattern}` des Schemas")


class ValueReader:
    """This reads the values of one schema, so that each list and pattern is prepared once."""

    def __init__(self, root: Node) -> None:
        self._shapes: dict[str, Shape] = {}
        self._pattern_length = 0
        self._named_lists = {}
        for name, node in root.child("codelists").children():
            # Older schemas have the codes themselves here, without a title around them.
            has_title = isinstance(node.child("codes").value, dict)
            self._named_lists[name] = _explicit_codes(node.child("codes") if has_title else node)

    def codes(self, owner: Node, key: str = "codes") -> CodeList | None:
        """Return the list of a subfield or position, or None if it may hold any value."""
        codes = self._resolved(owner.child(key))
        if codes is None:
            return None
        # Older schemas keep deprecated codes under a key of their own.
        deprecated = self._resolved(owner.child(f"deprecated-{key}")) or {}
        marked = {code: it._replace(deprecated=True) for code, it in deprecated.items()}
        return CodeList("", ComposedCodes(marked | codes))

    def shape(self, owner: Node) -> Shape | None:
        """Return the pattern of a subfield or position, or None if it has none."""
        node = owner.child("pattern")
        if not (pattern := node.of(str)):
            return None
        if pattern not in self._shapes:
            try:
                test = pattern_test(pattern)
            except PicalintError as error:
                raise node.error(error.text) from None
            self._shapes[pattern] = Shape("", pattern, "", _SHAPE.format(pattern=pattern), test)
            self._pattern_length += len(pattern)
            if self._pattern_length > MOST_PATTERN_TEXT:
                raise node.error(_TOO_MANY_PATTERNS.format(limit=MOST_PATTERN_TEXT))
        return self._shapes[pattern]

    def positions(self, subfield: Node) -> tuple[Position, ...]:
        """Return the positions of a subfield, from left to right."""
        found = [self._position(*entry) for entry in subfield.child("positions").children()]
        return tuple(sorted(found, key=lambda position: position.start))

    def _position(self, key: str, node: Node) -> Position:
        match = _POSITION.fullmatch(key)
        if not match or int(match[2] or match[1]) < int(match[1]):
            raise node.error(_NO_POSITION)
        node.note_keys_besides(_POSITION_KEYS)
        return Position(
            name=f"{key} ({node.label})" if node.label else key,
            start=int(match[1]),
            end=int(match[2] or match[1]) + 1,
            codes=self.codes(node),
            flags=self.codes(node, "flags"),
            shape=self.shape(node),
        )

    def _resolved(self, node: Node) -> dict[str, Code] | None:
        if not isinstance(node.value, str):
            return _explicit_codes(node)
        # A name that `codelists` lacks is an address, and picalint fetches nothing.
        if node.value not in self._named_lists:
            node.note_unapplied(f"{node.keys[-1]}: {node.value}")
        return self._named_lists.get(node.value)


def _explicit_codes(node: Node) -> dict[str, Code] | None:
    listed = node.of(dict)
    if listed is None:
        return None
    if len(listed) > MOST_CODES:
        raise node.error(_TOO_MANY_CODES.format(limit=MOST_CODES))
    codes = {}
    for typed, entry in node.children():
        # A fix may write a code into a record.
        if not typed or not typed.isprintable():
            raise entry.error(_NO_CODE)
        if isinstance(entry.value, str):
            label, is_deprecated = printable(entry.value), False
        else:
            label, is_deprecated = entry.label, bool(entry.get("deprecated", bool))
            entry.note_keys_besides(_CODE_KEYS)
        code = unicodedata.normalize("NFC", typed)
        codes[code] = Code(code, (label,) if label else (), label, is_deprecated)
    return codes


class ComposedCodes(dict[str, Code]):
    """These codes are also found by their decomposed spelling, which downloads have."""

    def __contains__(self, code: object) -> bool:
        return super().__contains__(unicodedata.normalize("NFC", str(code)))

    def __missing__(self, code: str) -> Code:
        if found := self.get(unicodedata.normalize("NFC", code)):
            return found
        raise KeyError(code)
