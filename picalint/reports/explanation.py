"""A rule explained, for the terminal, the rule reference and SARIF."""

import textwrap
from collections.abc import Iterable, Iterator

from picalint.engine.rule import SEVERITY_NAMES, Rule
from picalint.messages import Text, printable
from picalint.rules import FAMILIES

_WIDTH = 100

_SEVERITY = Text("Severity: {level}.", "Stufe: {level}.")
_OFF = Text("Off by default.", "Standardmäßig aus.")
_FIX = Text("Fix: {fix}", "Korrektur: {fix}")
_NO_FIX = Text("No fix.", "Keine Korrektur.")
_BASIS = Text("Rests on {basis}.", "Grundlage: {basis}.")
_CONFIG = Text("With this configuration:", "Mit dieser Konfiguration:")
_WRONG = Text("Wrong:", "Falsch:")
_RIGHT = Text("Right:", "Richtig:")


def explain(rule: Rule, lang: str, markdown: bool = False) -> str:
    facts = [
        _SEVERITY.format(level=SEVERITY_NAMES[rule.severity]),
        *([] if rule.by_default else [_OFF]),
        _FIX.format(fix=rule.fix) if rule.fix else _NO_FIX,
        *([_BASIS.format(basis=rule.basis.value)] if rule.basis else []),
    ]
    prose = [rule.summary.get(lang), rule.reason.get(lang), " ".join(it.get(lang) for it in facts)]
    blocks = [f"{'### ' if markdown else ''}{rule.code} {rule.name}"]
    blocks += (textwrap.fill(it, _WIDTH, break_on_hyphens=False) for it in prose)
    for heading, example in ((_CONFIG, rule.config), (_WRONG, rule.wrong), (_RIGHT, rule.right)):
        if example:
            shown = "\n".join(map(printable, example.replace("\u0308", "<U+0308>").split("\n")))
            block = f"```\n{shown}\n```" if markdown else textwrap.indent(shown, "    ")
            blocks += [heading.get(lang), block]
    return "\n\n".join(blocks) + "\n"


def rule_list(rules: Iterable[Rule], lang: str) -> Iterator[str]:
    for rule in rules:
        level = SEVERITY_NAMES[rule.severity].get(lang)
        yield f"{rule.code:<7} {rule.name:<24} {level:<8} {rule.summary.get(lang)}\n"


def rule_reference(rules: Iterable[Rule], lang: str) -> Iterator[str]:
    """Markdown: for each family a table of its rules, then each rule in full."""
    by_family: dict[str, list[Rule]] = {}
    for rule in rules:
        by_family.setdefault(rule.family, []).append(rule)
    for family, members in by_family.items():
        yield f"\n## {family_heading(family, lang)}\n\n{rule_table(members, lang)}"
        yield from ("\n" + explain(rule, lang, markdown=True) for rule in members)


def family_heading(family: str, lang: str) -> str:
    return f"{FAMILIES.get(family, Text('Plugin', 'Plugin')).get(lang)} ({family})"


def rule_table(rules: Iterable[Rule], lang: str, page: str = "") -> str:
    """Each row links to the rule's explanation on that page."""
    rows = [Text("| Rule | Severity | Reports |", "| Regel | Stufe | Meldet |").get(lang)]
    rows.append("|---|---|---|")
    for it in rules:
        link = f"[{it.code} {it.name}]({page}#{it.code.lower()}-{it.name})"
        summary = it.summary.get(lang).replace("|", "\\|")
        rows.append(f"| {link} | {SEVERITY_NAMES[it.severity].get(lang)} | {summary} |")
    return "\n".join(rows) + "\n"
