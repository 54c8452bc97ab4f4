"""This module shows the help or a usage error, in the language that a run would have spoken."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from picalint.cli.console import Console, encoding_of, opened, write
from picalint.cli.parser import HelpNeededError, UsageError, help_text
from picalint.errors import PicalintError
from picalint.messages import LANGUAGES, Text
from picalint.project.config import Config
from picalint.project.plugins import load_rules
from picalint.project.resolver import Options, Resolver

_SEE_HELP = Text("See `{program} --help`.", "Siehe `{program} --help`.")


def show_usage(stop: HelpNeededError | UsageError, argv: Sequence[str], console: Console) -> int:
    console.lang = _language(argv, console.lang)
    if isinstance(stop, UsageError):
        console.error(stop.text, stop.program)
        console.note(_SEE_HELP.format(program=stop.program))
        return 2
    stream = sys.stdout if stop.is_asked else sys.stderr
    with opened(None, stream) as out:
        write(out, [help_text(stop.command, console.lang)], encoding_of(stream))
    return 0 if stop.is_asked else 2


def _language(argv: Sequence[str], of_system: str) -> str:
    """Find the language in a command line that could not be parsed to its end."""
    if (lang := _last_value(argv, "--lang")) in LANGUAGES:
        return lang
    options = Options(
        defaults=Config(lang=of_system),
        config_path=_last_value(argv, "--config") or None,
        isolated="--isolated" in argv,
    )
    # A broken configuration is no reason to keep the help back.
    with suppress(PicalintError, OSError):
        return Resolver(options, load_rules().rules).project_of(os.getcwd()).lang
    return of_system


def _last_value(argv: Sequence[str], option: str) -> str:
    words = [part for word in argv for part in word.split("=", word.startswith("--"))]
    return next((words[at] for at in range(len(words) - 1, 0, -1) if words[at - 1] == option), "")
