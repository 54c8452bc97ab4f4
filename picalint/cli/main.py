"""The `picalint` command: picks the subcommand and turns every failure into a message."""

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from picalint.cli.arguments import build_parser
from picalint.cli.console import Console
from picalint.errors import PicalintError
from picalint.messages import Text
from picalint.project.locale import system_language

TROUBLE = 2
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    console = Console(system_language())
    parser = build_parser()
    arguments = parser.parse_args(argv)
    if not arguments.command:
        parser.print_help(sys.stderr)
        return TROUBLE
    console.lang = arguments.lang or console.lang
    console.quiet = getattr(arguments, "quiet", False)
    try:
        status: int = import_module(f"picalint.cli.{arguments.command}").run(arguments, console)
    except PicalintError as error:
        console.error(error.text)
    except KeyboardInterrupt:
        console.error(Text("interrupted", "abgebrochen"))
        return _INTERRUPTED
    except MemoryError:
        console.error(Text("out of memory", "der Arbeitsspeicher reicht nicht"))
    except OSError as error:
        console.error(Text("{cause}", "{cause}").format(cause=error))
    else:
        return status
    return TROUBLE


def run_and_exit() -> None:
    """A run makes millions of objects and no cycles: collecting or freeing them only takes time."""
    gc.disable()
    status = main()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, AttributeError):
            stream.flush()
    os._exit(status)
