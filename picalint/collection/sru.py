"""This module asks a catalogue for records by their IDNs, over SRU 1.1."""

import http.client
import io
import threading
import urllib.error
import urllib.request
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from typing import NamedTuple
from urllib.parse import quote, urlencode, urlsplit
from xml.etree.ElementTree import Element, ParseError, fromstring

from picalint.collection.summary import summarise
from picalint.errors import PicalintError
from picalint.formats.marc_to_plain import plain_records
from picalint.formats.plain import PLAIN
from picalint.formats.reader import Reader
from picalint.formats.source_map import Damage
from picalint.messages import Text
from picalint.profiles.loader import load_profile
from picalint.profiles.sru_services import Service
from picalint.records.identifiers import is_idn
from picalint.records.record import Record
from picalint.version import __version__

USER_AGENT = f"picalint/{__version__} (checks links between catalogue records)"
BATCH_SIZE = 40
"""So many IDNs keep an address under 2,000 characters, which every proxy takes."""
TIME_LIMIT = 15.0
"""A request may take so many seconds, from looking up the host to the reply's last byte."""
_LARGEST_REPLY = 1 << 25
_OUT_OF_RANGE = "info:srw/diagnostic/1/61"
"""Some servers say that the first record is out of range when nothing matches."""
_LOOPBACK = ("localhost", "127.0.0.1", "::1")

_SLOW = Text("no answer within {seconds} seconds", "keine Antwort in {seconds} Sekunden")
_STATUS = Text("HTTP status {status} {reason}", "HTTP-Status {status} {reason}")
_MOVED = Text("it redirects to {url}", "er leitet auf {url} um")
_NO_CONNECTION = Text("no connection: {cause}", "keine Verbindung: {cause}")
_CUT_OFF = Text("the reply is cut off", "die Antwort ist abgeschnitten")
_TOO_LARGE = Text("the reply is too large", "die Antwort ist zu groß")
_NO_SRU = Text("the reply is no SRU response", "die Antwort ist keine SRU-Antwort")
_DIAGNOSTIC = Text("it reports: {message}", "er meldet: {message}")
_NOT_ASKED = Text("it sent record {idn}, which was not asked for", "er sandte ungefragt {idn}")
_NO_IDN = Text("it sent a record without an IDN", "er sandte einen Datensatz ohne IDN")
_INCOMPLETE = Text(
    "it sent fewer records than it announced", "er sandte weniger Datensätze als angekündigt"
)


class Answer(NamedTuple):
    """This is what a catalogue says about one IDN."""

    idn: str
    text: str | None
    """This is the record in PICA Plain, or none if the catalogue doesn't have it."""


def ask(service: Service, idns: Sequence[str], time_limit: float = TIME_LIMIT) -> Iterator[Answer]:
    """Yield an answer for each IDN. The first failure raises, but earlier answers are sound."""
    checked = [idn for idn in dict.fromkeys(idns) if is_idn(idn)]
    for start in range(0, len(checked), BATCH_SIZE):
        yield from _ask_batch(service, checked[start : start + BATCH_SIZE], time_limit)


def _ask_batch(service: Service, idns: list[str], time_limit: float) -> Iterator[Answer]:
    received: set[str] = set()
    answered: set[str] = set()
    announced = 1
    while len(received) < announced:
        before = len(received)
        reply = _within(time_limit, _address(service, idns, before + 1))
        announced = _announced(reply)
        if not announced and not received:
            break
        for record in _records_in(reply, service):
            numbers = {record.idn, *_former_idns(record, service)}
            # The service takes an index that it doesn't know for a search in all fields.
            if numbers.isdisjoint(idns):
                raise PicalintError(_NOT_ASKED.format(idn=record.idn))
            received.add(record.idn)
            # A record that has an IDN goes before one that once had it.
            for idn in numbers.intersection(idns):
                if idn == record.idn or idn not in answered:
                    answered.add(idn)
                    yield Answer(idn, record.text)
        if len(received) == before:
            raise PicalintError(_INCOMPLETE)
    yield from (Answer(idn, None) for idn in idns if idn not in answered)


