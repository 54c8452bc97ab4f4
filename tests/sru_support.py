"""A small SRU server on the loopback address, which fails in any way that a test asks for."""

import re
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pymarc

DIAGNOSTIC = (
    b'<diagnostics><diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/">'
    b"<uri>info:srw/diagnostic/1/16</uri><message>Unsupported index</message>"
    b"</diagnostic></diagnostics>"
)


def _as_xml(record):
    """A record is one of pymarc, or a K10plus record as text in PICA Plain."""
    if not isinstance(record, str):
        return pymarc.record_to_xml(record, namespace=True)
    fields = []
    for line in record.splitlines():
        tag, *subfields = line.split("$")
        content = "".join(f'<subfield code="{it[0]}">{it[1:]}</subfield>' for it in subfields)
        fields.append(f'<datafield tag="{tag.strip()}">{content}</datafield>')
    return f'<record xmlns="info:srw/schema/5/picaXML-v1.0">{"".join(fields)}</record>'.encode()


def _search_terms(record):
    """A record is found by its own IDN, and by those of the records that were merged into it."""
    if isinstance(record, str):
        return {f"pica.ppn={it}" for it in re.findall(r"(?m)^003[@D] \$0(\w+)", record)}
    former = (it["w"].removeprefix("(DE-101)") for it in record.get_fields("889"))
    return {f"dnb.idn={it}" for it in (record["001"].data, *former)}


def reply(count, records=(), more=b""):
    wrapped = b"".join(
        b"<record><recordData>%b</recordData></record>" % _as_xml(it) for it in records
    )
    return (
        b'<?xml version="1.0"?><searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/">'
        b"<numberOfRecords>%d</numberOfRecords><records>%b</records>%b</searchRetrieveResponse>"
    ) % (count, wrapped, more)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, query = self.server, dict(parse_qsl(urlsplit(self.path).query))
        server.requests.append(query | {"agent": self.headers["User-Agent"]})
        asked = query["query"].split(" or ")
        found = [it for it in server.records if _search_terms(it).intersection(asked)]
        page = found[int(query["startRecord"]) - 1 :][: server.page_size]
        with suppress(OSError):
            (server.fault or Handler.send)(self, reply(len(found), page))

    def send(self, body, status=200, length=None, **headers):
        self.send_response(status)
        for name, value in {"Content-Length": length or len(body), **headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def drip(self, body):
        self.send(b"", length=len(body))
        while not self.server.stopping.wait(0.02):
            self.wfile.write(b" ")

    def log_message(self, *arguments):
        pass


@contextmanager
def sru_server(*records):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.records, server.requests = list(records), []
        server.fault, server.page_size = None, 100
        server.stopping = threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}/sru/zdb"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.stopping.set()
            server.shutdown()
