"""Files that an editor may show with the wrong characters, since it decodes them by itself."""

import os
from functools import lru_cache

from picalint.errors import PicalintError
from picalint.forms.encoding import Encoding
from picalint.project.files import read_chunks
from picalint_lsp.workspace.saved import Stamp, stamp_of

_UNKNOWN_TO_EDITORS = ("cp850", "mac-roman")


def may_be_misread(encoding: Encoding) -> bool:
    return encoding.is_unsure or encoding.codec in _UNKNOWN_TO_EDITORS


class MisreadFiles:
    """Goes by the bytes on disk, and looks at each file once."""

    def __init__(self) -> None:
        self._known: dict[str, bool] = {}

    def __contains__(self, path: object) -> bool:
        name = str(path)
        if name not in self._known:
            self._known[name] = os.path.isfile(name) and _is_misread(name, stamp_of(name))
        return self._known[name]


@lru_cache(maxsize=256)
def _is_misread(path: str, stamp: Stamp | None) -> bool:
    """The stamp keeps the cache current."""
    try:
        return may_be_misread(next(read_chunks(path, None)).encoding)
    except PicalintError:
        return False
