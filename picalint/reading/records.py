"""Facts about a record as a whole."""

import re
from typing import NamedTuple

from picalint.profiles.model import Profile
from picalint.syntax.fields import Field, Span, stripped
from picalint.syntax.records import Record
from picalint.syntax.script_prefix import parse_script_prefix

_CREATED = re.compile(r":\s*(\d\d)-(\d\d)-(\d\d)")
_TITLE_END = re.compile(r"\$\$|\$[^\W_]| [:/=] | // ")
_FILING_MARK = re.compile(r"(?:^|(?<=[ '’\"„»\[.-]))@(?=\S)")


class Context(NamedTuple):
    """All that the reading of a relationship field takes from its record."""

    form: str = ""
    """The first character of 0500."""
    is_pre_rda: bool = False
    lacks_numbering: bool = False


NO_CONTEXT = Context()


def context_of(record: Record, profile: Profile) -> Context:
    form = record.type[:1]
    if claims_rda(record):
        return Context(form, False, "4025" not in record.first)
    return Context(form, _was_created_before(record, profile.rda_since), False)


def claims_rda(record: Record) -> bool:
    return "$erda" in record.first.get("1505", "")


def _was_created_before(record: Record, limit: tuple[int, int, int]) -> bool:
    """A record without a date is new."""
    created = record.first.get("0200")
    if not created and (header := record.header("Eingabe:")):
        created = header.text.partition("nderung:")[0]
    date = _CREATED.search(created) if created else None
    if not date:
        return False
    day, month, year = map(int, date.groups())
    return (year + (1900 if year >= 70 else 2000), month, day) < limit


def holds_two_records(record: Record) -> bool:
    """A second 0500: the blank line between two records is missing."""
    if "0500" not in record.repeated_tags:
        return False
    return sum(not field.is_empty for field in record.fields("0500")) > 1


def title_span(field: Field) -> Span:
    """The title proper in 4000: after the script prefix, up to the first addition."""
    prefix = parse_script_prefix(field)
    start = prefix.span.end if prefix else field.start
    ends = (it.start() for it in _TITLE_END.finditer(field.text, start) if it[0] != "$$")
    return stripped(field.text, start, next(ends, len(field.text)))


def title_with_filing_mark(line: str) -> str:
    field = Field(line)
    start, end = title_span(field)
    return field.text[start:end].replace("$$", "$")


def filing_start(title: str) -> int:
    """How many characters stand before the `@` that marks where filing starts."""
    mark = _FILING_MARK.search(title)
    return mark.start() if mark else 0


def without_filing_mark(title: str) -> str:
    return _FILING_MARK.sub("", title, count=1)
