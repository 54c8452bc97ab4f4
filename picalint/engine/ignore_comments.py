"""This module reads ignore comments, applies them, and reports those that do nothing."""

import re
import sys
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from picalint.engine.findings import Edit, Finding, Fix
from picalint.engine.record_facts import RecordFacts, facts_of
from picalint.engine.rule import Phase
from picalint.engine.settings import Settings, matching
from picalint.formats.source_map import position_in_file
from picalint.messages import Text
from picalint.records import damage
from picalint.records.line import Kind
from picalint.records.record import Record
from picalint.similar import nearest

_DIRECTIVE = re.compile(r"\s*#\s*picalint\s*:\s*(?=ignore|disable|noqa)", re.IGNORECASE)
_IGNORE = re.compile(r"ignore(|-record|-file) ?\[([^\]]*)\]")
_NAME = re.compile(r"[^,\s]+")
_SKIPPED = (Kind.COMMENT, Kind.BLANK, Kind.HEADER)

_MALFORMED = Text(
    "An ignore comment looks like `# picalint: ignore[REL002]`, `ignore-record[…]` or"
    " `ignore-file[…]`",
    "Ein ignore-Kommentar hat die Form `# picalint: ignore[REL002]`, `ignore-record[…]` oder"
    " `ignore-file[…]`",
)
_UNKNOWN_RULE = Text(
    "`{name}` is no known rule; did you mean `{nearest}`?",
    "`{name}` ist keine bekannte Regel; ist `{nearest}` gemeint?",
)
_UNUSED = Text("This comment silences nothing", "Dieser Kommentar unterdrückt nichts")
_REMOVE_COMMENT = Text("Remove the comment", "Kommentar entfernen")
_REMOVE_DIRECTIVE = Text("Keep only the reason", "Nur die Begründung behalten")
_WRITE_NAME = Text("Write `{name}`", "`{name}` schreiben")


class Suppression(NamedTuple):
    line: int
    source: str
    names: tuple[tuple[str, int], ...]
    """Each name comes with its offset in the line. A malformed comment has none."""
    reach: range
    """The comment silences these lines."""
    idn: str | None
    record: RecordFacts | None
    is_in_doubt: bool = False
    """The comment's record is damaged, which may hide what it silences."""
    transcript: tuple[str, Sequence[int], int] = ("", (), 0)
    """A transcribed record gives its text, its anchors and the comment's index here."""


WHOLE_FILE = range(sys.maxsize)


def comment_for(code: str, reach: str = "") -> str:
    return f"# picalint: ignore{reach}[{code}]"


def extended_comment(line: str, code: str) -> str | None:
    """Return the line with one more code, if it is an ignore comment for a field."""
    directive = _DIRECTIVE.match(line)
    match = _IGNORE.match(line, directive.end()) if directive else None
    if not match or match[1] or not match[2].strip():
        return None
    return f"{line[: match.end(2)]}, {code}{line[match.end(2) :]}"


def read_suppressions(record: Record, first_line: int) -> list[Suppression]:
    if not record.unusual:
        return []
    found = []
    next_field = range(0)
    for index in reversed(range(len(record.lines) if record.comments else 0)):
        line, source = first_line + index, record.lines[index].raw
        if record.lines[index].kind not in _SKIPPED:
            next_field = range(line, line + 1)
        elif record.lines[index].kind is Kind.COMMENT and (directive := _DIRECTIVE.match(source)):
            names: tuple[tuple[str, int], ...] = ()
            reach = next_field
            if match := _IGNORE.match(source, directive.end()):
                names = tuple((it[0], it.start()) for it in _NAME.finditer(source, *match.span(2)))
                whole_record = range(first_line, first_line + len(record.lines))
                reach = {"": reach, "-record": whole_record, "-file": WHOLE_FILE}[match[1]]
            transcript = (record.text if record.anchors else "", record.anchors, index)
            in_doubt = damage.is_in_doubt(record)
            facts = facts_of(record, first_line)
            found.append(
                Suppression(line, source, names, reach, record.idn, facts, in_doubt, transcript)
            )
    return found[::-1]


def _has_more_to_say(it: Suppression) -> bool:
    """Tell whether anything follows the first word of a malformed comment."""
    return re.search(r"(?i)(?:ignore|disable|noqa)[-\w]*\W+\w", it.source) is not None


