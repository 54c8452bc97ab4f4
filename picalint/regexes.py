"""Regular expressions that are compiled on first use: a small run needs few of them."""

import re
from typing import Any, cast


class _Lazy:
    def __init__(self, source: str, flags: int) -> None:
        self._arguments = source, flags

    def __getattr__(self, name: str) -> Any:
        setattr(self, name, found := getattr(re.compile(*self._arguments), name))
        return found


def regex(source: str, flags: int = 0) -> re.Pattern[str]:
    """For constants of a module. Call its methods: the functions of `re` don't take it."""
    return cast(re.Pattern[str], _Lazy(source, flags))
