"""`picalint rule`."""

import os
import sys
from argparse import Namespace
from contextlib import suppress

from picalint.cli.console import Console, encoding_of, opened, write
from picalint.engine.settings import matching
from picalint.errors import PicalintError
from picalint.project.config import Config, unknown_rule
from picalint.project.plugins import load_rules
from picalint.project.resolver import Options, Resolver
from picalint.reports.explanation import explain, rule_list, rule_reference


def run(arguments: Namespace, console: Console) -> int:
    rules, plugin_errors = load_rules()
    for error in plugin_errors:
        console.error(error.text)
    # A broken configuration is no reason to keep a rule's explanation back.
    with suppress(PicalintError):
        options = Options(Config(lang=arguments.lang), Config(lang=console.lang))
        console.lang = Resolver(options, rules).project_of(os.getcwd()).lang
    codes = matching([arguments.rule or "ALL"], rules.values())
    chosen = [rule for rule in rules.values() if rule.code in codes]
    if not chosen:
        raise unknown_rule(arguments.rule, rules)
    markdown = arguments.output_format == "markdown"
    if len(chosen) == 1:
        pieces = iter([explain(chosen[0], console.lang, markdown)])
    else:
        pieces = (rule_reference if markdown else rule_list)(chosen, console.lang)
    with opened(None) as out:
        write(out, pieces, "utf-8" if markdown else encoding_of(sys.stdout))
    return 2 if plugin_errors else 0
