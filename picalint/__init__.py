"""Lint and fix PICA catalogue records, and write rules for them. See docs/api.md."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from picalint.public import *  # noqa: F403
else:
    # The command and the server import only the modules that they need.
    def __getattr__(name: str) -> object:
        public = import_module("picalint.public")
        if name != "__all__" and name not in public.__all__:
            raise AttributeError(f"module 'picalint' has no attribute {name!r}")
        return getattr(public, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *import_module("picalint.public").__all__})
