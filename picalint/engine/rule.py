"""A rule has a code, an explanation in both languages, and the checks that find its faults."""

from collections.abc import Callable, Iterable
from enum import Enum, IntEnum, StrEnum
from typing import NamedTuple, TypeVar

from picalint.collection.collection import Collection
from picalint.engine.problems import Problem
from picalint.messages import Text
from picalint.profiles.definitions import FieldDefinition
from picalint.profiles.model import Profile
from picalint.records.field import Field
from picalint.records.holdings import Copy
from picalint.records.line import Line
from picalint.records.record import Record
from picalint.records.relationships.relationship import Relationship, read_relationship

Problems = Iterable[Problem]
CheckField = Callable[[Field, Profile], Problems]
CheckRelationship = Callable[[Relationship], Problems]
CheckRecord = Callable[[Record, Profile], Problems]
CheckCopy = Callable[[Copy, Profile], Problems]
CheckLinks = Callable[[Collection], Problems]
Excuse = Callable[[Record, int, Problem], bool]
"""An excuse is given the record, the index of the field's line in it, and the problem."""
Reword = Callable[[Problem, Record], Problem | None]
"""This returns the problem to report in the place of another rule's, or none to leave that."""
Where = Callable[[FieldDefinition], object]

_Check = TypeVar("_Check")
_Register = Callable[[_Check], _Check]


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFO = "info"

    def reaches(self, threshold: "Severity") -> bool:
        """Tell whether this level is at least as grave as the threshold."""
        order = list(Severity)
        return order.index(self) <= order.index(threshold)


SEVERITY_NAMES = {
    Severity.ERROR: Text("error", "Fehler"),
    Severity.WARNING: Text("warning", "Warnung"),
    Severity.INFO: Text("info", "Hinweis"),
}


class Phase(IntEnum):
    """A phase says what a rule looks at.

    A fault of an earlier phase can cause or hide those of later ones. The engine knows no rule by
    its code. It decides by the phase which findings only follow from a damaged record, and which
    fixes are made first.
    """

    FILE = 0
    """The file holds no PICA at all."""
    LINES = 1
    """A line is wrapped, or two lines are glued together."""
    CHARACTERS = 2
    """A character or a blank is mistyped, whatever the line says."""
    STRUCTURE = 3
    """A field or subfield is empty, badly marked, or stands in the wrong part of the record."""
    CONTENT = 4
    """What the record says is wrong. Most rules have this phase."""
    LINKS = 5
    """Two records disagree."""
    COMMENTS = 6
    """An ignore comment is malformed or silences nothing."""


class Basis(Enum):
    """The basis says what a rule rests on."""

    PAGES = Text("the ZDB's format pages", "die Formatbeschreibung der ZDB")
    SCHEMA = Text("the ZDB's schema and pick-lists", "Schema und Auswahllisten der ZDB")
    TABLES = Text("the catalogues' field tables", "die Feldtabellen der Kataloge")
    STANDARD = Text("a public standard", "eine öffentliche Norm")
    INFERENCE = Text("real records and inference", "echte Datensätze und Folgerungen")


class FieldCheck(NamedTuple):
    """This holds a check, and the arguments that `Rule.on_field` was given for it."""

    rule: "Rule"
    check: CheckField
    tags: tuple[str, ...]
    where: Where | None
    in_holdings: bool
    shortcuts: bool


class RecordCheck(NamedTuple):
    """This holds a check, and the arguments that `Rule.on_record` was given for it."""

    rule: "Rule"
    check: CheckRecord
    when: Callable[[Record], object] | None
    of_any_kind: bool


class RuleProblem(NamedTuple):
    """This is a problem, with the rule that found it and the record's line that it stands in."""

    rule: "Rule"
    problem: Problem
    line: Line

    def without_repair(self) -> "RuleProblem":
        return self._replace(problem=self.problem._replace(repair=None))


def with_role(*roles: str) -> Where:
    """Choose the fields that have one of these roles."""
    return lambda definition: definition.role in roles


def holding(*roles: str) -> Where:
    """Choose the fields that may hold a subfield with one of these roles."""
    return lambda definition: not definition.roles.keys().isdisjoint(roles)


def by_table(definition: FieldDefinition) -> bool:
    """Choose the fields that the field table alone describes. Prose may quote any marker."""
    is_special = definition.role in ("relationship", "prose") or definition.system
    return not is_special and bool(definition.subfields)


