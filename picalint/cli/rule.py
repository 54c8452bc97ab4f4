"""`picalint rule`."""

import os
import sys
from contextlib import suppress

from picalint.cli.arguments import CommonArguments
from picalint.cli.console import Console, encoding_of, opened, write
from picalint.cli.flags import OUTPUT, choice, positional
from picalint.engine.settings import matching
from picalint.errors import PicalintError
from picalint.messages import verbatim
from picalint.project.config import Config, unknown_rule
from picalint.project.plugins import load_rules
from picalint.project.resolver import Options, Resolver
from picalint.reports.explanation import explain, rule_list, rule_reference


class Arguments(CommonArguments):
    rule: str | None = positional(
        verbatim("CODE|NAME"), "a rule, or a prefix", "eine Regel oder ein Präfix", count="?"
    )
    output_format: str = choice(
        OUTPUT, ("text", "markdown"), "default: text", "Vorgabe: text", default="text"
    )


def run(arguments: Arguments, console: Console) -> int:
    rules, plugin_errors = load_rules()
    for error in plugin_errors:
        console.error(error.text)
    # A broken configuration is no reason to keep a rule's explanation back.
    with suppress(PicalintError):
        options = Options(Config(lang=arguments.lang), Config(lang=console.lang))
        console.lang = Resolver(options, rules).project_of(os.getcwd()).lang
    wanted = arguments.rule or "ALL"
    codes = matching([wanted], rules.values())
    chosen = [rule for rule in rules.values() if rule.code in codes]
    if not chosen:
        raise unknown_rule(wanted, rules)
    markdown = arguments.output_format == "markdown"
    if len(chosen) == 1:
        pieces = iter([explain(chosen[0], console.lang, markdown)])
    else:
        pieces = (rule_reference if markdown else rule_list)(chosen, console.lang)
    with opened(None) as out:
        write(out, pieces, "utf-8" if markdown else encoding_of(sys.stdout))
    return 2 if plugin_errors else 0
