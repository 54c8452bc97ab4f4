import asyncio

import pytest
from lsprotocol import types

from tests.support import HEAD, A, B, record

TARGET = record(
    B,
    "2010 3000-0017*",
    "3100 !300000030!Hafenamt$BVerfasser$4aut",
    f"4241 Supplement zu!{A}!",
    form="O",
    title="Der @*Bote* <img> [x](https://example.org) : Zusatz",
)
WHOLE = types.Range(types.Position(0, 0), types.Position(99, 0))


@pytest.fixture
async def linked(start, project):
    project.write("b.pica3", TARGET)
    return await start()


async def hover(editor, line):
    at = editor.open("a.pica3", HEAD + line)
    result = await editor.client.text_document_hover_async(types.HoverParams(**at))
    return result and result.contents.value


async def test_hover(linked):
    assert "PICA+ 039E · MARC 21 780, 785" in await hover(linked, "42‸44 f#Ersatz von")
    label = await hover(linked, "4244 f#Ersatz v‸on$t😀")
    assert "This title replaces the target." in label
    assert "Reciprocal: 4244 s\\#Ersetzt durch" in label
    assert (await hover(linked, "4242 Supplement$t😀$‸dKiel")).startswith("**\\$d Place**")
    assert "Not in this collection" in await hover(linked, f"4242 Supplement!‸{A}!")
    assert await hover(linked, "7001 x\n42‸44 y") is None


async def test_a_title_stays_text_in_markdown(linked):
    assert await hover(linked, f"4242 Supplement!3000‸{B[4:]}!") == (
        "**Der \\*Bote\\* \\<img\\> \\[x\\](https\\://example.org)**\n\n"
        f"IDN {B} · Obxz (Online-Ausgabe) · ISSN 3000-0017"
    )


async def test_definition_and_references(linked):
    at = linked.open("a.pica3", record(A, f"4242 Supplement!‸{B}!"))
    (place,) = await linked.client.text_document_definition_async(types.DefinitionParams(**at))
    assert (place.uri, linked.marked("b.pica3", place.range)) == (linked.uri("b.pica3"), B)
    at["position"] = types.Position(1, 0)
    params = types.ReferenceParams(types.ReferenceContext(include_declaration=True), **at)
    places = await linked.client.text_document_references_async(params)
    assert [(it.uri, it.range.start.line) for it in places] == [
        (linked.uri("a.pica3"), 0),
        (linked.uri("b.pica3"), 5),
    ]


async def test_symbols_and_folding(linked):
    document = linked.open("a.pica3", record(A, title="Küste") + "\n\n0500 Abxz\n1100 1990")
    document = document["text_document"]
    client = linked.client
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(document))
    assert [symbol.name for symbol in symbols] == ["Küste", "(no title)"]
    folds = await client.text_document_folding_range_async(types.FoldingRangeParams(document))
    assert [(fold.start_line, fold.end_line) for fold in folds] == [(0, 2), (5, 6)]
    for query, name in (("KU\u0308STE", "a.pica3"), ("bote der", "b.pica3")):
        (symbol,) = await client.workspace_symbol_async(types.WorkspaceSymbolParams(query))
        assert symbol.location.uri == linked.uri(name)


async def test_a_bare_link_shows_its_expansion(linked):
    links = [f"4242 Supplement!{B}!", f"4249 Index!{B}!--Obxz--: Bote", "4249 Index!300000049!"]
    document = linked.open("a.pica3", record(A, *links))["text_document"]
    params = types.InlayHintParams(document, WHOLE)
    (hint,) = await linked.client.text_document_inlay_hint_async(params)
    assert hint.position == types.Position(3, len(links[0]))
    assert hint.label.startswith("--Obxz--Hafenamt: Der @*Bote*")
    assert hint.label.endswith("org). ISSN: 3000-0017")


SAMPLE = (
    f"SET: S1 PPN: {A}\n\n0500 Abxz\n4000 😀\n# picalint: ignore[\n"
    f"4244 $T01$ULatn%%s#Aufgeg. in $n19!{B}!x\n4243 Erscheint auch als$nÖ\xad,$\n"
    "4248 Parallele Sprachausgabe$na\u0308, !3\n 4241\n4242 $\n4249 {a}\n42"
)


async def test_every_request_answers_at_every_position_of_half_typed_lines(any_encoding):
    editor, client = any_encoding, any_encoding.client
    editor.change_on_disk("b.pica3", TARGET)
    document = editor.open("a.pica3", SAMPLE)["text_document"]
    positions = [editor.position(SAMPLE, offset) for offset in range(len(SAMPLE) + 1)]
    positions += [types.Position(3, 6), types.Position(3, 999), types.Position(999, 0)]
    everything = types.ReferenceContext(include_declaration=True)
    for position in positions:
        at = {"text_document": document, "position": position}
        answers = await asyncio.gather(
            client.text_document_completion_async(types.CompletionParams(**at)),
            client.text_document_hover_async(types.HoverParams(**at)),
            client.text_document_definition_async(types.DefinitionParams(**at)),
            client.text_document_references_async(types.ReferenceParams(everything, **at)),
            editor.actions(at),
        )
        for item in answers[0].items[:1]:
            assert item.text_edit.range.start <= position or position.character in (6, 999)
    for length in range(len(SAMPLE), 0, -1):
        editor.edit("a.pica3", length - 1, length, "")
        at = {"text_document": document, "position": editor.position(SAMPLE, length - 1)}
        await asyncio.gather(
            client.text_document_completion_async(types.CompletionParams(**at)),
            client.text_document_document_symbol_async(types.DocumentSymbolParams(document)),
            client.text_document_folding_range_async(types.FoldingRangeParams(document)),
            client.text_document_inlay_hint_async(types.InlayHintParams(document, WHOLE)),
        )
    assert client.messages == []
