import asyncio
import os
import re
import threading

import pytest
from lsprotocol import types

from tests.marc_support import iso, marc
from tests.sru_support import sru_server
from tests.support import A, B, idn, record

LINKING = record(A, f"4242 Supplement!‸{B}!")
BOTE = marc(B, title="Der Bote")
LATER = idn(51)


async def hints(editor):
    whole = types.Range(types.Position(0, 0), types.Position(9, 0))
    params = types.InlayHintParams(editor.identifier("a.pica3"), whole)
    return [it.label for it in await editor.client.text_document_inlay_hint_async(params)]


@pytest.fixture
def catalogue():
    with sru_server(BOTE) as server:
        yield server


@pytest.fixture
def online(start, project, catalogue):
    def online(**settings):
        env = {"PICALINT_CACHE_DIR": str(project.path / ".cache")}
        return start(initialization_options={"sruUrl": catalogue.url, **settings}, env=env)

    return online


async def overtaken(online):
    """A server that starts now has its answer later than a running one would have asked."""
    other = await online(online=True)
    other.open("later.pica3", record(A, f"4242 Supplement!{LATER}!"))
    await other.shows("later.pica3", "LNK011")


async def test_an_index_serves_findings_hover_hints_and_completion(start, project):
    project.write("dump.mrc", iso(BOTE, marc(idn(50), title="Seewind", form="cr")))
    project.run("index", "dump.mrc", "--output-file", "zdb.index")
    project.write("picalint.toml", 'reference = ["zdb.index"]')
    editor = await start()
    editor.open("a.pica3", LINKING)
    await editor.shows("a.pica3", "LNK001")
    shown = await editor.hover(LINKING)
    assert ("Der Bote" in shown, "zdb.index" in shown) == (True, True)
    assert ["Der Bote" in it for it in await hints(editor)] == [True]
    assert list(await editor.complete(record(A, "4242 Supplement!bot‸"))) == ["Der Bote"]
    (item,) = await editor.items(record(A, "4243 Erscheint auch als$nOnline-Ausgabe!‸"))
    assert item.text_edit.new_text == f"{idn(50)}!"


async def test_words_of_a_subtitle_find_a_record_in_an_index(start, project):
    project.write("dump.mrc", iso(marc(B, title="Der Bote$bNachrichten vom Deich")))
    project.write("dump.pica3", record(LATER, title="Priel : Blätter für den Deich = Tideway"))
    project.run("index", "dump.mrc", "dump.pica3", "--output-file", "zdb.index")
    project.write("picalint.toml", 'reference = ["zdb.index"]\nexclude = ["dump.*"]')
    editor = await start()
    editor.open("a.pica3", LINKING)
    await editor.shows("a.pica3", "LNK001")
    for typed, found in [("deich", {"Der Bote", "Priel"}), ("priel tidew", {"Priel"})]:
        assert set(await editor.complete(record(A, f"4242 Supplement!{typed}‸"))) == found


async def test_a_reference_in_the_settings_is_read_again_and_never_reported(start, project):
    project.write("known.pica3", record(B, "4342 x"))
    editor = await start(initialization_options={"reference": ["known.pica3"]})
    editor.open("a.pica3", LINKING)
    await editor.shows("a.pica3", "LNK001")
    editor.change_on_disk("known.pica3", record(B, "4342 x", f"4241 Supplement zu!{A}!"))
    await editor.shows("a.pica3")
    editor.open("known.pica3", project.read("known.pica3"))
    await editor.shows("known.pica3")


async def test_a_reference_is_named_from_the_open_folder_not_from_the_server_s(start, project):
    project.write("dumps/known.pica3", record(B))
    editor = await start(initialization_options={"reference": ["dumps/known.pica3"]})
    editor.open("a.pica3", LINKING)
    (diagnostic,) = await editor.shows("a.pica3", "LNK001")
    name = re.search(r"[^ (]*known\.pica3", diagnostic.message)[0]
    assert name == os.path.join("dumps", "known.pica3")


async def test_a_missing_reference_is_said_and_checking_goes_on(start):
    editor = await start(initialization_options={"reference": ["gone.index"]})
    editor.open("a.pica3", record(A, "4342 x"))
    await editor.shows("a.pica3", "REC005")
    (message,) = await editor.until(lambda: editor.client.messages)
    assert "gone.index" in message.message


async def test_the_catalogue_is_asked_once_for_each_target(online, catalogue):
    editor = await online(online=True)
    editor.open("a.pica3", LINKING)
    await editor.shows("a.pica3", "LNK001")
    assert ["Der Bote" in it for it in await hints(editor)] == [True]
    editor.replace("a.pica3", "4242", f"4249 Index!{idn(50)}!\n4242")
    await editor.shows("a.pica3", "LNK011", "LNK001")
    assert [it["query"] for it in catalogue.requests] == [f"dnb.idn={B}", f"dnb.idn={idn(50)}"]


async def test_the_catalogue_is_not_asked_unless_the_settings_say_so(online, catalogue):
    editor = await online()
    assert "Not in this collection" in await editor.hover(LINKING)
    await overtaken(online)
    assert [it["query"] for it in catalogue.requests] == [f"dnb.idn={LATER}"]


async def test_a_slow_catalogue_keeps_nothing_waiting(online, catalogue):
    asked = threading.Event()
    catalogue.fault = lambda handler, body: (asked.set(), handler.drip(body))
    editor = await online(online=True)
    editor.open("a.pica3", LINKING)
    assert await asyncio.to_thread(asked.wait, 60)
    editor.replace("a.pica3", "4242", "4342 x\n4242")
    await editor.shows("a.pica3", "REC005")
    assert "Not in this collection" in await editor.hover(LINKING)
    assert editor.client.messages == []


async def test_a_failing_catalogue_is_said_once(online, catalogue):
    catalogue.fault = lambda handler, body: handler.send(b"", 404)
    editor = await online(online=True)
    editor.open("a.pica3", LINKING)
    await editor.until(lambda: editor.client.messages)
    catalogue.fault = None
    editor.replace("a.pica3", B, idn(50))
    await overtaken(online)
    assert [it["query"] for it in catalogue.requests] == [f"dnb.idn={it}" for it in (B, LATER)]
    assert [it.type for it in editor.client.messages] == [types.MessageType.Warning]
