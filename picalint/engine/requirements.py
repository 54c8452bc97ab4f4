"""This module is the one interpreter of requirements: a profile's, a schema's and house rules'."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache

from picalint.engine.problems import Problem, Repair, replace
from picalint.engine.rule import Problems, Rule
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.profiles.requirements import Condition, Requirement
from picalint.records.field import COPY_LEVEL, LOCAL_LEVEL, TITLE_LEVEL, Field, Subfield
from picalint.records.field_group import FieldGroup
from picalint.records.holdings import Copy, Library
from picalint.records.line import Kind
from picalint.records.paths import parse_path
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.similar import nearest

_MOST_CACHED_LINES = 500

_MISSING = {
    TITLE_LEVEL: Text(
        "The record lacks field {tag} ({name})", "Dem Datensatz fehlt Feld {tag} ({name})"
    ),
    LOCAL_LEVEL: Text(
        "The library's data lack field {tag} ({name})", "Den Lokaldaten fehlt Feld {tag} ({name})"
    ),
    COPY_LEVEL: Text(
        "The copy lacks field {tag} ({name})", "Dem Exemplar fehlt Feld {tag} ({name})"
    ),
}
_MISSING_SUBFIELD = Text("Field {tag} lacks: {name}", "In Feld {tag} fehlt: {name}")
_FORBIDDEN = Text(
    "{name} ({tag}) doesn't belong in this record",
    "{name} ({tag}) gehört nicht in diesen Datensatz",
)
_REPEATED = Text("{name} ({tag}) may stand only once", "{name} ({tag}) darf nur einmal stehen")
_WRONG_VALUE = Text(
    "`{value}` is not allowed here for {name}", "`{value}` ist hier für {name} nicht erlaubt"
)


_PatternReader = Callable[[str], Callable[[str], object]]


def _own_pattern(pattern: str) -> Callable[[str], object]:
    """Read a pattern of a profile. Unlike a user's, it needs no translation and no guard."""
    return lambda value: re.search(pattern, _composed(value))


def follow_requirements(rule: Rule, missing: Text | None = None) -> None:
    """Let a built-in rule report the breaches of a profile's requirements that name it.

    `missing` is the rule's own wording for a missing field, with `{tag}` and `{name}`.
    """

    @rule.on_record(of_any_kind=True)
    def check(record: Record, profile: Profile) -> Problems:
        found = []
        for own in checks_of(rule.code, profile, missing):
            found += own.problems(record)
        return found


@lru_cache(maxsize=1024)
def checks_of(code: str, profile: Profile, missing: Text | None = None) -> list["RequirementCheck"]:
    """Return the checks for the requirements of a profile that name this rule."""
    return [
        RequirementCheck(requirement, profile, missing)
        for requirement in profile.requirements
        if requirement.rule == code
    ]


def repetitions(fields: Iterable[Field]) -> list[Field]:
    """Return all filled fields but the first. A script group counts as one field."""
    filled = [field for field in fields if not field.is_empty]
    plain = [field for field in filled if not field.prefix]
    # A lone member of a script group is a fault of its own.
    return plain if len(filled) - len(plain) > 1 else plain[1:]


class _Target:
    """A target is the fields that some paths name in one catalogue, or a subfield of them."""

    def __init__(self, paths: Sequence[str], profile: Profile) -> None:
        parsed = [parse_path(path, profile) for path in paths]
        self.path = parsed[0]
        self.tags = frozenset(tag for path in parsed for tag in path.tags)
        self.level = _level_of(self.path.tags[0], profile)

    def is_in(self, group: FieldGroup) -> bool:
        return not group.lines_by_tag.keys().isdisjoint(self.tags)

    def fields_in(self, group: FieldGroup) -> list[Field]:
        """Return the filled fields. That one is empty is for the syntax rules to say."""
        tags = group.lines_by_tag.keys() & self.tags
        places = sorted(line.index for tag in tags for line in group.lines_by_tag[tag])
        return [field for field in map(group.field, places) if not field.is_empty]


