import os
import sys

from picalint.cli.main import run_and_exit

if __name__ == "__main__":
    # `python -m` puts the working folder on the path, where a checked file could pose as a plugin.
    if not sys.flags.safe_path and sys.path[0] == os.getcwd():
        del sys.path[0]
    run_and_exit()
