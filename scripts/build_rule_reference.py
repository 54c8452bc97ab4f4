"""Writes docs/rules.md from the rules themselves. `make docs` runs it, and a test compares."""

from pathlib import Path

from picalint.reports.explanation import rule_reference
from picalint.rules import BUILT_IN_RULES

PAGE = Path(__file__).parent.parent / "docs" / "rules.md"
HEAD = """<!-- Written by `make docs`. Change the rules, not this page. -->

# Rules

A code keeps its meaning for good. `picalint rule CODE` shows the same text, also in German.
[Reading records](records.md) says which rules apply to which kind of record.
"""


def reference() -> str:
    return HEAD + "".join(rule_reference(BUILT_IN_RULES.values(), "en"))


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
