"""A record is damaged if it has merge markers, wrapped or glued lines, or a lost blank line."""

import re
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from picalint.profiles.model import Profile
from picalint.profiles.tags import FULL_PLUS_TAG, SUBFIELD_CODE
from picalint.records.line import Kind
from picalint.records.record import Record, once_per_record
from picalint.records.relationships.labels import Standing, judge_label
from picalint.records.spans import Span

CONFLICT_MARKER = re.compile(r"<{7}|={7}|>{7}|\|{7}")
BAD_TAG = re.compile(
    r"(?:[0-9]{2,3}|[0-9]{5}|[0-9][0-9Ool]{3}:?|(?=[A-Za-z]?[0-9].?[0-9])[0-9A-Za-z@]{4}"
    r"|E[0-9]{2,5}|[0-9?_xX*]{0,3}[?_][0-9?_xX*]{0,3}|[0-9]{0,3}[xX]{2,4}|[0-9]{3}[xX])(?= |$)"
)
BAD_PLUS_TAG = re.compile(r"[0-9][0-9A-Za-z@/]{2,7}(?= ?[$ƒ])|[0-9]{3}[A-Z@]\S{1,4}(?= [$ƒ])")

_SHORTEST_WRAPPED = 40
_BARE_TAG = re.compile(r"[0-9]{3}[0-9A-Z@]?")
_OPEN_END = re.compile(r"(?:[-–,/(]|(?<!\$)\$\w|ƒ\w) *$")
_YEAR_OR_TAG = re.compile(r"[0-9]{4}(?![0-9])")
_ISSN = re.compile(r"[0-9]{4}-[0-9]{3}[0-9Xx](?![0-9])")
_QUOTED = re.compile(r'"(.*)"[;,\t]*|(?:> ?)+(.*)')
_BEFORE_TAG = re.compile(r"[^\w\s$!(\[]{1,3} ?(?=[0-9])")
# A search starts only where a run of blanks starts, or else it would take quadratic time.
_BLANKS = r"(?<![ \t])[ \t]*+"
_SOFT_BREAK = re.compile(
    rf"(?<![ \x0b\x0c\x85]) *+[\x0b\x0c\x85]++ *+(?=({FULL_PLUS_TAG}|[0-9]{{3,4}}) )"
)
_TAG_IN_LINE = re.compile(rf"{_BLANKS}(?=([0-9]{{4}}) (\S))")
_LATER_TAG = re.compile(r" (?<=[^\n][0-9]{4} )")
_PLUS_TAG_IN_LINE = re.compile(rf"{_BLANKS}(?=({FULL_PLUS_TAG}) [$ƒ]{SUBFIELD_CODE})")
_HEAD = re.compile(
    r"(?:\$T..\$U....%%)?(?:([fsz])#|\|[fs]\|)?([^!$]{0,200}+)(![0-9]{8,10}[0-9X]!|\$[nlt])"
)
_AFTER_LINK = re.compile(r"![0-9]{8,10}[0-9X]!$")
# Their values hold no blank, so a tag and a blank in them are no text.
_CODED_ROLES = ("idn", "type", "dates", "languages", "countries", "number")
# Theirs hold no number.
_WORDED_ROLES = ("content", "media", "carrier")


class Glue(NamedTuple):
    """This is a place where a line end is missing, counted in the line as it was typed."""

    place: int
    gap: Span
    """This stretch stands where the line end belongs. It is often empty."""
    tag: str


@once_per_record
def conflict_markers(record: Record) -> list[int]:
    return [
        line.index for line in record.unusual if not line.tag and CONFLICT_MARKER.match(line.text)
    ]


def unquoted(record: Record, index: int) -> str | None:
    """Return the field that a spreadsheet put in quotes, or a mail program behind `>`."""
    if not (match := _QUOTED.fullmatch(record.lines[index].raw.strip())):
        return None
    inner = match[2] if match[1] is None else match[1].replace('""', '"')
    return inner if _starts_field(record, inner) else None


def _starts_field(record: Record, text: str) -> bool:
    return (
        record.format.pica3_tag(record.format.read_tag(text)[0], record.profile)
        in record.profile.fields
    )


@once_per_record
def wrapped_lines(record: Record) -> set[int]:
    """Return the indexes of the lines that look like the rest of the field above them."""
    wrapped: set[int] = set()
    for line in record.unusual:
        above = line.index - 1
        if record.lines[line.index].kind is Kind.MALFORMED and above >= 0:
            if above in wrapped or record.lines[above].kind in (Kind.FIELD, Kind.HOLDINGS):
                if not _stands_alone(record, line.text.lstrip()):
                    wrapped.add(line.index)
    return wrapped


def _stands_alone(record: Record, text: str) -> bool:
    if CONFLICT_MARKER.match(text) or BAD_TAG.match(text):
        return True
    if record.format.is_plus and BAD_PLUS_TAG.match(text):
        return True
    if (before := _BEFORE_TAG.match(text)) and _starts_field(record, text[before.end() :]):
        return True
    return bool(_YEAR_OR_TAG.match(text)) and not (is_year(text[:4]) or _ISSN.match(text))


def is_year(digits: str) -> bool:
    return "1400" <= digits <= "2099"


