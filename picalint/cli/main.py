"""The entry of the `picalint` command."""

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress


def main(argv: Sequence[str] | None = None) -> int:
    from picalint.cli.dispatch import dispatch  # Importing is quicker once the collector is off.

    return dispatch(sys.argv[1:] if argv is None else argv)


def run_and_exit() -> None:
    """A run makes millions of objects and no cycles: collecting or freeing them only takes time."""
    gc.disable()
    status = main()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, AttributeError):
            stream.flush()
    os._exit(status)
