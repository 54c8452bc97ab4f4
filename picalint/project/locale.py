"""This module tells which language the user's system speaks."""

import os
import sys

_GERMAN_ON_WINDOWS = 0x07


def system_language() -> str:
    names = (os.environ.get(it) for it in ("LC_ALL", "LC_MESSAGES", "LANG"))
    locale = next(filter(None, names), "")
    if locale and locale.partition(".")[0] not in ("C", "POSIX"):
        locale = os.environ.get("LANGUAGE") or locale
    if not locale and sys.platform == "win32":
        import ctypes

        language = ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF
        return "de" if language == _GERMAN_ON_WINDOWS else "en"
    return "de" if locale.lower().startswith(("de", "german")) else "en"
