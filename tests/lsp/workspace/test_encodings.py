"""No edit, fix or save in an editor destroys a character without a word."""

import hashlib

from lsprotocol import types

from picalint.rules.syntax.unsavable import SYN013
from tests.support import HEAD, A, B, record

VS_CODE = {
    "reportsDocuments": True,
    "editCommand": "edit",
    "utf8Command": "utf8",
    "reopenCommand": "reopen",
}
OLD = HEAD + "4030 Köln : Fährverlag\n"
LINKING = record(A, f"4242 Supplement!‸{B}!")
TARGET = record(B, title="Küstenblätter für Fährleute")


def opened_in_cp1252(editor, name="a.pica3"):
    editor.folder.write(name, OLD.encode("cp1252"))
    at = editor.open(name, OLD + "‸")
    return at, lambda text: editor.edit(name, len(OLD), len(editor.texts[name]), text)


async def titles(editor, at):
    return [action.title for action in await editor.actions(at, ["quickfix"])]


async def test_what_the_encoding_lacks_is_reported_as_it_is_typed(start):
    editor = await start(initialization_options=VS_CODE)
    at, paste = opened_in_cp1252(editor)
    paste(SYN013.wrong)
    (diagnostic,) = await editor.shows("a.pica3", "SYN013")
    assert editor.marked("a.pica3", diagnostic.range) == "a\u0308"
    compose, save = await editor.actions(at, ["quickfix"])
    (fix_all,) = await editor.actions(at, ["source.fixAll"])
    for action in (compose, fix_all):
        edits = action.edit.changes[editor.uri("a.pica3")]
        assert editor.applied(editor.texts["a.pica3"], edits) == OLD + SYN013.right
    assert (compose.is_preferred, save.command.command) == (True, "utf8")

    paste("4201 Früher in Łódź, dann „Новая газета“\n# Dvor\u030ca\u0301k\n")
    diagnostics = await editor.shows("a.pica3", *["SYN013"] * 4)
    marked = [editor.marked("a.pica3", it.range) for it in diagnostics]
    assert marked == ["Łódź", "Новая газета", "r\u030c", "a\u0301"]
    assert (
        "Windows-1252 can't hold `Łódź`, which would be saved as `?ód?`" in diagnostics[0].message
    )
    assert await titles(editor, at) == ["Save the file as UTF-8"]
    await editor.status("a.pica3", losesCharacters=True)

    editor.change_on_disk("a.pica3", editor.texts["a.pica3"])
    await editor.shows("a.pica3")


async def test_the_encoding_that_the_editor_names_counts_also_for_a_file_in_ascii(editor, project):
    project.write("a.pica3", HEAD)
    editor.open("a.pica3", HEAD + "4201 Łódź, 5 €\n")
    for encoding, count in [("windows1252", 1), ("utf8bom", 0), ("iso88591", 2), ("utf16le", 0)]:
        params = {"uri": editor.uri("a.pica3"), "encoding": encoding}
        editor.client.protocol.notify("picalint/encoding", params)
        await editor.shows("a.pica3", *["SYN013"] * count)


async def test_no_fix_writes_what_the_encoding_lacks(start, project):
    project.write("picalint.toml", 'unicode-form = "NFD"')
    editor = await start()
    at, _ = opened_in_cp1252(editor)
    await editor.shows("a.pica3", "SYN008")
    at["position"] = types.Position(OLD.count("\n") - 1, 6)
    assert [action.title for action in await editor.actions(at)] == ["Ignore SYN008 here"]
    offered = await editor.complete(OLD + "4248 Übersetzung v‸")
    assert "Übersetzung von" in offered["Übersetzung von"].text_edit.new_text


async def test_a_closed_file_in_a_code_page_is_edited_only_by_an_editor_that_heeds_it(
    start, project
):
    project.write("b.txt", TARGET.replace("\n", "\r\n").encode("cp1252"))
    plain, vs_code = await start(), await start(initialization_options=VS_CODE)
    for editor in (plain, vs_code):
        at = editor.open("a.pica3", LINKING)
        await editor.shows("a.pica3", "LNK001")
    assert await titles(plain, at) == ["Ignore LNK001 here"]
    fix, _ = await vs_code.actions(at, ["quickfix"])
    assert (fix.edit, fix.title.endswith(", in b.txt (unsafe)")) == (None, True)
    (file,) = fix.command.arguments
    assert (file["uri"], file["encoding"]) == (vs_code.uri("b.txt"), "windows1252")
    assert file["sha256"] == hashlib.sha256(TARGET.encode()).hexdigest()

    # Once it is open, and read rightly, any editor may.
    plain.open("b.txt", TARGET)
    assert len(await titles(plain, at)) == 2

    # No editor gives a byte back that is no character.
    vs_code.change_on_disk("b.txt", TARGET.encode() + b"4201 \xff\n")
    vs_code.open("b2.pica3", HEAD)
    await vs_code.shows("b2.pica3")
    assert await titles(vs_code, at) == ["Ignore LNK001 here"]


async def test_a_misread_file_gets_no_edit_and_stays_misread_whatever_is_typed(start, project):
    data = (TARGET + "4242 Beilage$tFlut\n").encode("cp1252")
    project.write("b.txt", data)
    editor = await start(initialization_options=VS_CODE)
    in_b = editor.open("b.txt", data.decode("utf-8", "replace").replace("Beilage", "‸Beilage"))
    editor.replace("b.txt", "Flut", "Flüt")
    await editor.shows("b.txt", *["SYN006"] * 4, "REL003")
    await editor.status("b.txt", reopenWith="windows1252")
    assert await titles(editor, in_b) == ["Reopen the file in its encoding"]
    at = editor.open("a.pica3", LINKING)
    await editor.shows("a.pica3", "LNK001")
    assert await titles(editor, at) == ["Ignore LNK001 here"]
