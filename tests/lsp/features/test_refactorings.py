"""Renaming an IDN and deriving a record, with a real server and files on disk."""

import asyncio

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.support import A, B, C, idn, record

NEW = idn(99)
WITH_EXTENSION = {
    "editCommand": "edit",
    "editsCommand": "edits",
    "deriveCommand": "derive",
    "lang": "de",
}
WINDOWS_1252 = record(B, f"4241 Supplement zu$n2005-!{A}!", title="Küstenblätter")
RUNNING = record(A, "1100 1990", f"4242 Supplement$n2005-!{B}!", "4025 1990-")


async def renamed(editor, at, new):
    params = types.RenameParams(new_name=new, **at)
    return (await editor.client.text_document_rename_async(params)).changes


async def message(editor, words):
    shown = editor.client.messages
    return await editor.until(lambda: next((it.message for it in shown if words in it.message), ""))


async def test_rename_reaches_every_link_and_names_what_it_leaves(start, project):
    changing = {
        "links.pica3": record(C, f"4244 s#Fortgesetzt durch$n😀!{A}!--Abxz--: Seewind")
        + f"7001 01-02-03 : x\n4800 !{A}!\n",
        "plain.pica": f"003@ $0{idn(4)}\r\n002@ $0Abxz\r\n039C $aSupplement$9{A}\r\n",
        "download.txt": f"SET: S1 [1] TTL: 1  PPN: {A}  SEITE1 .\n\n002@ ƒ0Abxz\n021A ƒaSeewind\n\n"
        f"SET: S1 [2] TTL: 2  PPN: {idn(5)}  SEITE1 .\n\n002@ ƒ0Abxz\n021A ƒaFlut\n"
        f"029F ƒ9{A}SeewindƒBHerausgebendes Organƒ4isb\n",
    }
    for name, text in changing.items():
        project.write(name, text)
    project.write("old.pica3", WINDOWS_1252.encode("cp1252"))
    project.write("dump.dat", f"003@ \x1f0{idn(6)}\x1e002@ \x1f0Abxz\x1e039C \x1f9{A}\x1e\n")
    project.write("k10plus.pica3", f"0100 {A}\n0500 Aau\n1500 ger$aeng\n4000 Anderes$dRoman\n")
    editor = await start(encoding="utf-8")
    own = f"# Was !{A}!\n" + record(A, f"4201 Siehe {A}", f"4242 Supplement!{A}9!")
    project.write("a.pica3", own)
    at = editor.open("a.pica3", own.replace("0100 3", "0100 3‸"))
    await editor.until(lambda: editor.client.diagnostics.get(editor.uri("a.pica3")))
    marked = await editor.client.text_document_prepare_rename_async(types.PrepareRenameParams(**at))
    assert editor.marked("a.pica3", marked) == A

    changes = await renamed(editor, at, f" {NEW} ")
    assert changes.keys() == {editor.uri(name) for name in ("a.pica3", *changing)}
    assert editor.applied(own, changes[editor.uri("a.pica3")]) == own.replace(
        f"0100 {A}", f"0100 {NEW}"
    )
    for name, text in changing.items():
        assert editor.applied(text, changes[editor.uri(name)]) == text.replace(A, NEW)
    warning = await message(editor, f"still have {A}")
    assert "dump.dat (its format takes no fixes)" in warning
    assert "old.pica3 (open it first, in its encoding)" in warning


async def test_rename_refuses_with_a_reason_and_mends_a_wrong_check_digit(editor):
    faulty = "30000004x"
    others = record(B, f"2115 {idn(7)}", title="Ebbe"), record(C), record(C, title="Flut")
    text = "\n".join([record(faulty), record(A, f"4242 Supplement!{faulty}!"), *others])
    at = editor.open("a.pica3", text.replace(f"!{faulty}", f"!‸{faulty}"))
    await editor.until(lambda: editor.client.diagnostics.get(editor.uri("a.pica3")))
    for new, reason in {
        "300000015": "the other digits call for 4",
        "3000-0017": "is no IDN",
        B: "taken by `Ebbe`",
        idn(7): "a former IDN of `Ebbe`",
    }.items():
        with pytest.raises(JsonRpcException, match=reason):
            await renamed(editor, at, new)
    for place, reason in {"Seewind": "Only an IDN", C: "may mean either"}.items():
        elsewhere = at | {"position": editor.position(text, text.index(place))}
        with pytest.raises(JsonRpcException, match=reason):
            await renamed(editor, elsewhere, NEW)
    (edits,) = (await renamed(editor, at, "30000009x")).values()
    assert editor.applied(text, edits) == text.replace(faulty, "30000009X")


