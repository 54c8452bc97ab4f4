"""Writes the rule reference from the rules themselves. `make docs` runs it, and a test compares."""

from pathlib import Path

from picalint.engine.rule import Basis
from picalint.reports.explanation import explain, family_heading, rule_table
from picalint.rules import BUILT_IN_RULES, FAMILIES

DOCS = Path(__file__).parent.parent / "docs"
NOTICE = "<!-- Written by `make docs`. Change the rules, not this page. -->\n\n"
INTRODUCTION = """# Rules

A code keeps its meaning for good. `picalint rule CODE` explains it, with `--lang de` in German.
[Catalogues](catalogues.md) says which rules apply to which kind of record.
"""


def pages() -> dict[Path, str]:
    """A list of all rules, and a page for each family."""
    overview, written = NOTICE + INTRODUCTION, {}
    for family in FAMILIES:
        rules = [rule for rule in BUILT_IN_RULES.values() if rule.family == family]
        name, heading = f"rules/{family.lower()}.md", family_heading(family, "en")
        overview += f"\n## {heading}\n\n{rule_table(rules, 'en', name)}"
        in_full = "".join(f"\n{explain(it, 'en', True).removeprefix('#')}" for it in rules)
        written[DOCS / name] = f"{NOTICE}# {heading}\n\n[All rules](../rules.md)\n{in_full}"
    return {DOCS / "rules.md": overview + _bases(), **written}


def _bases() -> str:
    table = "\n## What the rules rest on\n\n| Basis | Rules |\n|---|---|\n"
    for basis in Basis:
        codes = [code for code, rule in BUILT_IN_RULES.items() if rule.basis is basis]
        table += f"| {basis.value.en[0].upper()}{basis.value.en[1:]} | {', '.join(codes)} |\n"
    return table


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
