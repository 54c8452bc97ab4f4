"""The `picalint` command starts here."""

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

RARE_COLLECTION = 200_000
"""Only holdings leave cyclic garbage, so the collector may wait for this many new objects."""


def main(argv: Sequence[str] | None = None) -> int:
    from picalint.cli.dispatch import dispatch  # Importing is quicker with few collections.

    return dispatch(sys.argv[1:] if argv is None else argv)


def run_and_exit() -> None:
    """Run the command with few garbage collections, and end it without freeing its objects."""
    gc.set_threshold(RARE_COLLECTION)
    status = main()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, AttributeError):
            stream.flush()
    os._exit(status)
