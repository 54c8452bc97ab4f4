"""This module runs the command that is named, and turns every failure into a message."""

from collections.abc import Sequence

from picalint.cli.console import Console
from picalint.cli.parser import HelpNeededError, UsageError, parse
from picalint.errors import PicalintError, about, reason_of
from picalint.messages import Text
from picalint.project.locale import system_language

TROUBLE = 2
_INTERRUPTED = 130


def dispatch(argv: Sequence[str]) -> int:
    console = Console(system_language())
    try:
        return _run(argv, console)
    except PicalintError as error:
        console.error(error.text)
    except KeyboardInterrupt:
        console.error(Text("interrupted", "abgebrochen"))
        return _INTERRUPTED
    except MemoryError:
        console.error(Text("out of memory", "der Arbeitsspeicher reicht nicht"))
    except OSError as error:
        reason = reason_of(error)
        console.error(about(error.filename, reason).text if error.filename else reason)
    return TROUBLE


def _run(argv: Sequence[str], console: Console) -> int:
    try:
        run, arguments = parse(argv)
    except (HelpNeededError, UsageError) as stop:
        from picalint.cli.help import show_usage

        return show_usage(stop, argv, console)
    console.lang = arguments.lang or console.lang
    console.quiet = arguments.quiet
    return run(arguments, console)
