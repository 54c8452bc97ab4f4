import pytest
from lsprotocol import types

from tests.lsp.editor import PLAIN
from tests.support import A, record

TEXT = record(A, title="Küstenblätter für Köln")


@pytest.fixture
async def editor(start):
    return await start(initialization_options={"reportsDocuments": True})


async def test_a_file_that_the_editor_misread_names_its_encoding(editor, project):
    for name, codec, read_as, better in [
        ("a.pica3", "cp1252", "utf-8", "windows1252"),
        ("b.pica3", "utf-8", "cp1252", "utf8"),
        ("c.pica3", "cp1252", "cp1252", None),
    ]:
        project.write(name, TEXT.encode(codec))
        editor.open(name, TEXT.encode(codec).decode(read_as, "replace"))
        await editor.status(name, reopenWith=better)
        editor.replace(name, editor.texts[name], TEXT)
        await editor.status(name, reopenWith=None)


async def test_unsaved_text_is_not_taken_for_misread(editor, project):
    project.write("a.pica3", TEXT.encode("cp1252"))
    editor.open("a.pica3", TEXT + "4201 Café\n")
    await editor.status("a.pica3", reopenWith=None)


async def test_the_catalogue_follows_the_text_until_the_project_or_the_user_names_one(editor):
    editor.open("a.pica3", TEXT)
    await editor.status("a.pica3", catalogue="ZDB", source="detected", form="pica3")
    editor.replace("a.pica3", TEXT, "002@ ƒ0Tp1\n028A ƒdEvaƒaHolm\n")
    await editor.status("a.pica3", catalogue="GND", form="pica-download")
    editor.change_on_disk("picalint.toml", 'profile = "zdb"')
    await editor.status("a.pica3", catalogue="ZDB", source="configured")
    settings = {"picalint": {"documentProfiles": {editor.uri("a.pica3"): "k10plus"}}}
    editor.client.workspace_did_change_configuration(types.DidChangeConfigurationParams(settings))
    await editor.status("a.pica3", catalogue="K10plus", source="chosen")


async def test_a_text_file_is_recognised_by_its_content(editor):
    async def format_of(text):
        return (await editor.ask("recognise", uri=editor.uri("a.txt"), text=text)).form

    assert await format_of(TEXT.encode("cp1252").decode("utf-8", "replace")) == "pica3"
    assert await format_of(PLAIN) == "pica-plain"
    assert await format_of(PLAIN.replace("$", "ƒ")) == "pica-download"
    assert await format_of("2024 was a good year.\n1999 was not.\n") is None
    assert await format_of("002@ \x1f0Abxz\x1e021A \x1faSeewind\x1e\n") is None


async def test_records_in_a_new_tab_are_recognised_whatever_the_project_includes(editor):
    async def format_of(text):
        return (await editor.ask("recognise", uri="untitled:Untitled-1", text=text)).form

    editor.change_on_disk("picalint.toml", 'include = ["*.pica3"]')
    assert await format_of(TEXT) == "pica3"
    assert await format_of(" *** Titeldatenkopie *** \r\n0500 Abxz\r\n4000 Seewind") == "pica3"
    assert await format_of(PLAIN) == "pica-plain"
    assert await format_of("Zum Umzug:\n4000 Bände stehen im Keller.\nSie kommen im Mai.") is None


async def test_include_switches_recognising_off(start, project):
    project.write("picalint.toml", 'include = ["*.pica3"]')
    editor = await start()
    assert (await editor.ask("recognise", uri=editor.uri("a.txt"), text=TEXT)).form is None
