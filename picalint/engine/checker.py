"""Checking records one by one."""

from functools import cached_property, lru_cache

from picalint.engine.findings import Finding, position
from picalint.engine.marks import Mark, finding_of, marks_of
from picalint.engine.plan import Plan
from picalint.engine.scans import Scan, shared_style
from picalint.engine.settings import Settings, matching
from picalint.engine.suppression import read_suppressions
from picalint.errors import PicalintError, about
from picalint.forms.foreign import foreign_format
from picalint.forms.splitting import line_end_of, split_records, with_line_feeds
from picalint.profiles.loader import load_profile
from picalint.reading.records import NO_CONTEXT, context_of, holds_two_records
from picalint.reading.summary import Link, make_link, summarise
from picalint.rules.lines import NOT_PICA3, SYN009
from picalint.rules.rule import Rule
from picalint.syntax import spelling
from picalint.syntax.records import Record

Marks = list[tuple[int, Mark]]
"""Each with the place of its line in the record."""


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
        self.own_plan = Plan(settings, settings.profile, self.rules)

    @cached_property
    def authority_plan(self) -> Plan:
        return Plan(self.settings, self.settings.profile, self.rules, authority=True)

    @cached_property
    def foreign_plan(self) -> Plan:
        """For a record of another catalogue, whose fields follow that catalogue's syntax."""
        profile = self.settings.profile
        if profile.name == profile.foreign_profile:
            return self.own_plan
        codes = matching(profile.foreign_rules, self.rules)
        rules = [rule for rule in self.rules if rule.code in codes]
        return Plan(self.settings, load_profile(profile.foreign_profile), rules)

    def scan_text(self, path: str, text: str) -> Scan:
        """A whole file's text, with any line ends."""
        return self.scan_chunk(path, with_line_feeds(text), 1, line_end_of(text))

    def scan_chunk(self, path: str, text: str, line: int, line_end: str) -> Scan:
        """Whole records, with line feeds, that start at this line of their file."""
        scan = Scan(shared_style(line_end, spelling.is_decomposed(text)))
        if line == 1 and self.is_foreign(path, text, scan):
            return scan
        try:
            for number, record in split_records(text, line):
                self.scan_record(path, Record(record, number), scan)
        except PicalintError as error:
            raise about(path, error.text) from None
        return scan

    def is_foreign(self, path: str, text: str, scan: Scan) -> bool:
        """Whether the file is in another format; if so, that is its one finding."""
        kind = foreign_format(text)
        if kind and SYN009 in self.rules:
            message = NOT_PICA3.format(kind=kind).get(self.settings.lang)
            severity = self.settings.severities[SYN009.code]
            scan.findings.append(
                Finding(
                    *(path, 1, 1, SYN009.code, 1, SYN009.name, severity, message),
                    *(None, None, None, "", ("", "")),
                )
            )
        return kind is not None

    def scan_record(self, path: str, record: Record, scan: Scan) -> None:
        plan = self._plan_for(record)
        marks: Marks = []
        if record.unusual:
            for line in record.unusual:
                marks += _placed(plan.run(plan.line_hooks, line, record, plan.profile))
            scan.suppressions += read_suppressions(record)
        if plan.text_hooks:
            marks += _placed(plan.run(plan.text_hooks, record, self.settings.profile))
        if record.is_authority:
            _check_fields(plan, record, marks, True)
        elif not record.roles or any(record.tags):
            is_one_record = not holds_two_records(record)
            links = _check_fields(plan, record, marks, is_one_record)
            _check_record(plan, record, links if is_one_record else [], marks)
            if plan is not self.own_plan:
                links = [link._replace(meaning=link.meaning.without_claims()) for link in links]
            scan.summaries.append(summarise(record, path, links, is_one_record))
        if marks:
            findings = [
                finding_of(mark, path, record, index)
                for index, mark in marks
                if not mark.rule.excuse or not _is_excused(mark, record, index, plan)
            ]
            scan.findings += sorted(findings, key=position)

    def _plan_for(self, record: Record) -> Plan:
        if record.is_authority:
            return self.authority_plan
        if self.settings.profile.record_types.is_own(record.type):
            return self.own_plan
        return self.foreign_plan


def _check_fields(plan: Plan, record: Record, marks: Marks, is_one_record: bool) -> list[Link]:
    """The innermost loop: most lines meet no rule, and most others were seen before."""
    links: list[Link] = []
    context = None
    watched, known, relationships = plan.watched, plan.fields, plan.profile.relationships
    tags = record.tags
    for index, line in enumerate(record.lines):
        tag = tags[index]
        if tag not in watched and not ("!" in line and tag):
            continue
        if tag in relationships and not record.is_authority:
            if context is None:
                context = context_of(record, plan.profile) if is_one_record else NO_CONTEXT
            if relation := plan.check_relation(line, context):
                target, meaning, its_marks = relation
                links.append(make_link((index, target, meaning, line)))
                for mark in its_marks:
                    marks.append((index, mark))
            if tag not in plan.by_tag:
                continue
        found = known.get(line)
        if found is None:
            if "!" in line and tag not in relationships:
                hooks, is_sound = plan.with_link.get(tag, plan.only_link)
            else:
                hooks, is_sound = plan.by_tag.get(tag, plan.only_link)
            if is_sound and is_sound(line[5:]):
                continue
            found = plan.check_field(line, hooks)
        for mark in found:
            marks.append((index, mark))
    return links


def _check_record(plan: Plan, record: Record, links: list[Link], marks: Marks) -> None:
    profile = plan.profile
    for applies, hooks in plan.record_hooks.items():
        if applies is None or applies(record):
            for hook in hooks:
                for problem in hook.check(record, profile):
                    marks += _placed(marks_of(hook.rule, [problem], plan.settings))
    for hook in plan.relations_hooks if links else ():
        for problem in hook.check(record, links):
            marks += _placed(marks_of(hook.rule, [problem], plan.settings))


def _placed(marks: list[Mark]) -> Marks:
    return [(mark.problem.field.index, mark) for mark in marks]


def _is_excused(mark: Mark, record: Record, index: int, plan: Plan) -> bool:
    problem = mark.problem._replace(field=record.field(index))
    return mark.rule.excuse is not None and mark.rule.excuse(record, problem, plan.profile)
