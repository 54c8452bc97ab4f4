"""Checking records one by one: the field rules, then the record rules."""

from collections.abc import Callable
from functools import lru_cache

from picalint.collection.summary import summarise
from picalint.engine import guards
from picalint.engine.field_checks import FieldChecker
from picalint.engine.findings import Finding, position
from picalint.engine.guards import Placed
from picalint.engine.ignore_comments import read_suppressions
from picalint.engine.locating import finding_of, worth_reporting
from picalint.engine.problems import Problem
from picalint.engine.record_facts import facts_of
from picalint.engine.rescanning import EarlierScan
from picalint.engine.rule import RecordCheck, Rule
from picalint.engine.scans import Scan, shared_style
from picalint.engine.settings import Settings, matching
from picalint.errors import PicalintError, about
from picalint.formats.foreign import NOT_PICA3, foreign_format
from picalint.formats.lines import format_of, read_record
from picalint.formats.splitting import line_end_of, split_records, with_line_feeds
from picalint.profiles.model import Profile
from picalint.records import characters, damage
from picalint.records.field import Format
from picalint.records.record import Record

_FOREIGN_FILE = "SYN009"


@lru_cache(maxsize=64)
def checker_for(settings: Settings) -> "Checker":
    return Checker(settings, settings.enabled)


@lru_cache(maxsize=64)
def summariser_for(settings: Settings) -> "Checker":
    """Runs no rule: for files that only the link rules need."""
    return Checker(settings, [])


class Checker:
    def __init__(self, settings: Settings, rules: list[Rule]) -> None:
        self.settings = settings
        self.rules = rules
        self._checkers: dict[tuple[Profile, str], _RecordChecker] = {}

    def scan_text(self, path: str, text: str, earlier: Scan | None = None) -> Scan:
        """A whole file's text, with any line ends. `earlier` is of another text of this file."""
        known = EarlierScan(earlier) if earlier else None
        return self.scan_chunk(path, with_line_feeds(text), 1, line_end_of(text), known)

    def scan_chunk(
        self, path: str, text: str, line: int, line_end: str, known: EarlierScan | None = None
    ) -> Scan:
        """Whole records, with line feeds, that start at this line of their file."""
        scan = Scan(shared_style(line_end, characters.is_decomposed(text)))
        format = format_of(text)
        if line == 1 and not format.is_plus and self.is_foreign(path, text, scan):
            return scan
        try:
            for number, record in split_records(text, line):
                if not (known and known.carry_over(record, format, number, scan)):
                    read = read_record(record, self.settings.profile, format)
                    self.scan_record(read, path, number, scan)
        except PicalintError as error:
            raise about(path, error.text) from None
        return scan

    def is_foreign(self, path: str, text: str, scan: Scan) -> bool:
        """Whether the file is in another format; if so, that is its one finding."""
        kind, rule = foreign_format(text), self.settings.rules[_FOREIGN_FILE]
        if kind and rule in self.rules:
            message = NOT_PICA3.format(kind=kind).get(self.settings.lang)
            severity = self.settings.severities[rule.code]
            scan.findings.append(
                Finding(
                    *(path, 1, 1, rule.code, 1, rule.name, severity, message),
                    *(None, None, None, "", ("", "")),
                )
            )
        return kind is not None

    def scan_record(self, record: Record, path: str, line: int, scan: Scan) -> None:
        if self.rules and (found := (checker := self._checker_of(record)).problems(record)):
            found = guards.with_harmless_fixes(found, record, checker.fields.look_up)
            found = self._without_consequences(found, record)
            severities, lang = self.settings.severities, self.settings.lang
            facts = facts_of(record, line)
            findings = [
                finding_of(
                    rule, problem, severities[rule.code], lang, record, index, path, line, facts
                )
                for rule, problem, index in found
            ]
            scan.findings += sorted(findings, key=position)
        if record.lines_by_tag:
            scan.record_count += 1
        if record.unusual:
            scan.suppressions += read_suppressions(record, line)
        if record.lines_by_tag and not (record.guest and record.profile.is_authority):
            scan.summaries.append(summarise(record, path, line))

    def _without_consequences(self, found: list[Placed], record: Record) -> list[Placed]:
        def check(text: str) -> list[Placed]:
            meant = read_record(text, self.settings.profile, record.format)
            return self._without_consequences(self._checker_of(meant).problems(meant), meant)

        is_broken = found and damage.is_in_doubt(record)
        return guards.in_broken_record(found, record, check) if is_broken else found

    def _checker_of(self, record: Record) -> "_RecordChecker":
        key = record.profile, record.format.name
        if key not in self._checkers:
            rules = self.rules
            if record.guest:
                codes = matching(record.guest.rules, rules)
                rules = [rule for rule in rules if rule.code in codes]
            self._checkers[key] = _RecordChecker(rules, record.profile, record.format)
        return self._checkers[key]


class _RecordChecker:
    """For the records of one catalogue in one form."""

    def __init__(self, rules: list[Rule], profile: Profile, format: Format) -> None:
        self.fields = FieldChecker(rules, profile, format)
        checks = [check for rule in rules for check in rule.record_checks]
        self.of_any_kind = _by_condition([check for check in checks if check.of_any_kind])
        self.of_titles = self.of_any_kind if profile.is_authority else _by_condition(checks)

    def problems(self, record: Record) -> list[tuple[Rule, Problem, int]]:
        """Each with the place of its line in the record."""
        found = list(self.fields.problems(record))
        for when, checks in (self.of_titles if record.lines_by_tag else self.of_any_kind).items():
            if when is None or when(record):
                for rule, check, _, _ in checks:
                    if own := list(check(record, record.profile)):
                        found += [(rule, it, it.field.index) for it in worth_reporting(rule, own)]
        return found


def _by_condition(
    checks: list[RecordCheck],
) -> dict[Callable[[Record], object] | None, list[RecordCheck]]:
    grouped: dict[Callable[[Record], object] | None, list[RecordCheck]] = {}
    for check in checks:
        grouped.setdefault(check.when, []).append(check)
    return grouped