class Silencer:
    """A silencer applies the ignore comments of one file, and remembers which were of use."""

    def __init__(self, path: str, suppressions: list[Suppression], settings: Settings) -> None:
        self.path = path
        self.suppressions = suppressions
        self.settings = settings
        self._rule = settings.enabled_in(Phase.COMMENTS)
        self._codes_by_name: dict[str, set[str]] = {}
        self._used: set[tuple[range, str]] = set()
        self._silenced = {(it.reach, code) for it in suppressions for code in self._codes(it)}
        self._reaches: dict[int, list[range]] = {}
        for reach in {it.reach for it in suppressions} - {WHOLE_FILE}:
            for line in reach:
                self._reaches.setdefault(line, []).append(reach)

    def silences(self, code: str, line: int) -> bool:
        candidates = {(reach, code) for reach in (WHOLE_FILE, *self._reaches.get(line, ()))}
        self._used |= (hits := candidates & self._silenced)
        return bool(hits)

    def complaints(self, sees_all_links: bool) -> Iterator[Finding]:
        """Report the faulty comments. One is unused only if every rule that it names has run."""
        if not self._rule:
            return
        own_code = self._rule.code
        judged = {code for code in self.settings.severities if code != own_code}
        if not sees_all_links:
            judged = {code for code in judged if not self.settings.rules[code].link_checks}
        for it in self.suppressions:
            unknown = [(name, at) for name, at in it.names if not self._named(name)]
            codes = self._codes(it)
            if not it.names:
                finding = self._complaint(
                    it, _MALFORMED, None if _has_more_to_say(it) else self._removal(it)
                )
            elif unknown:
                finding = self._about_name(it, *unknown[0])
            elif it.is_in_doubt or any((it.reach, code) in self._used for code in codes):
                continue
            elif all(self._was_judged(name, judged) for name, _ in it.names):
                finding = self._complaint(it, _UNUSED, self._removal(it))
            else:
                continue
            if own_code not in codes and not self.silences(own_code, it.line):
                in_file = position_in_file(*it.transcript, finding.column, finding.end_column)
                yield finding._replace(in_file=in_file)

    def _was_judged(self, name: str, judged: set[str]) -> bool:
        codes = self._named(name)
        by_default = {code for code in codes if self.settings.rules[code].by_default}
        return (by_default or codes) <= judged

    def _named(self, name: str) -> set[str]:
        """Return the codes that a name picks out, and of the rules that report in their place."""
        if name not in self._codes_by_name:
            rules = self.settings.rules
            codes = matching([name], rules.values())
            stand_ins = {rule.code for code in codes for rule, _ in rules[code].stand_ins}
            self._codes_by_name[name] = codes | stand_ins
        return self._codes_by_name[name]

    def _codes(self, suppression: Suppression) -> set[str]:
        return {code for name, _ in suppression.names for code in self._named(name)}

    def _about_name(self, it: Suppression, name: str, start: int) -> Finding:
        words = [word for rule in self.settings.rules.values() for word in (rule.code, rule.name)]
        meant, end = nearest(name, words), start + len(name)
        fix = None
        # Never safe: the name may be that of a plugin which is not installed here.
        if meant and nearest(name, [meant], within=2):
            edit = Edit(self.path, it.line, start + 1, it.line, end + 1, meant)
            fix = Fix(_WRITE_NAME.format(name=meant).get(self.settings.lang), False, (edit,))
        finding = self._complaint(it, _UNKNOWN_RULE.format(name=name, nearest=meant), fix)
        return finding._replace(column=start + 1, end_column=end + 1)

    def _removal(self, it: Suppression) -> Fix:
        # A link rule may be silent only while the other record is faulty, or is not at hand.
        is_safe = not any(self.settings.rules[code].link_checks for code in self._codes(it))
        if reason := it.source.partition("]")[2].lstrip(" \t#"):
            start, end = it.source.index("#") + 1, len(it.source) - len(reason)
            edit = Edit(self.path, it.line, start + 1, it.line, end + 1, " ")
            return Fix(_REMOVE_DIRECTIVE.get(self.settings.lang), is_safe, (edit,))
        edit = Edit(self.path, it.line, 1, it.line + 1, 1, "")
        return Fix(_REMOVE_COMMENT.get(self.settings.lang), is_safe, (edit,))

    def _complaint(self, it: Suppression, message: Text, fix: Fix | None) -> Finding:
        lang, rule = self.settings.lang, self._rule
        assert rule
        return Finding(
            path=self.path,
            line=it.line,
            column=it.source.index("#") + 1,
            end_column=len(it.source.rstrip()) + 1,
            code=rule.code,
            name=rule.name,
            severity=self.settings.severities[rule.code],
            text=message.get(lang),
            idn=it.idn,
            tag=None,
            fix=fix,
            source=it.source,
            subject=(it.idn or "", it.source),
            record=it.record,
        )