class _ConditionCheck:
    """This tests a condition, and caches the answer by line: most ask for one of a few types."""

    def __init__(
        self, condition: Condition, profile: Profile, read_pattern: _PatternReader
    ) -> None:
        self._pattern = condition.pattern
        self._matches = read_pattern(condition.pattern)
        self._target = _Target([condition.path], profile)
        self._answers: dict[str, bool] = {}

    def holds(self, around: FieldGroup) -> bool:
        if len(self._answers) > _MOST_CACHED_LINES:
            self._answers = {}
        answers = self._answers
        for group in _groups(self._target.level, around):
            for tag in group.lines_by_tag.keys() & self._target.tags:
                for line in group.lines_by_tag[tag]:
                    if line.raw not in answers:
                        answers[line.raw] = self._is_met_by(group.field(line.index))
                    if answers[line.raw]:
                        return True
        return False

    def _is_met_by(self, field: Field) -> bool:
        if not self._pattern and not self._target.path.code:
            return not field.is_empty
        values = (subfield.value for subfield in self._target.path.subfields_of(field))
        return not field.is_empty and any(map(self._matches, filter(None, values)))


class RequirementCheck:
    """This is a requirement with its paths resolved for one catalogue."""

    def __init__(
        self,
        requirement: Requirement,
        profile: Profile,
        missing: Text | None = None,
        read_pattern: _PatternReader = _own_pattern,
    ) -> None:
        self.requirement = requirement
        self.profile = profile
        self.target = _Target(requirement.paths, profile)
        self._missing = requirement.message or missing or _MISSING[self.target.level]
        self._when = [_ConditionCheck(it, profile, read_pattern) for it in requirement.when]
        self._unless = [_ConditionCheck(it, profile, read_pattern) for it in requirement.unless]
        self._matches = read_pattern(requirement.pattern)
        self._codes = {_composed(it.code) for it in requirement.codes}
        self._judges_values = bool(requirement.pattern or requirement.codes)
        self._is_met_by_any_field = requirement.repeatable and not (
            requirement.forbidden or self._judges_values or self.target.path.code
        )

    def problems(self, record: Record) -> list[Problem]:
        """Return the breaches in the record, or in each of its libraries or copies."""
        if self.target.level == TITLE_LEVEL:
            return self._problems_in(record, record)
        groups = _groups(self.target.level, record)
        return [problem for group in groups for problem in self._problems_in(group, record)]

    def applies_to(self, group: FieldGroup) -> bool:
        """Tell whether the conditions hold for a record, a library or a copy."""
        for condition in self._when:
            if not condition.holds(group):
                return False
        return not any(condition.holds(group) for condition in self._unless)

    def _problems_in(self, group: FieldGroup, record: Record) -> list[Problem]:
        # Most records are settled by their tags, without reading any field.
        if self.target.is_in(group):
            if self._is_met_by_any_field or not self.applies_to(group):
                return []
            return list(self._in_fields(self.target.fields_in(group)))
        if self.requirement.required and self.applies_to(group):
            return self._missing_field(group, record)
        return []

    def _missing_field(self, group: FieldGroup, record: Record) -> list[Problem]:
        tag = self.target.path.tags[0]
        own_tag = record.own_tag(tag)
        place = self._place_for_missing(group)
        if not place or _is_mistyped(own_tag, record):
            return []
        definition = self.profile.fields.get(tag)
        name = definition.name if definition else ""
        message = self._missing.format(tag=own_tag, name=name, value="")
        return [Problem(*place, message, about=tag)]

    def _place_for_missing(self, group: FieldGroup) -> tuple[Field, Span] | None:
        """Return None for text that has no field at all, and so is no record."""
        if self.requirement.at:
            for field in _Target([self.requirement.at], self.profile).fields_in(group):
                return field, field.span
        first = next(group.fields(), None)
        if not first and isinstance(group, Library):
            first = next(group.copies[0].fields())
        return (first, first.tag_span) if first else None

    def _in_fields(self, fields: list[Field]) -> Iterator[Problem]:
        requirement, code = self.requirement, self.target.path.code
        if not code and requirement.forbidden and not self._judges_values:
            for field in fields:
                yield self._problem(field, None, _FORBIDDEN)
            return
        if not code and not requirement.repeatable:
            for field in repetitions(fields):
                yield self._problem(field, None, _REPEATED)
        for field in fields:
            yield from self._in_subfields(field, self.target.path.subfields_of(field))

    def _in_subfields(self, field: Field, subfields: list[Subfield]) -> Iterator[Problem]:
        requirement, code = self.requirement, self.target.path.code
        if code and requirement.required and not subfields:
            message = self._message(_MISSING_SUBFIELD, field, code, value="")
            yield Problem(field, field.span, message, about=code)
        for place, subfield in enumerate(it for it in subfields if it.value):
            if requirement.forbidden:
                if self._fits(subfield.value):
                    usual = _WRONG_VALUE if self._judges_values else _FORBIDDEN
                    yield self._problem(field, subfield, usual)
            elif code and place and not requirement.repeatable:
                yield self._problem(field, subfield, _REPEATED)
            elif not self._fits(subfield.value):
                problem = self._problem(field, subfield, _WRONG_VALUE)
                yield problem._replace(repair=self._repair(field, subfield))

    def _fits(self, value: str) -> bool:
        if self._codes and _composed(value) not in self._codes:
            return False
        return bool(self._matches(value))

    def _repair(self, field: Field, subfield: Subfield) -> Repair | None:
        """Offer the one listed code that differs only in upper and lower case."""
        typed = _composed(subfield.value).lower()
        meant = [code for code in self._codes if code.lower() == typed and self._fits(code)]
        if len(meant) != 1:
            return None
        return replace(subfield.value_span, field.format.escape(meant[0]), safe=False)

    def _problem(self, field: Field, subfield: Subfield | None, usual: Text) -> Problem:
        if not subfield:
            return Problem(field, field.tag_span, self._message(usual, field, "", field.content))
        message = self._message(usual, field, subfield.code, subfield.value)
        return Problem(field, subfield.value_span, message)

    def _message(self, usual: Text, field: Field, code: str, value: str) -> Text:
        name: Text | str = f"${code}" if code else field.tag
        if field.definition and code in field.definition.subfields:
            name = field.definition.subfields[code].name
        elif field.definition and not code:
            name = field.definition.name
        return (self.requirement.message or usual).format(tag=field.tag, name=name, value=value)


