"""This module streams MARC 21 from ISO 2709 or MARCXML. A bad record doesn't hide the next."""

import codecs
import logging
import re
from collections.abc import Iterable, Iterator, Set
from itertools import chain
from typing import TYPE_CHECKING

from picalint.messages import Text

if TYPE_CHECKING:
    import pymarc

_LONGEST_RECORD = 1 << 24
_ISO_END = re.compile(rb"\x1d")
_XML_FIELD = re.compile(rb"<(?:[\w.-]+:)?(?:leader|controlfield|datafield)[\s>]")
_XML_START = re.compile(rb"<(?:[\w.-]+:)?record(?:\s[^<>]*)?>")
_XML_END = re.compile(rb"</(?:[\w.-]+:)?record\s*>")
_XML_PREFIX = re.compile(rb"<(/?)[\w.-]+:")
_XML_DECLARATION = re.compile(rb"<\?xml[^<>]*\?>")

_DAMAGED = Text("damaged MARC record ({cause})", "beschädigter MARC-Datensatz ({cause})")
_CUT_OFF = Text("the MARC record is cut off", "der MARC-Datensatz ist abgeschnitten")


def read_marc(blocks: Iterable[bytes], tags: Set[str]) -> Iterator["pymarc.Record | Text"]:
    """Yield each record with only the fields in `tags`, or in its place why it can't be read."""
    rest = iter(blocks)
    head = next(rest, b"")
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # From `>` in PowerShell.
        texts = codecs.iterdecode(chain([head], rest), "utf-16", "replace")
        return _xml_records((text.encode() for text in texts), tags, b"")
    if _is_xml(head):
        declaration = _XML_DECLARATION.search(head[:200])
        return _xml_records(chain([head], rest), tags, declaration[0] if declaration else b"")
    return _iso_records(chain([head], rest), {tag.encode() for tag in tags})


def _is_xml(head: bytes) -> bool:
    return head.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"<")


def _pieces(blocks: Iterable[bytes], end: re.Pattern[bytes]) -> Iterator[tuple[bytes, bool]]:
    """Yield what stands before each end mark and after the last, and whether a mark followed."""
    rest = b""
    for block in blocks:
        *whole, rest = end.split(rest + block)
        yield from ((piece, True) for piece in whole)
        if len(rest) > _LONGEST_RECORD:
            yield rest, False
            rest = b""
    yield rest, False


def _iso_records(blocks: Iterable[bytes], tags: Set[bytes]) -> Iterator["pymarc.Record | Text"]:
    # pymarc's own reader trusts each record's stated length, and gives up at the first wrong one.
    import pymarc

    logging.getLogger("pymarc").setLevel(logging.ERROR)
    for piece, is_whole in _pieces(blocks, _ISO_END):
        if not (piece := piece.lstrip(b" \r\n\x00\x1a")):
            continue
        if not is_whole:
            yield _CUT_OFF
            continue
        try:
            yield pymarc.Record(_narrowed(piece + b"\x1d", tags), hide_utf8_warnings=True)
        except (pymarc.PymarcException, ValueError, IndexError) as error:
            yield _DAMAGED.format(cause=error)


def _narrowed(record: bytes, tags: Set[bytes]) -> bytes:
    """Return the record with only these tags in its directory, since decoding a field is slow."""
    if not (record[:5] + record[12:17]).isdigit():
        raise ValueError("no leader")
    if int(record[:5]) != len(record):
        raise ValueError(f"{len(record)} bytes instead of {int(record[:5])}")
    base = int(record[12:17])
    entries = (record[at : at + 12] for at in range(24, base - 1, 12))
    directory, data = b"".join(it for it in entries if it[:3] in tags), record[base - 1 :]
    sizes = (24 + len(directory) + len(data), record[5:12], 25 + len(directory))
    return b"%05d%b%05d" % sizes + record[17:24] + directory + data


def _xml_records(
    blocks: Iterable[bytes], tags: Set[str], declaration: bytes
) -> Iterator["pymarc.Record | Text"]:
    # An XML parser can't go on after a fault, so each record is parsed by itself.
    for piece, is_whole in _pieces(blocks, _XML_END):
        # SRU and OAI wrap each record in one of their own, which holds no fields.
        bodies = _XML_START.split(piece)
        for place, body in enumerate(bodies):
            if _XML_FIELD.search(body):
                has_both_tags = is_whole and 0 < place == len(bodies) - 1
                yield _xml_record(body, tags, declaration) if has_both_tags else _CUT_OFF


def _xml_record(body: bytes, tags: Set[str], declaration: bytes) -> "pymarc.Record | Text":
    from xml.etree.ElementTree import ParseError, fromstring

    import pymarc

    record = pymarc.Record()
    try:
        for element in fromstring(b"%b<r>%b</r>" % (declaration, _XML_PREFIX.sub(rb"<\1", body))):
            name, text = element.tag.rpartition("}")[2], element.text or ""
            if name == "leader":
                record.leader = pymarc.Leader(text.ljust(24)[:24])
            elif element.get("tag") not in tags:
                continue
            elif name == "controlfield":
                record.add_field(pymarc.Field(element.get("tag", ""), data=text))
            elif name == "datafield":
                parts = [pymarc.Subfield(it.get("code", ""), it.text or "") for it in element]
                marks = pymarc.Indicators(element.get("ind1", " "), element.get("ind2", " "))
                record.add_field(pymarc.Field(element.get("tag", ""), marks, parts))
    except (ParseError, ValueError, LookupError) as error:
        return _DAMAGED.format(cause=error)
    return record
