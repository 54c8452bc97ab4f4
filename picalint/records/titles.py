"""The title proper, and the `@` that marks where its filing starts."""

import re

from picalint.records.records import Record

_FILING_MARK = re.compile(r"(?:^|(?<=[ '’\"„»\[.-]))@(?=\S)")


def title_of(record: Record) -> str:
    """Without its filing mark. Of an authority record, the start of the preferred name."""
    for field in record.fields_with("title", "name"):
        title = field.subfield("title") or next(iter(field.subfields), None)
        return without_filing_mark(title.value) if title else ""
    return ""


def filing_start(title: str) -> int:
    """How many characters stand before the mark."""
    mark = _FILING_MARK.search(title)
    return mark.start() if mark else 0


def without_filing_mark(title: str) -> str:
    return _FILING_MARK.sub("", title, count=1)
