"""`picalint rule` explains rules, and tries the examples of house rules."""

import os
import sys
from collections.abc import Iterator

from picalint.cli.arguments import CommonArguments
from picalint.cli.console import Console, encoding_of, opened, write
from picalint.cli.flags import FILE, OPTIONS, OUTPUT, choice, positional, value
from picalint.engine.rule import Rule
from picalint.engine.settings import ALL, matching
from picalint.errors import PicalintError
from picalint.messages import Text, verbatim
from picalint.project.config import Config, unknown_rule
from picalint.project.plugins import load_rules
from picalint.project.resolver import Options, Project, Resolver
from picalint.reports.explanation import explain, rule_list, rule_reference


class Arguments(CommonArguments):
    rule: str | None = positional(
        verbatim("CODE|NAME"), "a rule, or a prefix", "eine Regel oder ein Präfix", count="?"
    )
    config: str | None = value(
        OPTIONS,
        FILE,
        "take the house rules from this configuration",
        "die Hausregeln aus dieser Konfiguration nehmen",
    )
    output_format: str = choice(
        OUTPUT, ("text", "markdown"), "default: text", "Vorgabe: text", default="text"
    )


def run(arguments: Arguments, console: Console) -> int:
    rules, plugin_errors = load_rules()
    for error in plugin_errors:
        console.error(error.text)
    wanted = arguments.rule or ALL
    options = Options(Config(lang=arguments.lang), Config(lang=console.lang), arguments.config)
    try:
        project = Resolver(options, rules).project_of(os.getcwd())
    except PicalintError as error:
        if arguments.config or not matching([wanted], rules.values()):
            raise
        # A broken configuration is no reason to keep a built-in rule's explanation back.
        console.note(error.text)
        project = Resolver(options, rules).without_root
    console.lang = project.lang
    codes = matching([wanted], project.rules.values())
    chosen = [rule for rule in project.rules.values() if rule.code in codes]
    if not chosen:
        raise unknown_rule(wanted, project.rules)
    _print(chosen, console.lang, markdown=arguments.output_format == "markdown")
    failures = list(_failing_examples(project, codes))
    for failure in failures:
        console.error(failure)
    return 2 if plugin_errors or failures else 0


def _print(rules: list[Rule], lang: str, markdown: bool) -> None:
    if len(rules) == 1:
        pieces = iter([explain(rules[0], lang, markdown)])
    else:
        pieces = (rule_reference if markdown else rule_list)(rules, lang)
    with opened(None) as out:
        write(out, pieces, "utf-8" if markdown else encoding_of(sys.stdout))


def _failing_examples(project: Project, codes: set[str]) -> Iterator[Text]:
    for rule in project.config.rules:
        if rule.code not in codes:
            continue
        if rule.wrong and not rule.reports(rule.wrong, project.profiles_for(rule.wrong)):
            yield Text(
                "{code} doesn't report its example `wrong`",
                "{code} meldet sein Beispiel `wrong` nicht",
            ).format(code=rule.code)
        if rule.right and rule.reports(rule.right, project.profiles_for(rule.right)):
            yield Text(
                "{code} reports its example `right`", "{code} meldet sein Beispiel `right`"
            ).format(code=rule.code)
