"""Starts the server from the packages that the extension carries in `libs`."""

import os
import sys

sys.path.insert(0, os.path.join(os.path.dirname(os.path.abspath(__file__)), "libs"))

from picalint_lsp.main import main

if __name__ == "__main__":
    main()
