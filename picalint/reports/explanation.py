"""This module explains rules, for the terminal, the rule reference, SARIF and the HTML report."""

import re
import string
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
_SCHEMA = Text("And this schema:", "Und diesem Schema:")
_WRONG = Text("Wrong:", "Falsch:")
_RIGHT = Text("Right:", "Richtig:")


def explain(rule: Rule, lang: str, markdown: bool = False) -> str:
    facts = [
        _SEVERITY.format(level=SEVERITY_NAMES[rule.severity]),
        *([] if rule.by_default else [_OFF]),
        _FIX.format(fix=rule.fix) if rule.fix else _NO_FIX,
        *([_BASIS.format(basis=rule.basis.value)] if rule.basis else []),
    ]
    prose = [_wording(rule, text, lang, markdown) for text in (rule.summary, rule.reason)]
    prose.append(" ".join(it.get(lang) for it in facts))
    blocks = [f"{'### ' if markdown else ''}{rule.code} {rule.name}"]
    blocks += (textwrap.fill(it, _WIDTH, break_on_hyphens=False) for it in prose)
    for heading, lines in examples(rule):
        shown = "\n".join(lines)
        block = _fenced(shown) if markdown else textwrap.indent(shown, "    ")
        blocks += [heading.get(lang), block]
    return "\n\n".join(blocks) + "\n"


def _wording(rule: Rule, text: Text, lang: str, markdown: bool) -> str:
    """Return a rule's text. What a user wrote for a house rule must not become markup."""
    if markdown and rule.is_house_rule:
        return re.sub(f"[{re.escape(string.punctuation)}]", r"\\\g<0>", text.get(lang))
    return text.get(lang)


def _fenced(text: str) -> str:
    """Return a code block that no backticks within the text can close."""
    fence = "`" + max(["``", *re.findall("`+", text)], key=len)
    return f"{fence}\n{text}\n{fence}"


def examples(rule: Rule) -> Iterator[tuple[Text, list[str]]]:
    """Yield each example's heading and lines, with what would be invisible spelt out."""
    parts = {_CONFIG: rule.config, _SCHEMA: rule.schema, _WRONG: rule.wrong, _RIGHT: rule.right}
    for heading, example in parts.items():
        if example:
            lines = example.replace("\u0308", "<U+0308>").split("\n")
            yield heading, [printable(line) for line in lines]


def rule_list(rules: Iterable[Rule], lang: str) -> Iterator[str]:
    for rule in rules:
        level = SEVERITY_NAMES[rule.severity].get(lang)
        yield f"{rule.code:<7} {rule.name:<24} {level:<8} {rule.summary.get(lang)}\n"


def rule_reference(rules: Iterable[Rule], lang: str) -> Iterator[str]:
    """Yield Markdown with a table of each family's rules, followed by each rule in full."""
    by_family: dict[str, list[Rule]] = {}
    for rule in rules:
        by_family.setdefault(rule.family, []).append(rule)
    for family, members in by_family.items():
        heading = family_heading(family, lang, is_house_rule=members[0].is_house_rule)
        yield f"\n## {heading}\n\n{rule_table(members, lang)}"
        yield from ("\n" + explain(rule, lang, markdown=True) for rule in members)


def family_heading(family: str, lang: str, is_house_rule: bool = False) -> str:
    other = Text("House rules", "Hausregeln") if is_house_rule else Text("Plugin", "Plugin")
    return f"{FAMILIES.get(family, other).get(lang)} ({family})"


def rule_table(rules: Iterable[Rule], lang: str, page: str = "") -> str:
    """Return a Markdown table whose rows link to the rules' explanations on `page`."""
    rows = [Text("| Rule | Severity | Reports |", "| Regel | Stufe | Meldet |").get(lang)]
    rows.append("|---|---|---|")
    for it in rules:
        link = f"[{it.code} {it.name}]({page}#{it.code.lower()}-{it.name})"
        summary = _wording(it, it.summary, lang, markdown=True)
        summary = summary if it.is_house_rule else summary.replace("|", "\\|")
        rows.append(f"| {link} | {SEVERITY_NAMES[it.severity].get(lang)} | {summary} |")
    return "\n".join(rows) + "\n"