def may_be_number(record: Record, index: int) -> bool:
    """Tell whether a line's tag may be a number that was wrapped from the line above."""
    if index == 0 or record.format.is_plus or not (field := record.field(index)).tag.isdigit():
        return False
    above = record.field(index - 1)
    if record.lines[index - 1].kind in (Kind.COMMENT, Kind.HEADER, Kind.BLANK):
        return False
    if above.tag and above.is_empty:
        return False
    if field.tag not in record.profile.fields or _OPEN_END.search(above.text):
        return True
    is_long = len(above.text) >= _SHORTEST_WRAPPED
    return not above.tag or field.tag < above.tag or (is_long and is_year(field.tag))


def joint(above: str, below: str) -> str:
    """Return what stood between the halves of a wrapped line.

    That is a blank, except at a marker or a hyphen.
    """
    below, last_word = below.lstrip(" \t"), above.rstrip().rpartition(" ")[2]
    if _BARE_TAG.fullmatch(above):
        return " "
    if "://" in last_word and last_word.endswith(("-", "://")):
        return ""
    at_marker = re.search(r"(?:(?<!\$)\$\w|ƒ\w|%%|![0-9]{1,10})$", above) or re.match(
        r"[$ƒ]\w|![0-9]|[,;]", below
    )
    is_open_link = above.endswith("!") and re.match("[0-9]{8,10}[0-9X]!|--", below)
    at_hyphen = re.search(r"\w-$", above) and not below[:1].islower()
    return "" if at_marker or is_open_link or at_hyphen else " "


def may_be_glued(record: Record) -> bool:
    """Tell quickly whether a record is worth searching for two fields in one line.

    An example is `4201 Erscheint jährlich4242 Supplement!300000014!`.
    """
    text = record.text
    if record.format.is_plus:
        return text.count(" " + record.format.sign) > len(record.lines) or bool(record.unusual)
    relationship, without_numbers = _signs_of_glue(record.profile)
    lines = (
        record.lines_by_tag[tag][0].text for tag in record.lines_by_tag.keys() & without_numbers
    )
    return bool(
        record.unusual or relationship.search(text) or _LATER_TAG.search("\n" + "\n".join(lines))
    )


@cache
def _signs_of_glue(profile: Profile) -> tuple[re.Pattern[str], list[str]]:
    tags = "|".join(profile.relationships) or "(?!)"
    relationship = re.compile(rf"(?:{tags}) (?<=[^\n].{{5}})")
    return relationship, profile.tags_with(*_CODED_ROLES, *_WORDED_ROLES)


@once_per_record
def glues(record: Record) -> list[Glue]:
    if not may_be_glued(record):
        return []
    found: dict[tuple[int, int], Glue] = {}
    for it in record.lines:
        if not it.is_title_field:
            continue
        index, line = it.index, it.raw
        start = len(line) - len(line.lstrip()) + len(it.tag) + 2
        in_line = _PLUS_TAG_IN_LINE if record.format.is_plus else _TAG_IN_LINE
        for pattern in (_SOFT_BREAK, in_line):
            for match in pattern.finditer(line, start):
                if _starts_field(record, match[1]) and (
                    pattern is not _TAG_IN_LINE or _is_surely_tag(record, index, match)
                ):
                    found.setdefault(
                        (index, match.end()), Glue(index, Span(*match.span()), match[1])
                    )
    return sorted(found.values())


def _is_surely_tag(record: Record, index: int, match: re.Match[str]) -> bool:
    """Tell whether four digits and a blank start a field. They are common in text too."""
    profile, line, own, tag = (
        record.profile,
        record.lines[index].raw,
        record.lines[index].tag,
        match[1],
    )
    if label_list := profile.relationships.get(tag):
        head = _HEAD.match(line, match.start(2))
        if head and head[2].strip():
            verdict = judge_label(head[2].strip(), head[1] or "", label_list, profile)
            return verdict.standing is not Standing.UNKNOWN
        return head is not None and line[match.end() - 1] in "! \t"
    if tag <= own or (is_year(tag) and match[2] not in "/$"):
        return False
    if own in profile.relationships:
        return _AFTER_LINK.search(line, max(match.end() - 13, 0), match.end()) is not None
    has_no_numbers = own in profile.tags_with(*_CODED_ROLES, *_WORDED_ROLES)
    return has_no_numbers and line.find("$n", 0, match.start()) < 0 and "$3" not in line


@once_per_record
def later_records(record: Record) -> list[int]:
    """Return the indexes of the fields that show a further record, such as a second 0500."""
    for role in ("type", "idn", "title"):
        tag = record.profile.tag_of[role]
        if len(record.lines_by_tag.get(tag, ())) > 1:
            places = [it.index for it in record.fields(tag) if not (it.is_empty or it.prefix)]
            # Side by side, they are just a repeated field.
            later = [
                at
                for before, at in pairwise(places)
                if role == "type"
                or any(it.is_title_field and it.tag > tag for it in record.lines[before:at])
            ]
            if later:
                return later
    return []


def stray_blank_lines(record: Record) -> list[int]:
    """Return the indexes of the blank lines between the fields of a rejoined record."""
    if "\n\n" not in record.text:
        return []
    fields = [line.index for line in record.lines if line.is_title_field]
    between = record.lines[fields[0] : fields[-1]] if fields else []
    return [line.index for line in between if not line.raw.strip(" \t")]


def is_in_doubt(record: Record) -> bool:
    """Tell whether it is unsure which lines belong to the record, or which text to a field."""
    has_broken_lines = record.unusual_lines(Kind.MALFORMED) or glues(record)
    return bool(has_broken_lines or later_records(record) or stray_blank_lines(record))
