import pytest

from tests.support import HEAD, A, B, record

FIX_ALL = "source.fixAll.picalint"


def result_of(editor, action, name="a.pica3"):
    text = editor.texts[name] if name in editor.texts else editor.folder.read(name)
    return editor.applied(text, action.edit.changes[editor.uri(name)])


async def test_safe_fixes_are_preferred_and_land_on_the_right_characters(any_encoding):
    editor = any_encoding
    at = editor.open("a.pica3", HEAD + "4242 Suplement$t😀 ä$X3000‸0017\n")
    safe, unsafe, *ignores = await editor.actions(at, ["quickfix"])
    assert (safe.is_preferred, unsafe.is_preferred) == (True, False)
    assert safe.diagnostics[0].code == "ID003"
    assert result_of(editor, safe) == HEAD + "4242 Suplement$t😀 ä$X3000-0017\n"
    assert unsafe.title == "Write `Supplement` (unsafe)"
    assert [action.title for action in ignores] == ["Ignore ID003 here", "Ignore REL002 here"]


async def test_a_fix_follows_its_record_when_lines_move(editor):
    at = editor.open("a.pica3", f"{HEAD}\n{HEAD}\n{HEAD}4242 Bei‸lage!{A}!")
    await editor.shows("a.pica3", "REL003")
    editor.replace("a.pica3", "4000", "1100 1990\n4000")
    at["position"].line += 1
    fix, *_ = await editor.actions(at)
    assert result_of(editor, fix) == editor.texts["a.pica3"].replace("Beilage", "Supplement")


async def test_a_fix_in_a_file_that_is_not_open(start, project):
    target = record(B, title="Küste 😀").replace("\n", "\r\n").rstrip()
    project.write("b.pica3", target)
    editor = await start()
    at = editor.open("a.pica3", record(A, f"4242 Supplement!‸{B}!"))
    await editor.shows("a.pica3", "LNK001")
    fix, *_ = await editor.actions(at)
    assert result_of(editor, fix, "b.pica3") == f"{target}\r\n4241 Supplement zu!{A}!"
    project.write("b.pica3", "\n\n" + target)
    assert [action.title for action in await editor.actions(at)] == ["Ignore LNK001 here"]


async def test_an_ignore_comment_is_added_or_extended(editor):
    at = editor.open("a.pica3", HEAD + "4242 ‸Beilage!300000015!\r\n")
    *_, ignore = await editor.actions(at, ["quickfix"])
    once = result_of(editor, ignore)
    assert once == HEAD + "# picalint: ignore[ID002]\n4242 Beilage!300000015!\r\n"
    at = editor.open("a.pica3", once.replace("Beilage", "‸Beilage"))
    *_, ignore = await editor.actions(at, ["quickfix"])
    editor.open("a.pica3", result_of(editor, ignore))
    assert "ignore[ID002, REL003]\n4242" in editor.texts["a.pica3"]
    await editor.shows("a.pica3")


async def test_fix_all_makes_only_safe_fixes_until_nothing_changes(any_encoding):
    editor = any_encoding
    text = HEAD + f"4201 😀\x85\n4242 Beilage !{A}!\n4242 Suplement!{B}!\n4242 Supplement!{A}!"
    at = editor.open("a.pica3", text.replace("\n", "\r\n"))
    (action,) = await editor.actions(at, ["source.fixAll"])
    assert action.kind == FIX_ALL
    expected = HEAD + f"4201 😀\x85\n4242 Supplement!{A}!\n4242 Suplement!{B}!\n"
    assert result_of(editor, action) == expected.replace("\n", "\r\n")
    assert not await editor.actions(editor.open("a.pica3", expected), [FIX_ALL])


@pytest.mark.parametrize("title", ["Bogotá", "Küstenblätter aus Köln"])
async def test_no_edit_goes_into_a_closed_file_that_the_editor_may_misread(start, project, title):
    project.write("b.pica3", record(B, title=title).encode("cp850"))
    editor = await start()
    at = editor.open("a.pica3", record(A, f"4242 Supplement!‸{B}!"))
    await editor.shows("a.pica3", "LNK001")
    assert [action.title for action in await editor.actions(at)] == ["Ignore LNK001 here"]


async def test_no_fix_takes_a_character_that_the_editor_may_have_misread(editor, project):
    data = f"{HEAD}4242 Supplement$tBogotá$dLima\n4241 Beilage zu!{B}!\n".encode("cp850")
    project.write("a.pica3", data)
    shown = data.decode("cp1252")
    at = editor.open("a.pica3", shown.replace("Bogot", "Bogot‸"))
    *ignores, fix_all = await editor.actions(at)
    assert all(action.title.startswith("Ignore") for action in ignores)
    assert result_of(editor, fix_all) == shown.replace("Beilage", "Supplement")
