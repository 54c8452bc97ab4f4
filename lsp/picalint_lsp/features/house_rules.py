"""This module tells hovers and completion what the house rules say about a field."""

from picalint.engine.house_rules import HouseRule
from picalint.engine.requirements import RequirementCheck
from picalint.profiles.definitions import Code
from picalint.records.field import Field
from picalint_lsp.features.request import Request


def house_rule_lines(request: Request, field: Field, code: str | None = None) -> list[str]:
    """Return a line for each house rule about a field, or only about the subfield with a code."""
    return [
        f"{rule.code}: {rule.summary.get(request.lang)}"
        for rule, check in _about(request, field)
        if code is None or check.target.path.code_in(field) == code
    ]


def house_codes(request: Request, line: int, field: Field, code: str) -> list[Code] | None:
    """Return the codes that the house rules leave for a subfield, or None if they list none."""
    allowed = None
    for _, check in _about(request, field):
        listed = check.requirement.codes
        if not listed or check.requirement.forbidden or check.target.path.code_in(field) != code:
            continue
        if not _applies_at(check, request, line):
            continue
        if allowed is None:
            allowed = list(listed)
        else:
            also_listed = {it.code for it in listed}
            allowed = [it for it in allowed if it.code in also_listed]
    return allowed


def _about(request: Request, field: Field) -> list[tuple[HouseRule, RequirementCheck]]:
    settings = request.workspace.projects.settings(request.document)
    rules = (rule for rule in settings.enabled if isinstance(rule, HouseRule))
    checks = ((rule, rule.check_in(field.profile)) for rule in rules)
    return [(rule, it) for rule, it in checks if it and field.pica3_tag in it.target.tags]


def _applies_at(check: RequirementCheck, request: Request, line: int) -> bool:
    """Tell whether the rule's conditions hold in the record, library or copy that has a line."""
    summary = request.record_at(line)
    if not summary:
        return not check.requirement.when
    record, index = summary.record, line + 1 - summary.line
    for group in (*record.holdings, *record.libraries):
        if any(own.index == index for own in group.lines):
            return check.applies_to(group)
    return check.applies_to(record)