class Rule:
    """A rule is one kind of fault. Its examples `wrong` and `right` are shown, and run as tests."""

    is_house_rule = False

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
        phase: Phase = Phase.CONTENT,
        config: str = "",
        schema: str = "",
        by_default: bool = True,
        supersedes: str = "",
        gives_way: bool = False,
        reports_damage: bool = False,
        once_per_file: bool = False,
        flood: Callable[[int, str, str], Text] | None = None,
    ) -> None:
        self.code = code
        self.name = name
        self.severity = severity
        self.summary = summary
        self.reason = reason
        self.wrong = wrong
        self.right = right
        self.fix = fix
        """This tells users what the rule's fixes do, and which of them are safe."""
        self.basis = basis
        self.phase = phase
        self.config = config
        """This is the configuration that the examples need."""
        self.schema = schema
        """This is the content of the schema that `config` names, if it names one."""
        self.by_default = by_default
        self.supersedes = supersedes
        """Its link finding replaces one with this code in its line, which has the same cause."""
        self.gives_way = gives_way
        """If so, its problem is dropped where it touches another rule's in the same field."""
        self.reports_damage = reports_damage or phase <= Phase.CHARACTERS
        """If so, its findings are never dropped as mere consequences of a damaged record."""
        self.once_per_file = once_per_file
        """If so, only a file's first finding is kept for each `about` of its problems."""
        self.flood = flood
        """Given a count and two paths, this words one finding for many between those files."""
        self.field_checks: list[FieldCheck] = []
        self.record_checks: list[RecordCheck] = []
        self.link_checks: list[CheckLinks] = []
        self.excuses: list[Excuse] = []
        self.stand_ins: list[tuple[Rule, Reword]] = []
        """These rules may take over a problem of this one."""
        self.stands_in_for: list[Rule] = []

    @property
    def family(self) -> str:
        return self.code.rstrip("0123456789")

    def on_field(
        self,
        *tags: str,
        where: Where | None = None,
        in_holdings: bool = False,
        shortcuts: bool = False,
    ) -> _Register[CheckField]:
        """Check each filled title field that has one of these tags, or whose definition passes
        `where`. With neither, every field is checked. `in_holdings` adds the holdings' fields.

        `shortcuts` only saves time, and no check needs it: see `engine/shortcuts.py`.
        """

        def register(check: CheckField) -> CheckField:
            self.field_checks.append(FieldCheck(self, check, tags, where, in_holdings, shortcuts))
            return check

        return register

    def on_relationship(self, *, shortcuts: bool = False) -> _Register[CheckRelationship]:
        """Check each relationship field, which the check gets with its label and note read."""

        def register(check: CheckRelationship) -> CheckRelationship:
            @self.on_field(where=with_role("relationship"), shortcuts=shortcuts)
            def check_field(field: Field, profile: Profile) -> Problems:
                return check(read_relationship(field, profile))

            return check

        return register

    def on_record(
        self, when: Callable[[Record], object] | None = None, *, of_any_kind: bool = False
    ) -> _Register[CheckRecord]:
        """Check each title record. `of_any_kind` adds authority records and text without a field.

        `when` is a shortcut: a quick test that fails only where the check would find nothing.
        """

        def register(check: CheckRecord) -> CheckRecord:
            self.record_checks.append(RecordCheck(self, check, when, of_any_kind))
            return check

        return register

    def on_holdings(self) -> _Register[CheckCopy]:
        """Check each copy in the holdings of a title record."""

        def register(check: CheckCopy) -> CheckCopy:
            @self.on_record()
            def check_copies(record: Record, profile: Profile) -> Problems:
                for copy in record.holdings:
                    yield from check(copy, profile) or ()

            return check

        return register

    def on_links(self, check: CheckLinks) -> CheckLinks:
        """Check the links between the records of one catalogue."""
        self.link_checks.append(check)
        return check

    def in_place_of(self, *rules: "Rule") -> _Register[Reword]:
        """Take over those problems of other rules for which the function returns its own.

        That happens whichever of the rules are selected, so a problem always has the same code.
        """

        def register(reword: Reword) -> Reword:
            for rule in rules:
                rule.stand_ins.append((self, reword))
            self.stands_in_for += rules
            return reword

        return register

    def excused_when(self, excuse: Excuse) -> Excuse:
        """Drop the problem of a field check where the rest of its record explains it."""
        self.excuses.append(excuse)
        return excuse

    def is_excused(self, record: Record, line: Line, problem: Problem) -> bool:
        return any(excuse(record, line.index, problem) for excuse in self.excuses)


SAFE_FIX = Text("Safe.", "Sicher.")
UNSAFE_FIX = Text("Unsafe.", "Unsicher.")
