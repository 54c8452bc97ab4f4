"""The built-in rules, a module for each theme, and the list of them all."""

from picalint.engine.rule import Rule
from picalint.messages import Text
from picalint.rules import (
    carriers,
    catalogues,
    characters,
    codes,
    comments,
    duplicates,
    field_codes,
    field_markers,
    field_syntax,
    field_values,
    filing,
    idns,
    isbns,
    issns,
    labels,
    languages,
    leftovers,
    lines,
    markers,
    misplaced,
    physical_forms,
    reciprocals,
    scripts,
    structure,
    subfields,
    succession,
    targets,
    upgrading,
    usage,
    validity,
)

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

_MODULES = (
    *(lines, leftovers, characters, markers, misplaced, structure, codes, idns, issns),
    *(isbns, physical_forms, field_markers, field_syntax, field_codes, field_values, filing),
    *(labels, subfields, carriers, languages, validity, usage, upgrading, scripts),
    *(reciprocals, targets, duplicates, succession, catalogues, comments),
)

BUILT_IN_RULES = {
    rule.code: rule
    for rule in sorted(
        (it for module in _MODULES for it in vars(module).values() if isinstance(it, Rule)),
        key=lambda rule: (list(FAMILIES).index(rule.family), rule.code),
    )
}

# One note on a field in old practice stands for all that today's rules would say about it.
for _rule in BUILT_IN_RULES.values():
    if _rule.family == "REL" and _rule is not upgrading.REL024:
        _rule.excused_when(upgrading.is_old_practice)