def _level_of(tag: str, profile: Profile) -> str:
    """Return the first digit of the PICA+ tag, which tells title, library and copy apart."""
    if plus_tag := profile.plus_tags.get(tag):
        return plus_tag[0]
    if len(tag) > 3 and not tag[3].isdigit():
        return tag[0]
    return COPY_LEVEL if profile.is_holdings(tag) else TITLE_LEVEL


def _groups(level: str, around: FieldGroup) -> Sequence[FieldGroup]:
    """Return the record, the libraries or the copies that a group is part of, or contains."""
    if isinstance(around, Record):
        if level == TITLE_LEVEL:
            return [around]
        return around.libraries if level == LOCAL_LEVEL else around.holdings
    assert isinstance(around, Library | Copy)
    if level == TITLE_LEVEL:
        return [around.record]
    if isinstance(around, Library):
        return [around] if level == LOCAL_LEVEL else around.copies
    return [around.library] if level == LOCAL_LEVEL else [around]


def _is_mistyped(tag: str, record: Record) -> bool:
    """Tell whether a line that is no field starts with nearly this tag."""
    malformed = record.unusual_lines(Kind.MALFORMED)
    words = (line.text.strip().partition(" ")[0].upper().replace("O", "0") for line in malformed)
    return nearest(tag, words, within=1) is not None


def _composed(value: str) -> str:
    return unicodedata.normalize("NFC", value)
