"""A rule: its code, its explanation, and its checks of fields, records or links."""

from collections.abc import Callable, Iterable
from enum import Enum, StrEnum
from typing import NamedTuple, TypeVar

from picalint.collection.collection import Collection
from picalint.collection.summary import Summary
from picalint.engine.problems import Problem
from picalint.messages import Text
from picalint.profiles.definitions import FieldDefinition
from picalint.profiles.model import Profile
from picalint.records.field import Field
from picalint.records.record import Record
from picalint.records.relationships.relationship import Relationship, read_relationship

Problems = Iterable[Problem]
CheckField = Callable[[Field, Profile], Problems]
CheckRecord = Callable[[Record, Profile], Problems]
Concern = Callable[[Summary], bool]
CheckLinks = Callable[[Collection], Problems]
Excuse = Callable[[Record, int, Problem], bool]
"""Is given the record, the place of the field's line in it, and the problem."""
Where = Callable[[FieldDefinition], object]

_Check = TypeVar("_Check")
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
    TABLES = Text("the catalogues' field tables", "die Feldtabellen der Kataloge")
    STANDARD = Text("a public standard", "eine öffentliche Norm")
    INFERENCE = Text("real records and inference", "echte Datensätze und Folgerungen")


class FieldCheck(NamedTuple):
    rule: "Rule"
    check: CheckField
    tags: tuple[str, ...]
    where: Where | None
    unless: Callable[[str], object] | None


class RecordCheck(NamedTuple):
    rule: "Rule"
    check: CheckRecord
    when: Callable[[Record], object] | None
    of_any_kind: bool


def with_role(*roles: str) -> Where:
    """The fields that have one of these roles."""
    return lambda definition: definition.role in roles


def holding(*roles: str) -> Where:
    """The fields that may hold a subfield with one of these roles."""
    return lambda definition: not definition.roles.keys().isdisjoint(roles)


def by_table(definition: FieldDefinition) -> bool:
    """The fields that the field table alone describes. Prose may quote any marker."""
    is_special = definition.role in ("relationship", "prose") or definition.system
    return not is_special and bool(definition.subfields)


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
        gives_way: bool = False,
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
        self.gives_way = gives_way
        """Its problem is dropped if it touches one that an earlier rule has in the same field."""
        self.field_checks: list[FieldCheck] = []
        self.record_checks: list[RecordCheck] = []
        self.link_checks: list[CheckLinks] = []
        self.concerns: Concern | None = None
        self.excuses: list[Excuse] = []

    @property
    def family(self) -> str:
        return self.code.rstrip("0123456789")

    def on_field(
        self,
        *tags: str,
        where: Where | None = None,
        unless: Callable[[str], object] | None = None,
    ) -> _Register[CheckField]:
        """Check each filled field that has one of these PICA3 tags, or whose definition passes
        `where`; with neither, every field. `unless` spares the fields whose content passes it.
        """

        def register(check: CheckField) -> CheckField:
            self.field_checks.append(FieldCheck(self, check, tags, where, unless))
            return check

        return register

    def on_relationship(
        self, check: Callable[[Relationship], Problems]
    ) -> Callable[[Relationship], Problems]:
        """A check of the relationship fields, which it gets with their label and note read."""
        register = self.on_field(where=with_role("relationship"))
        register(lambda field, profile: check(read_relationship(field, profile)))
        return check

    def on_record(
        self, when: Callable[[Record], object] | None = None, *, of_any_kind: bool = False
    ) -> _Register[CheckRecord]:
        """Check each title record, or those that pass the quick test `when`.

        `of_any_kind` adds authority records, and text in which no field was found.
        """

        def register(check: CheckRecord) -> CheckRecord:
            self.record_checks.append(RecordCheck(self, check, when, of_any_kind))
            return check

        return register

    def on_links(self, check: CheckLinks) -> CheckLinks:
        """Check the links between the records of one catalogue."""
        self.link_checks.append(check)
        return check

    def only_about(self, concerns: Concern) -> Concern:
        """The link checks make do with these records and each file's first.

        A large run in which no rule needs all records then keeps no others.
        """
        self.concerns = concerns
        return concerns

    def excused_when(self, excuse: Excuse) -> Excuse:
        """Drop a field's problem where the rest of its record explains it."""
        self.excuses.append(excuse)
        return excuse


SAFE_FIX = Text("Safe.", "Sicher.")
UNSAFE_FIX = Text("Unsafe.", "Unsicher.")
