"""The command `picalint-lsp` starts the language server on standard input and output."""

import argparse
import gc
import os
import sys

from picalint import __version__


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="picalint-lsp", description="The picalint language server. Editors start it."
    )
    parser.add_argument("--stdio", action="store_true", help="use standard I/O (the only way)")
    parser.add_argument("--clientProcessId", help=argparse.SUPPRESS)
    parser.add_argument("-V", "--version", action="version", version=f"%(prog)s {__version__}")
    parser.parse_args()

    # One stray `print`, perhaps in a plugin, would end the connection: give it standard error.
    connection = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    sys.stdout = sys.stderr

    from picalint_lsp.server.routes import create_server

    server = create_server()
    # Requests must get their turn while a thread reads the workspace, and the summaries of many
    # records must not be searched for garbage again and again.
    sys.setswitchinterval(0.001)
    gc.set_threshold(100_000, 50, 100)
    server.start_io(sys.stdin.buffer, connection)
    os._exit(0 if server.was_shut_down else 1)
