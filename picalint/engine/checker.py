"""The checker goes through a file record by record. `check_record` leads to the findings."""

from collections.abc import Iterable
from functools import lru_cache

from picalint.collection.summary import summarise
from picalint.engine import shortcuts
from picalint.engine.findings import Finding, position
from picalint.engine.fix_safety import with_harmless_repairs
from picalint.engine.follow_up_errors import without_follow_ups
from picalint.engine.ignore_comments import read_suppressions
from picalint.engine.incremental import EarlierScan
from picalint.engine.locating import Locator
from picalint.engine.record_checks import RecordChecker
from picalint.engine.rule import Phase, Rule, RuleProblem
from picalint.engine.scans import Scan, shared_style
from picalint.engine.settings import Settings, matching
from picalint.engine.wrong_tags import with_one_per_wrong_tag
from picalint.errors import PicalintError, about
from picalint.formats.chunks import Chunk, chunks_of
from picalint.formats.line_formats import read_record
from picalint.formats.reader import Reader, record_of
from picalint.messages import Text
from picalint.profiles.model import Guest, Profile
from picalint.records import characters
from picalint.records.field import Format
from picalint.records.record import Record

_FOREIGN_FILE = Text(
    "This file is {kind}, not PICA3: save the records as PICA3 or PICA+, or exclude the file",
    "Diese Datei ist {kind}, nicht PICA3: Datensätze als PICA3 oder PICA+ speichern oder die Datei"
    " ausschließen",
)


@lru_cache(maxsize=64)
def checker_for(settings: Settings) -> "Checker":
    return Checker(settings, settings.enabled)


@lru_cache(maxsize=64)
def summariser_for(settings: Settings) -> "Checker":
    """Return a checker that runs no rule, for files that only the link rules need."""
    return Checker(settings, [])


class Checker:
    def __init__(self, settings: Settings, rules: list[Rule]) -> None:
        self.settings = settings
        self.rules = rules
        self._uses_shortcuts = shortcuts.are_on()
        self._checkers: dict[tuple[Profile, Format, Guest | None], RecordChecker] = {}

    def scan_text(self, path: str, text: str, earlier: Scan | None = None) -> Scan:
        """Scan a whole file's text. `earlier` is the scan of another text of this file."""
        try:
            return self.scan_chunks(path, chunks_of(Reader(text), self.settings.profile), earlier)
        except PicalintError as error:
            raise about(path, error.text) from None

    def scan_chunks(self, path: str, chunks: Iterable[Chunk], earlier: Scan | None = None) -> Scan:
        known = EarlierScan(earlier) if earlier else None
        scan, *later = (self.scan_chunk(path, chunk, known) for chunk in chunks)
        for part in later:
            scan.extend(part)
        return scan

    def scan_chunk(self, path: str, chunk: Chunk, known: EarlierScan | None = None) -> Scan:
        """Check some records of a file one by one, except those that are `known` unchanged."""
        scan = Scan(
            catalogue=self.settings.profile.name,
            style=shared_style(chunk.line_end, characters.is_decomposed(chunk.text)),
            encoding=chunk.encoding,
            takes_fixes=chunk.takes_fixes,
        )
        scan.add_damage(chunk.damage)
        if kind := chunk.format.foreign_name:
            self._report_foreign(path, kind, scan)
        for line, transcript in chunk.records:
            if not (known and known.carry_over(transcript, chunk.format.line_format, line, scan)):
                record = record_of(transcript, self.settings.profile, chunk.format)
                self.scan_record(record, path, line, scan)
        return scan

    def _report_foreign(self, path: str, kind: Text, scan: Scan) -> None:
        """Add the one finding that a file of a foreign format gets."""
        rule = self.settings.enabled_in(Phase.FILE)
        if rule and self.rules:
            scan.findings.append(
                Finding(
                    path=path,
                    line=1,
                    column=1,
                    end_column=1,
                    code=rule.code,
                    name=rule.name,
                    severity=self.settings.severities[rule.code],
                    text=_FOREIGN_FILE.format(kind=kind).get(self.settings.lang),
                    idn=None,
                    tag=None,
                    fix=None,
                    source="",
                    subject=("", ""),
                )
            )

    def scan_record(self, record: Record, path: str, line: int, scan: Scan) -> None:
        """Add to a scan all that is kept of a record, which starts at this line of its file."""
        if self.rules:
            scan.findings += self.check_record(record, path, line)
        scan.suppressions += read_suppressions(record, line)
        if record.lines_by_tag:
            scan.record_count += 1
            has_foreign_idn = record.guest is not None and not record.guest.is_misplaced
            if not record.is_partial and not has_foreign_idn:
                scan.summaries.append(summarise(record, path, line))

    def check_record(self, record: Record, path: str, line: int) -> list[Finding]:
        """Return the findings within one record, before ignore comments and link rules apply."""
        checker = self._checker_of(record)
        found = checker.problems(record)
        if not found:
            return []
        found = with_harmless_repairs(found, record, checker.line_problems)
        found = self._without_follow_ups(found, record)
        found = with_one_per_wrong_tag(found, record, checker.line_problems)
        locator = Locator(record, path, line, self.settings.lang)
        severities = self._settings_of(record).severities
        findings = [locator.finding(it, severities[it.rule.code]) for it in found]
        return sorted(findings, key=position)

    def _without_follow_ups(self, found: list[RuleProblem], record: Record) -> list[RuleProblem]:
        def check_mended(text: str) -> list[RuleProblem]:
            mended = read_record(text, self.settings.profile, record.format)
            return self._without_follow_ups(self._checker_of(mended).problems(mended), mended)

        return without_follow_ups(found, record, check_mended)

    def _checker_of(self, record: Record) -> RecordChecker:
        key = record.profile, record.format, record.guest
        if key not in self._checkers:
            rules = self._settings_of(record).enabled
            if record.guest and record.guest.rules:
                codes = matching(record.guest.rules, rules)
                rules = [rule for rule in rules if rule.code in codes or rule.is_house_rule]
            self._checkers[key] = RecordChecker(
                rules, record.profile, record.format, self._uses_shortcuts
            )
        return self._checkers[key]

    def _settings_of(self, record: Record) -> Settings:
        """A record is held to its own catalogue's rules, unless its file's names a few for it."""
        if record.profile is self.settings.profile or (record.guest and record.guest.rules):
            return self.settings
        return self.settings.for_catalogue(record.profile.name)
