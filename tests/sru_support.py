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


def reply(count, records=(), more=b""):
    wrapped = b"".join(
        b"<record><recordData>%b</recordData></record>" % pymarc.record_to_xml(it, namespace=True)
        for it in records
    )
    return (
        b'<?xml version="1.0"?><searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/">'
        b"<numberOfRecords>%d</numberOfRecords><records>%b</records>%b</searchRetrieveResponse>"
    ) % (count, wrapped, more)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, query = self.server, dict(parse_qsl(urlsplit(self.path).query))
        server.requests.append(query | {"agent": self.headers["User-Agent"]})
        asked = re.findall(r"dnb\.idn=(\w+)", query["query"])
        found = [it for it in server.records if it["001"].data in asked]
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
