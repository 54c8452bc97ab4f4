"""This package holds the built-in rules. Every module in the folder of a family is loaded."""

import pkgutil
from importlib import import_module

from picalint.engine.rule import Rule
from picalint.messages import Text
from picalint.rules.relationships import old_practice

FAMILIES = {
    "SYN": Text("Syntax", "Syntax"),
    "REC": Text("Records", "Datensätze"),
    "ID": Text("Identifiers", "Identifikatoren"),
    "FLD": Text("Fields", "Felder"),
    "REL": Text("Relationship fields", "Beziehungsfelder"),
    "SCR": Text("Original script", "Originalschrift"),
    "LNK": Text("Links between records", "Verknüpfungen zwischen Datensätzen"),
    "CFG": Text("Ignore comments", "ignore-Kommentare"),
}


def _find_rules() -> dict[str, Rule]:
    """Return the rules of all modules below this package, in the order of the rule reference."""
    names = (module.name for module in pkgutil.walk_packages(__path__, f"{__name__}."))
    values = [value for name in names for value in vars(import_module(name)).values()]
    rules = [value for value in values if isinstance(value, Rule)]
    rules.sort(key=lambda rule: (list(FAMILIES).index(rule.family), rule.code))
    return {rule.code: rule for rule in rules}


BUILT_IN_RULES = _find_rules()

# One note on a field in old practice stands for all that today's rules would say about it.
for _rule in BUILT_IN_RULES.values():
    if _rule.family == "REL" and _rule is not old_practice.REL024:
        _rule.excused_when(old_practice.is_old_practice)
