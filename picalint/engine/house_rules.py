"""A house rule is a project's own rule, made of one requirement in its configuration."""

from collections.abc import Iterable
from typing import NamedTuple

from picalint.engine.problems import Problem
from picalint.engine.requirements import RequirementCheck
from picalint.engine.rule import Rule, Severity
from picalint.formats.detect import format_of
from picalint.formats.splitting import split_records
from picalint.messages import Text
from picalint.profiles.avram.patterns import pattern_test
from picalint.profiles.model import Profile
from picalint.profiles.requirements import Requirement
from picalint.records.paths import parse_path
from picalint.records.record import Record
from picalint.similar import nearest

_FIX = Text(
    "Unsafe, for a code that differs only in upper and lower case.",
    "Unsicher, bei einem Code, der nur in Groß- und Kleinschreibung abweicht.",
)
_NO_FIELD = Text("{catalogue} has no field `{path}`", "{catalogue} hat kein Feld `{path}`")
_NO_SUBFIELD = Text(
    "{catalogue} has no `{path}`; the field's subfields are {codes}",
    "{catalogue} hat kein `{path}`; die Unterfelder des Felds sind {codes}",
)
_MEANT = Text("{cause}; did you mean `{meant}`?", "{cause}; ist `{meant}` gemeint?")


class HouseRuleEntry(NamedTuple):
    """This is all that a configuration says about a house rule. Equal entries make equal rules."""

    requirement: Requirement
    name: str
    severity: Severity
    message: Text
    reason: Text
    catalogues: tuple[str, ...]
    """If this is empty, the rule applies in each catalogue that has all of its paths."""
    wrong: str
    right: str
    as_toml: str
    """This shows the keys that say what is checked, for the rule's explanation."""
    source: str
    """This is the path of the configuration file. It is empty for a script's own keys."""


class HouseRule(Rule):
    """A house rule's wording comes from a user, and so must never be taken for markup."""

    is_house_rule = True

    def __init__(self, entry: HouseRuleEntry) -> None:
        requirement = entry.requirement
        super().__init__(
            requirement.rule,
            entry.name,
            entry.severity,
            summary=entry.message,
            reason=entry.reason,
            wrong=entry.wrong,
            right=entry.right,
            fix=_FIX if requirement.codes and not requirement.forbidden else None,
            config=entry.as_toml,
        )
        self.entry = entry
        self._checks: dict[Profile, RequirementCheck | None] = {}
        self.on_record(of_any_kind=True)(self._problems)

    def __repr__(self) -> str:
        """The editor tells by this whether a configuration has changed."""
        return repr(self.entry)

    def check_in(self, profile: Profile) -> RequirementCheck | None:
        """Return the rule's check for a catalogue, or None if the rule isn't meant for it."""
        if profile not in self._checks:
            requirement, catalogues = self.entry.requirement, self.entry.catalogues
            is_meant = profile.name in catalogues or not catalogues
            fits = not any(why_lacking(path, profile) for path in requirement.all_paths)
            check = None
            if is_meant and fits:
                check = RequirementCheck(requirement, profile, read_pattern=pattern_test)
            self._checks[profile] = check
        return self._checks[profile]

    def reports(self, example: str, profiles: Iterable[Profile]) -> bool:
        """Tell whether the rule finds a fault in a text, read with the first profile that fits."""
        profile = next(filter(self.check_in, profiles), None)
        if not profile:
            return False
        format = format_of(example)
        records = (Record(text, profile, format) for _, text in split_records(example, 1))
        return any(self._problems(record, profile) for record in records)

    def _problems(self, record: Record, profile: Profile) -> list[Problem]:
        check = self.check_in(profile)
        return check.problems(record) if check else []


def why_lacking(path: str, profile: Profile) -> Text | None:
    """Say that a catalogue lacks the field or subfield of a path. Return None if it has it."""
    tags, code = parse_path(path, profile)
    definition = profile.fields.get(tags[0])
    if not definition:
        cause = _NO_FIELD.format(catalogue=profile.title, path=tags[0])
        swapped = (tag for tag in profile.fields if sorted(tag) == sorted(tags[0]))
        meant = nearest(tags[0], swapped, within=1)
        return _MEANT.format(cause=cause, meant=meant) if meant else cause
    if code and definition.subfields and code not in definition.subfields:
        codes = " ".join(f"${code}" for code in definition.subfields)
        return _NO_SUBFIELD.format(catalogue=profile.title, path=path, codes=codes)
    return None