async def test_the_extension_gets_encodings_and_a_snippet(start, project):
    project.write("old.pica3", WINDOWS_1252.encode("cp1252"))
    editor = await start(initialization_options=WITH_EXTENSION)
    at = editor.open("a.pica3", RUNNING.replace("\n", "\r\n"))
    await editor.shows("a.pica3")
    here = {"uri": editor.uri("a.pica3"), "line": 0}
    actions = await editor.actions(at, ["refactor"])
    assert [it.title.partition(": ")[2] for it in actions] == [
        "Online-Ausgabe",
        "Digitalisat",
        "Nachfolger",
        "Supplement",
        "Übersetzung",
    ]
    assert {it.command.command for it in actions} == {"derive"}
    offers = await editor.ask("derivations", **here)
    assert offers[2]["years"]["earliest"] == 1990

    change = await editor.ask("derive", **here, name="successor", year=2020, lastYear=2020)
    files = {it.uri.rpartition("/")[2]: it for it in change.files}
    assert files["old.pica3"].encoding == "windows1252"
    assert [it.newText for it in files["old.pica3"].edits] == ["2005-2020"]
    assert "4000 ${2:++}\r\n4024 \\$j2020\\$6\r\n" in files["a.pica3"].edits[-1].newText
    assert "noch keine IDN" in change.remarks[0]

    change = await editor.ask("rename", **here, character=6, newName=NEW)
    assert [it.encoding for it in change.files if it.encoding] == ["windows1252"]
    # An editor that applies the edit by itself would read that file as UTF-8.
    at["position"] = types.Position(0, 6)
    assert [*await renamed(editor, at, NEW)] == [here["uri"]]


async def test_any_editor_is_asked_for_the_year_and_gets_the_link_back_later(start):
    editor = await start(client="neovim")
    applied = asyncio.get_running_loop().create_future()

    @editor.client.feature(types.WINDOW_SHOW_MESSAGE_REQUEST)
    def choose(params):
        return next(it for it in params.actions if it.title == "2020")

    @editor.client.feature(types.WORKSPACE_APPLY_EDIT)
    def apply(params):
        applied.set_result(params.edit.changes[editor.uri("a.pica3")])
        return types.ApplyWorkspaceEditResult(applied=True)

    old = f"0100 {A}\n0500 Abv\n1100 1990\n1500 ger$aeng\n4000 Seewind$dBlätter\n4025 1990-"
    at = editor.open("a.pica3", old)
    assert not await editor.actions(at | {"position": types.Position(2, 0)})
    (command,) = (it.command for it in await editor.actions(at) if "successor" in it.title)
    params = types.ExecuteCommandParams(command.command, command.arguments)
    await editor.client.workspace_execute_command_async(params)
    text = editor.applied(old, await applied)
    assert "1100 1990$b2019\n" in text
    assert "4025 1990-2019\n\n0500 Abu\n" in text
    assert text.endswith(f"4025 ++-\n4030 ++$n++\n4244 |f|Fortsetzung von!{A}!")
    await message(editor, "replace each `++`")

    # K10plus demands no link back, so no finding offers this one.
    at = editor.open("a.pica3", text.replace("\n\n", f"\n\n0100 ‸{B}\n"))
    (action,) = (it for it in await editor.actions(at) if it.edit)
    assert action.title == f"Add the link back in {A}"
    text = editor.applied(editor.texts["a.pica3"], action.edit.changes[editor.uri("a.pica3")])
    assert f"4025 1990-2019\n4244 |s|Fortgesetzt durch!{B}!\n\n" in text

    for arguments in [], [command.arguments[0] | {"year": "x"}]:
        params = types.ExecuteCommandParams(command.command, arguments)
        with pytest.raises(JsonRpcException, match="Give uri, line and name"):
            await editor.client.workspace_execute_command_async(params)
