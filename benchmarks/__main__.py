"""`python -m benchmarks [TOPIC ...]` runs the modules in `measures/`, or only those named."""

import argparse
import importlib
import os
import pkgutil
import platform
import tempfile
from pathlib import Path

from benchmarks import measures


def main() -> None:
    topics = [module.name for module in pkgutil.iter_modules(measures.__path__)]
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=", ".join(topics))
    chosen = parser.parse_args().topics or topics
    if unknown := [topic for topic in chosen if topic not in topics]:
        parser.error(f"no topic {unknown[0]!r}; choose from {', '.join(topics)}")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for topic in chosen:
        with tempfile.TemporaryDirectory() as folder:
            importlib.import_module(f"{measures.__name__}.{topic}").measure(Path(folder))


if __name__ == "__main__":
    main()
