"""The overview holds the figures that the HTML report and the workbook start with."""

import os
from collections import Counter, defaultdict
from datetime import date
from typing import NamedTuple

from picalint.engine.findings import Finding
from picalint.engine.rule import Severity
from picalint.messages import Text
from picalint.reports.counts import FILES, SEVERITY_NOUNS, by_severity, counted, number
from picalint.reports.report import Report
from picalint.reports.summary import catalogues
from picalint.reports.totals import Totals, by_record, kept_counts
from picalint.reports.work_list import tag_at_fault
from picalint.version import __version__

TITLE = Text("Check report", "Prüfbericht")
RECORDS_CHECKED = Text("Records checked", "Geprüfte Datensätze")
BY_RULE = Text("By rule", "Nach Regel")
BY_FIELD = Text("By field", "Nach Feld")
BY_CHANGING_LIBRARY = Text("Last changed by", "Zuletzt geändert von")
BY_CREATING_LIBRARY = Text("Entered by", "Erfasst von")
NEW = Text("New findings", "Neue Meldungen")
MENDED = Text("Mended", "Behoben")
UNCHANGED = Text("Known and still there", "Bekannt und noch offen")
WHAT_MENDED_MEANS = Text(
    "The baseline lists these findings, and this run no longer has them. A field that was changed"
    " but is still faulty is listed here and among the new findings.",
    "Die Baseline führt diese Meldungen auf, dieser Lauf nicht mehr. Ein Feld, das geändert wurde,"
    " aber fehlerhaft blieb, steht hier und unter den neuen Meldungen.",
)

_FAULTY = Text("With an error or warning", "Mit Fehler oder Warnung")
_NEWLY_FAULTY = Text("With a new error or warning", "Mit neuem Fehler oder neuer Warnung")
_ORIGIN = Text(
    "Checked on {day} with picalint {version}.", "Geprüft am {day} mit picalint {version}."
)
_INCOMPLETE = Text(
    "Not everything was checked: the run itself had {errors}.",
    "Nicht alles wurde geprüft: Der Lauf selbst hatte {errors}.",
)
_LEFT_OUT = Text(
    "The report lists at most {limit} findings, and leaves out {left_out}. Its figures count them"
    " all. `--output-format csv` has no limit.",
    "Der Bericht listet höchstens {limit} Meldungen; es fehlen {left_out}. Seine Zahlen zählen"
    " alle. `--output-format csv` hat keine Grenze.",
)
_MOST_FILES_NAMED = 3


class Group(NamedTuple):
    """A group counts the findings of one rule, of one field or of one library."""

    key: str
    """The key is the rule's code, the field's PICA3 tag or the library's code."""
    label: str
    totals: Totals


class Overview:
    """An overview counts all findings of a report in one pass, without keeping them."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.totals = Totals()
        self._rules: dict[str, Totals] = defaultdict(Totals)
        self._fields: dict[str, Totals] = defaultdict(Totals)
        self._changers: dict[str, Totals] = defaultdict(Totals)
        self._creators: dict[str, Totals] = defaultdict(Totals)
        self._field_names: dict[str, str] = {}
        for findings in by_record(report.findings):
            self._add(findings)

    def _add(self, findings: list[Finding]) -> None:
        self.totals.add(findings)
        profile = self.report.checked[findings[0].path]
        by_rule: dict[str, list[Finding]] = defaultdict(list)
        by_field: dict[str, list[Finding]] = defaultdict(list)
        for finding in findings:
            by_rule[finding.code].append(finding)
            if tag := tag_at_fault(finding, profile):
                by_field[tag].append(finding)
        for code, own in by_rule.items():
            self._rules[code].add(own)
        for tag, own in by_field.items():
            self._fields[tag].add(own)
            if tag not in self._field_names and tag in profile.fields:
                self._field_names[tag] = profile.fields[tag].name.get(self.report.lang)
        facts = findings[0].record
        if facts and facts.changed_by:
            self._changers[facts.changed_by].add(findings)
        if facts and facts.created_by:
            self._creators[facts.created_by].add(findings)

    def rules(self) -> list[Group]:
        rules, lang = self.report.rules, self.report.lang
        return _ranked(self._rules, {code: rules[code].summary.get(lang) for code in self._rules})

    def fields(self) -> list[Group]:
        return _ranked(self._fields, self._field_names)

    def changing_libraries(self) -> list[Group]:
        return _ranked(self._changers, {})

    def creating_libraries(self) -> list[Group]:
        return _ranked(self._creators, {})

    @property
    def faulty_label(self) -> Text:
        """Say what the faulty records are: with a baseline, only new findings count."""
        return _NEWLY_FAULTY if self.report.comparison else _FAULTY

    def subject(self) -> str:
        """Name the checked files, or count them if they are many."""
        paths = sorted(self.report.checked)
        if not paths or len(paths) > _MOST_FILES_NAMED:
            return counted(len(paths), FILES).get(self.report.lang)
        return ", ".join(os.path.basename(path) for path in paths)

    def origin(self) -> str:
        """Say when the records were checked, and as which catalogue's."""
        today = date.today()
        day = Text(today.isoformat(), today.strftime("%d.%m.%Y"))
        sentences = [_ORIGIN.format(day=day, version=__version__)]
        if titles := Counter(profile.title for profile in self.report.checked.values()):
            sentences.append(catalogues(titles))
        return " ".join(sentence.get(self.report.lang) for sentence in sentences)

    def incomplete(self) -> Text | None:
        """Say whether errors kept something unchecked, since readers don't see the command."""
        if not self.report.errors:
            return None
        errors = counted(len(self.report.errors), SEVERITY_NOUNS[Severity.ERROR])
        return _INCOMPLETE.format(errors=errors)

    def left_out(self, limit: int) -> Text | None:
        """Say which findings a list of this length has no room for, if any."""
        left_out = self.totals.findings - kept_counts(self.totals.findings, limit)
        if not left_out:
            return None
        return _LEFT_OUT.format(limit=number(limit), left_out=by_severity(left_out))


def _ranked(totals: dict[str, Totals], labels: dict[str, str]) -> list[Group]:
    """Return the groups with the most faulty records first, and those with only infos last."""

    def rank(group: Group) -> tuple[int, int, str]:
        return -group.totals.faulty_records, -group.totals.records[Severity.INFO], group.key

    return sorted((Group(key, labels.get(key, ""), it) for key, it in totals.items()), key=rank)
