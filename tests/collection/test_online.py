import dataclasses
import re
import shutil
import socket
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest

from picalint.collection import online, sru
from picalint.collection.online import OnlineCatalogues, SruClient
from picalint.errors import PicalintError
from picalint.profiles.sru_services import sru_services
from tests.marc_support import DELETED, marc, xml
from tests.sru_support import DIAGNOSTIC, Handler, reply, sru_server
from tests.support import A, B, C, idn

OUT_OF_RANGE = DIAGNOSTIC.replace(b"/16", b"/61").replace(b"Unsupported index", b"out of range")
UNWRAPPED = re.sub(rb"</?diagnostic\b.*?>", b"", DIAGNOSTIC)


def zdb_client(url, cache_folder):
    return SruClient(dataclasses.replace(sru_services()["zdb"], url=url), str(cache_folder))


@pytest.fixture
def server():
    with sru_server(marc(A), marc(B, title="Flut")) as running:
        yield running


@pytest.fixture
def catalogue(server, tmp_path):
    return lambda: zdb_client(server.url, tmp_path)


def test_only_checked_idns_are_sent(server, catalogue):
    answers = catalogue().fetch([B, C, "300000015", "1 or dnb.tit=*", ""])
    assert answers.keys() == {B, C}
    assert "Flut" in answers[B]
    assert answers[C] is None
    (request,) = server.requests
    assert request["query"] == f"dnb.idn={B} or dnb.idn={C}"
    assert request["agent"].startswith("picalint/")


def test_a_deleted_record_is_one_that_the_catalogue_lacks(server, catalogue):
    server.records = [marc(A, leader=DELETED)]
    assert catalogue().fetch([A]) == {A: None}


def test_an_old_number_may_be_answered_with_the_winner(server, catalogue):
    server.records = [marc(A), marc(idn(7), f"889 $w(DE-101){B}", "889 $w(DE-600)843367-7")]
    client = catalogue()
    answers = client.fetch([A, B, C])
    assert (client.notice, answers.keys(), answers[C]) == (None, {A, B, C}, None)
    assert f"003@ $0{idn(7)}\n006D $0{B}\n0" in answers[B]


def test_no_match_may_come_as_a_diagnostic(server, catalogue):
    server.fault = lambda it, body: it.send(reply(0, more=OUT_OF_RANGE))
    assert catalogue().fetch([C]) == {C: None}


def test_batches_and_pages(server, catalogue):
    server.records, server.page_size = [marc(idn(it)) for it in range(50)], 25
    answers = catalogue().fetch(map(idn, range(51)))
    assert [it for it, text in answers.items() if text is None] == [idn(50)]
    assert [it["startRecord"] for it in server.requests] == ["1", "26", "1"]


def test_answers_are_kept_for_a_while(server, catalogue, monkeypatch):
    assert catalogue().fetch([A, C]) == catalogue().fetch([A, C])
    assert len(server.requests) == 1
    monkeypatch.setattr(online, "KEEP_SECONDS", -1)
    catalogue().fetch([A])
    assert len(server.requests) == 2


def test_a_damaged_cache_is_made_anew(server, catalogue, tmp_path):
    (tmp_path / "sru-1.sqlite").write_bytes(b"rubbish" * 100)
    assert catalogue().fetch([A])[A]
    assert catalogue().fetch([A])[A]
    assert len(server.requests) == 1


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda it, body: it.send(b"", 429), "HTTP status 429"),
        (lambda it, body: it.send(b"", 503), "HTTP status 503"),
        (lambda it, body: it.send(b"", 302, Location="/other"), "redirects to /other"),
        (lambda it, body: it.send(body[:-50], length=len(body)), "cut off"),
        (lambda it, body: it.send(body[:-50]), "cut off"),
        (lambda it, body: None, "no connection"),
        (lambda it, body: it.send(reply(0, more=DIAGNOSTIC)), "Unsupported index"),
        (lambda it, body: it.send(reply(0, more=UNWRAPPED)), "Unsupported index"),
        (lambda it, body: it.send(reply(1, more=OUT_OF_RANGE)), "out of range"),
        (lambda it, body: it.send(b"<!doctype html><p>Sign in"), "no SRU response"),
        (lambda it, body: it.send(b"<html><p>Sign in</p></html>"), "no SRU response"),
        (lambda it, body: it.send(reply(1, [marc(B)])), f"{B}, which was not asked for"),
        (lambda it, body: it.send(reply(2)), "fewer records"),
    ],
)
def test_a_failure_says_nothing_about_a_record(server, catalogue, fault, cause):
    server.fault, asked = fault, catalogue()
    assert asked.fetch([A, C]) == asked.fetch([A]) == {}
    assert cause in asked.notice.en
    assert len(server.requests) == 1
    server.fault = None
    assert catalogue().fetch([A])[A]


def test_a_server_that_repeats_a_page(server, catalogue):
    server.fault = lambda it, body: it.send(reply(2, [marc(A)]))
    assert catalogue().fetch([A, B]).keys() == {A}
    assert len(server.requests) == 2


def test_the_time_limit_holds_for_a_reply_that_drips(server, catalogue):
    server.fault = Handler.drip
    with pytest.raises(PicalintError, match=r"no answer within 0\.2 seconds"):
        list(sru.ask(catalogue().service, [A], time_limit=0.2))


def test_a_free_service_is_spared(server, catalogue, monkeypatch):
    monkeypatch.setattr(online, "MOST_IDNS", 2)
    asked = catalogue()
    assert asked.fetch([A, B, C]).keys() == {A, B}
    assert "only 2 of 3" in asked.notice.en


@pytest.mark.parametrize("url", ["", "sru/zdb", "file:records.xml", "http://127.0.0.1:x/"])
def test_a_bad_address(url):
    with pytest.raises(PicalintError, match="no address of an SRU service"):
        OnlineCatalogues(url)


@pytest.fixture
def zebra(tmp_path):
    """Index Data's Zebra, with 60 records."""
    shutil.copytree(Path(__file__).parent / "zebra", tmp_path, dirs_exist_ok=True)
    (tmp_path / "records.xml").write_bytes(xml(*(marc(idn(it), title="Bühne") for it in range(60))))
    subprocess.run(["zebraidx", "update", "records.xml"], cwd=tmp_path, check=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = ["zebrasrv", "-S", "-f", "server.xml", f"tcp:127.0.0.1:{port}"]
    with subprocess.Popen(command, cwd=tmp_path) as process:
        try:
            for _ in range(200):
                with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}/zdb"
        finally:
            process.kill()


@pytest.mark.skipif(not shutil.which("zebrasrv"), reason="needs Zebra (idzebra-2.0)")
def test_against_a_real_sru_server(zebra, tmp_path):
    catalogue = zdb_client(zebra, tmp_path)
    answers = catalogue.fetch(map(idn, range(5, 62)))
    assert catalogue.notice is None
    assert [it for it, text in answers.items() if text is None] == [idn(60), idn(61)]
    assert "021A $aBühne" in answers[idn(59)]
    assert catalogue.fetch([idn(99)]) == {idn(99): None}
    with pytest.raises(PicalintError, match="it reports: Unsupported index"):
        list(sru.ask(dataclasses.replace(catalogue.service, index="dnb.other"), [A]))