def _records_in(reply: bytes, service: Service) -> Iterator[Answer]:
    """Yield each record of a reply under its own IDN, and without its holdings."""
    if service.format == "marc-xml":
        for record in plain_records([reply]):
            if isinstance(record, Text):
                raise PicalintError(record)
            yield Answer(record.idn, record.text)
        return
    profile = load_profile(service.catalogue)
    for item in Reader(io.BytesIO(reply)).transcripts(profile):
        if isinstance(item, Damage):
            raise PicalintError(item.text)
        text = "\n".join(line for line in item.text.split("\n") if line.startswith("0"))
        if not (idn := Record(text, profile, PLAIN).idn):
            raise PicalintError(_NO_IDN)
        yield Answer(idn, text)


def _former_idns(answer: Answer, service: Service) -> tuple[str, ...]:
    record = Record(answer.text or "", load_profile(service.catalogue), PLAIN)
    return summarise(record, "", 1).former_idns


def _address(service: Service, idns: list[str], start: int) -> str:
    parameters = {
        "version": "1.1",
        "operation": "searchRetrieve",
        "query": " or ".join(f"{service.index}={idn}" for idn in idns),
        "recordSchema": service.schema,
        "maximumRecords": 100,
        "startRecord": start,
    }
    parts = urlsplit(service.url)
    query = filter(None, (parts.query, urlencode(parameters, quote_via=quote)))
    return parts._replace(query="&".join(query), fragment="").geturl()


def _announced(reply: bytes) -> int:
    """Return how many records match the query, or raise if the reply reports an error."""
    if b"<!DOCTYPE" in reply[:4096].upper():
        raise PicalintError(_NO_SRU)
    try:
        root = fromstring(reply)
    except (ParseError, ValueError, LookupError):
        raise PicalintError(_CUT_OFF if b"searchRetrieveResponse" in reply else _NO_SRU) from None
    count = root.findtext("{*}numberOfRecords", "").strip()
    # Not every server wraps a diagnostic in its own element.
    for diagnostic in root.findall(".//{*}diagnostic") or root.findall("{*}diagnostics[{*}uri]"):
        if count != "0" or diagnostic.findtext("{*}uri", "").strip() != _OUT_OF_RANGE:
            raise PicalintError(_DIAGNOSTIC.format(message=_wording(diagnostic)))
    if not root.tag.endswith("searchRetrieveResponse") or not count.isdecimal() or count[12:]:
        raise PicalintError(_NO_SRU)
    return int(count)


def _wording(diagnostic: Element) -> str:
    parts = (diagnostic.findtext("{*}" + name, "").strip() for name in ("message", "details"))
    return ", ".join(filter(None, parts)) or diagnostic.findtext("{*}uri", "")


def _within(seconds: float, url: str) -> bytes:
    """Fetch an address in a thread, since a socket's own timeout starts anew with each byte."""
    reply: Future[bytes] = Future()

    def work() -> None:
        try:
            reply.set_result(_get(url, seconds))
        except Exception as error:
            reply.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    try:
        return reply.result(seconds)
    except TimeoutError:
        raise PicalintError(_SLOW.format(seconds=f"{seconds:g}")) from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise PicalintError(_cause(error)) from None


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """This refuses redirects, so that only the address that the user chose is called."""

    def redirect_request(self, *arguments: object, **named: object) -> None:
        return None


def _get(url: str, seconds: float) -> bytes:
    proxies = urllib.request.ProxyHandler({} if urlsplit(url).hostname in _LOOPBACK else None)
    request = urllib.request.Request(url, headers={"User-Agent": USER_AGENT})
    opener = urllib.request.build_opener(proxies, _NoRedirects)
    with opener.open(request, timeout=seconds + 1) as response:
        data: bytes = response.read(_LARGEST_REPLY)
        if len(data) == _LARGEST_REPLY:
            raise PicalintError(_TOO_LARGE)
        if response.length:
            raise PicalintError(_CUT_OFF)
        return data


def _cause(error: Exception) -> Text:
    if isinstance(error, urllib.error.HTTPError):
        error.close()
        if 300 <= error.code < 400 and (url := error.headers.get("Location")):
            return _MOVED.format(url=url)
        return _STATUS.format(status=error.code, reason=error.reason)
    if isinstance(error, http.client.IncompleteRead):
        return _CUT_OFF
    return _NO_CONNECTION.format(cause=getattr(error, "reason", error))
