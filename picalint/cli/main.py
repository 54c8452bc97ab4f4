"""The `picalint` command starts here."""

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress


def main(argv: Sequence[str] | None = None) -> int:
    from picalint.cli.dispatch import dispatch  # Importing is quicker once the collector is off.

    return dispatch(sys.argv[1:] if argv is None else argv)


def run_and_exit() -> None:
    """Run the command without collecting or freeing its many objects, which only takes time."""
    gc.disable()
    status = main()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, AttributeError):
            stream.flush()
    os._exit(status)
