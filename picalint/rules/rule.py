"""A rule: its code, its explanation, and the checks that it hangs on fields, records or links."""

from collections.abc import Callable, Iterable
from enum import Enum, StrEnum
from typing import Any, NamedTuple, TypeVar

from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.reading.collection import Collection, Pair
from picalint.reading.relations import Relation
from picalint.reading.summary import Link
from picalint.rules.problems import LinkProblem, Problem
from picalint.syntax.fields import Field
from picalint.syntax.records import Record

Problems = Iterable[Problem]
LinkProblems = Iterable[LinkProblem]
Excuse = Callable[[Record, Problem, Profile], bool]

_Check = TypeVar("_Check", bound=Callable[..., Any])
_Register = Callable[[_Check], _Check]


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFO = "info"

    def reaches(self, threshold: "Severity") -> bool:
        order = list(Severity)
        return order.index(self) <= order.index(threshold)


SEVERITY_NAMES = {
    Severity.ERROR: Text("error", "Fehler"),
    Severity.WARNING: Text("warning", "Warnung"),
    Severity.INFO: Text("info", "Hinweis"),
}


class Basis(Enum):
    """What a rule rests on."""

    PAGES = Text("the ZDB's format pages", "die Formatbeschreibung der ZDB")
    SCHEMA = Text("the ZDB's schema and pick-lists", "Schema und Auswahllisten der ZDB")
    STANDARD = Text("a public standard", "eine öffentliche Norm")
    INFERENCE = Text("real records and inference", "echte Datensätze und Folgerungen")


class Scope(Enum):
    LINE = "line"
    TEXT = "text"
    FIELD = "field"
    RELATION = "relation"
    RECORD = "record"
    RELATIONS = "relations"
    PAIR = "pair"
    COLLECTION = "collection"


class Hook(NamedTuple):
    rule: "Rule"
    scope: Scope
    check: Callable[..., Any]
    tags: tuple[str, ...] = ()
    condition: Callable[..., Any] | None = None


class Rule:
    """`wrong` and `right` are examples, shown to users and run as tests."""

    def __init__(
        self,
        code: str,
        name: str,
        severity: Severity,
        *,
        summary: Text,
        reason: Text,
        wrong: str,
        right: str,
        fix: Text | None = None,
        basis: Basis | None = None,
        config: str = "",
        by_default: bool = True,
        supersedes: str = "",
    ) -> None:
        self.code = code
        self.name = name
        self.severity = severity
        self.summary = summary
        self.reason = reason
        self.wrong = wrong
        self.right = right
        self.fix = fix
        """What the rule's fixes do, and which are safe."""
        self.basis = basis
        self.config = config
        """The configuration that the examples need."""
        self.by_default = by_default
        self.supersedes = supersedes
        """The code of a rule whose finding in the same line has the same cause."""
        self.hooks: list[Hook] = []
        self.excuse: Excuse | None = None

    @property
    def family(self) -> str:
        return self.code.rstrip("0123456789")

    def on_field(
        self, *tags: str, unless: Callable[[str], object] | None = None
    ) -> _Register[Callable[[Field, Profile], Problems]]:
        """Check each filled title field with one of these tags.

        The check must depend on the field alone, because its result is reused for equal lines.
        `unless` is a quick test of the content that spares the check for sound fields.
        """
        return self._register(Scope.FIELD, tags, unless)

    def on_record(
        self, when: Callable[[Record], object] | None = None
    ) -> _Register[Callable[[Record, Profile], Problems]]:
        """Check each title record, or those that pass the quick test `when`."""
        return self._register(Scope.RECORD, (), when)

    def on_line(self) -> _Register[Callable[[Field, Record, Profile], Problems]]:
        """Check each line that is no plainly typed field, also in holdings."""
        return self._register(Scope.LINE)

    def on_text(self) -> _Register[Callable[[Record, Profile], Problems]]:
        """Check the whole text of records of every kind, if a normal form is set."""
        return self._register(Scope.TEXT)

    def on_relation(self, *tags: str) -> _Register[Callable[[Relation], Problems]]:
        """Check relationship fields. The result is reused for other valid IDNs of equal length."""
        return self._register(Scope.RELATION, tags)

    def on_relations(self) -> _Register[Callable[[Record, list[Link]], Problems]]:
        """Check a record's relationship fields together."""
        return self._register(Scope.RELATIONS)

    def on_pair(
        self, when: Callable[[Any], object] | None = None
    ) -> _Register[Callable[[Pair], LinkProblem | None]]:
        """Check each link to a known record, or those whose meaning passes `when`.

        A sound result is reused for pairs with the same two meanings and the same type of
        target, unless the link names languages.
        """
        return self._register(Scope.PAIR, (), when)

    def on_collection(self) -> _Register[Callable[[Collection, Profile], LinkProblems]]:
        return self._register(Scope.COLLECTION)

    def excused_when(self, excuse: Excuse) -> Excuse:
        """Drop a field's problem where the rest of its record explains it."""
        self.excuse = excuse
        return excuse

    def _register(
        self, scope: Scope, tags: tuple[str, ...] = (), condition: Callable[..., Any] | None = None
    ) -> _Register[_Check]:
        def register(check: _Check) -> _Check:
            self.hooks.append(Hook(self, scope, check, tags, condition))
            return check

        return register


ANY_FIELD_WITH_A_LINK = "!"
"""In place of a tag: every title field with a `!` that is no relationship field."""
ANY_AUTHORITY_LINK = "!!"
"""In place of a tag: every field with a `!` in an authority record."""

SAFE_FIX = Text("Safe.", "Sicher.")
UNSAFE_FIX = Text("Unsafe.", "Unsicher.")
